// Depots and tips on the map.

const MOST_NAMED_PLACES = 8;

function placePopup([{ lon, lat }], names) {
  const isHere = (stop) =>
    stop.lon === lon && stop.lat === lat && ["depot", "tip"].includes(stop.kind);
  const calls = (isWholeWeek() ? plan.trucks : chosenTrucks()).flatMap(({ stops }) =>
    stops.map((stop, i) => ({ stop, before: stops[i - 1] })).filter(({ stop }) => isHere(stop)),
  );
  const deed = ({ stop, before }) =>
    stop.kind === "tip" ? `Unloads ${quantity(before.load)}` : before ? "Returns" : "Leaves";
  calls.sort((a, b) => a.stop.truck.day - b.stop.truck.day || a.stop.time - b.stop.time);
  return popupBody(
    element("h3", {}, typed(names)),
    calls.map((call) => visitButton(call.stop, deed(call))),
    !calls.length && element("p.quiet", {}, "No truck calls here."),
  );
}

/** A depot that is also a tip gets one marker with both signs. */
function addPlaces() {
  for (const places of groupBy(plan.places, ({ lon, lat }) => `${lon} ${lat}`).values()) {
    const kinds = new Set(places.map((place) => place.kind));
    const names = [...new Set(places.map((place) => place.title))].join(", ");
    const html = element(
      "div.places",
      {},
      [...kinds].map((kind) => element(`span.place.${kind}`)),
    );
    if (plan.places.length <= MOST_NAMED_PLACES)
      html.append(element("span.name", {}, typed(names)));
    const icon = L.divIcon({ html, className: "", iconSize: [22, 22] });
    L.marker([places[0].lat, places[0].lon], { icon, title: names })
      .bindPopup(() => placePopup(places, names), POPUP_OPTIONS)
      .addTo(map);
  }
}
