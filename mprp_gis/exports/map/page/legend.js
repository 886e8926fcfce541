// The legend, which explains only what this map has.

function addLegend() {
  const present = {
    depot: true,
    tip: plan.places.some((place) => place.kind === "tip"),
    served: plan.served.length > 0,
    shared: plan.served.some((site) => site.visits.length > 1),
    missed: plan.skipped.some((site) => site.required),
    skipped: plan.skipped.some((site) => !site.required),
  };
  const legend = byId("legend");
  for (const item of legend.querySelectorAll("li")) item.hidden = !present[item.dataset.shows];
  legend.open = !matchMedia("(max-width: 680px)").matches;
  byId("show-skipped").onchange = ({ target }) => update({ showSkipped: target.checked });
  L.DomEvent.disableClickPropagation(legend);
  Object.assign(L.control({ position: "topright" }), { onAdd: () => legend }).addTo(map);
}
