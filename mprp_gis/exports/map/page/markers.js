// Sites, depots and tips on the map.

const ALERT = "#c0261b";
const FULL_SIZE_QUANTITY = quantile(plan.served.map((site) => site.quantity), 0.95) || 1;

/** A marker's area grows with its quantity, above a floor that keeps the smallest in sight. */
const sizeOf = (site) => clamp(Math.sqrt(site.quantity / FULL_SIZE_QUANTITY), 0.4, 1.25);
const shownVisits = (site) => site.visits.filter((v) => !state.truck || v.truck === state.truck);

/** Skipped sites are grouped by their reason without its details, which differ from site to site. */
const causeOf = (site) => site.reason.split(":")[0];

function shownSkipped() {
  if (state.reason) return plan.skipped.filter((site) => causeOf(site) === state.reason);
  return state.showSkipped ? plan.skipped : [];
}

function onCanvas(view, sites) {
  const marks = sites.filter((site) => site.point).map((site) => ({ site, at: view.pixel(site.point) }));
  return marks.filter(({ at }) => view.holds(at));
}

function paintSkipped(view) {
  const marks = onCanvas(view, shownSkipped());
  const room = Math.sqrt((view.size.x * view.size.y) / (marks.length + plan.served.length));
  const radius = clamp(Math.min(USUAL_STEP * view.scale * 0.12, room / 12), 1.1, 3);
  const outline = state.reason ? INK : state.truck ? "#b4bbc4" : "#858e99";
  for (const { site, at } of marks) {
    if (site.required) {
      const arm = radius + 1.5;
      const cross = new Path2D(`M${at.x - arm} ${at.y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`);
      view.paint(cross, { outline: ALERT, width: 0.5 * arm });
    } else {
      const size = radius + (state.reason ? 1 : 0);
      view.paint(disc(at, size), { colour: "#fff", outline, width: Math.min(2.2, 1.2 * size) });
    }
  }
}

function paintServed(view) {
  const step = USUAL_STEP * view.scale;
  const radius = clamp(step * 0.3, 1.2, 6) + (state.truck ? 1 : 0);
  const marks = state.reason ? [] : onCanvas(view, plan.served.filter((site) => shownVisits(site).length));
  marks.sort((a, b) => b.site.quantity - a.site.quantity);
  const isNumbered = step > (state.truck ? 14 : 36) || map.getZoom() >= 18;
  const spacer = new Spacer(19);
  const groups = groupBy(marks, ({ at }) => isNumbered && spacer.claim(at));
  for (const { site, at } of groups.get(false) ?? []) paintSite(view, site, at, radius * sizeOf(site));
  for (const { site, at } of groups.get(true) ?? []) {
    const [visit] = shownVisits(site);
    paintSite(view, site, at, 6 + 4.5 * sizeOf(site) + (visit.seq > 99 ? 1 : 0));
    const isPlain = site.visits.length === 1 && hasHappened(visit.time);
    const style = isPlain ? { colour: visit.truck.ink } : { colour: INK, halo: "#fff" };
    view.write(visit.seq, at, { ...style, size: visit.seq > 99 ? 9 : 10 });
  }
}

/** A site is hollow until its truck has been. */
function paintSite(view, { visits }, at, radius) {
  if (visits.length > 1) return paintShared(view, visits, at, 1.3 * radius + 1);
  const [{ truck, time }] = visits;
  const rim = radius > 2.2 ? "#fff" : undefined;
  if (hasHappened(time)) view.paint(disc(at, radius), { colour: truck.colour, outline: rim });
  else view.paint(disc(at, 0.75 * radius), { colour: "#fff", outline: truck.colour, width: Math.min(2, radius / 2) });
}

/** A diamond, with a slice in the colour of each truck that calls. */
function paintShared(view, visits, { x, y }, radius) {
  const diamond = new Path2D(`M${x} ${y - radius}l${radius} ${radius} ${-radius} ${radius} ${-radius} ${-radius}z`);
  view.paint(diamond, { colour: "#fff", outline: INK, width: 2.5 });
  view.context.save();
  view.context.clip(diamond);
  visits.forEach(({ truck, time }, i) => {
    const [from, to] = [i, i + 1].map((n) => (0.5 + (2 * n) / visits.length) * Math.PI);
    const slice = new Path2D(`M${x} ${y}`);
    slice.arc(x, y, radius, from, to);
    if (hasHappened(time)) view.paint(slice, { colour: truck.colour });
  });
  view.context.restore();
}

function paintChosenSite(view) {
  if (state.site?.point) view.paint(disc(view.pixel(state.site.point), 14), { outline: INK });
}

/** The sites within reach of a finger, the nearest first. */
function sitesAt(view, pixel) {
  const served = state.reason ? [] : plan.served.filter((site) => shownVisits(site).length);
  return onCanvas(view, served.concat(shownSkipped()))
    .map(({ site, at }) => ({ site, distance: Math.hypot(at.x - pixel.x, at.y - pixel.y) }))
    .filter(({ distance }) => distance < 13)
    .sort((a, b) => a.distance - b.distance)
    .map(({ site }) => site);
}

/** A depot that is also a tip gets one marker with both signs. */
function addPlaces() {
  for (const places of groupBy(plan.places, ({ lon, lat }) => `${lon} ${lat}`).values()) {
    const kinds = new Set(places.map((place) => place.kind));
    const names = [...new Set(places.map((place) => place.title))].join(", ");
    const html = element("div.places", {}, [...kinds].map((kind) => element(`span.place.${kind}`)));
    if (plan.places.length <= 8) html.append(element("span.name", {}, typed(names)));
    const icon = L.divIcon({ html, className: "", iconSize: [22, 22] });
    L.marker([places[0].lat, places[0].lon], { icon, title: names })
      .bindPopup(() => placePopup(places, names), POPUP_OPTIONS)
      .addTo(map);
  }
}
