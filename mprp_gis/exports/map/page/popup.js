// What a click on a site, a depot or a tip tells.

const POPUP_OPTIONS = { className: "plan-popup", minWidth: 230, maxWidth: 290, autoPanPadding: [16, 16] };
const MOST_NEIGHBOURS = 8;

function siteHeading({ label, site_id }) {
  return [element("h3", {}, typed(label || site_id)), label && element("p.quiet", {}, "Site ", typed(site_id))];
}

function visitButton(stop, ...details) {
  const onclick = () => update({ truck: stop.truck, reason: null, site: stop.site ?? null });
  const button = element(
    "button.visit",
    { onclick, title: "Show this round" },
    element("span.badge", {}, stop.seq),
    element("span.what", {}, typed(stop.truck.title), element("small", {}, details)),
    element("b", {}, clock(stop.time)),
  );
  return inColourOf(stop.truck, button);
}

function servedFacts({ visits }) {
  const [{ opens, closes }] = visits;
  const hours = [opens, closes].map((time) => time.replace(/:\d\d$/, "")).join("–");
  return [
    visits.map((stop) => visitButton(stop, `Collects ${amount(stop.quantity)} · load ${amount(stop.load)}`)),
    facts("fields", [["Window", opens && closes && hours]]),
  ];
}

function skippedFacts({ required, reason, quantity }) {
  const verdict = element("b", {}, required ? "Required, not served: " : "Skipped: ");
  return [
    element(required ? "p.notice.alert" : "p.notice", {}, verdict, reason),
    facts("fields", [["Quantity", quantity !== null && amount(quantity)]]),
  ];
}

/** Sites at one spot hide one another, so each leads to the others. */
function neighbours(site) {
  const isHere = (other) => other !== site && other.lon === site.lon && other.lat === site.lat;
  const others = site.point ? plan.sites.filter(isHere) : [];
  const link = (other) => element("button.link", { onclick: () => chooseSite(other) }, typed(other.site_id));
  const more = others.length > MOST_NEIGHBOURS && `and ${amount(others.length - MOST_NEIGHBOURS)} more`;
  return others.length > 0 && element("p.quiet", {}, "Also here: ", others.slice(0, MOST_NEIGHBOURS).map(link), more);
}

function popupBody(...children) {
  const body = element("div.body", {}, children);
  // A button may replace the popup that it is in; Leaflet would then take its click for the map's.
  body.onclick = (event) => event.stopPropagation();
  body.style.maxHeight = `${clamp(map.getSize().y - 110, 120, 420)}px`;
  return body;
}

function sitePopup(site) {
  const fields = content.fields.map(([name, column]) => [name, cell(column, site.row)]);
  return popupBody(
    siteHeading(site),
    site.visits.length ? servedFacts(site) : skippedFacts(site),
    facts("fields.own", fields),
    neighbours(site),
  );
}

function placePopup([{ lon, lat }], names) {
  const isHere = (stop) => stop.lon === lon && stop.lat === lat && ["depot", "tip"].includes(stop.kind);
  const calls = shownTrucks().flatMap(({ stops }) =>
    stops.map((stop, i) => ({ stop, before: stops[i - 1] })).filter(({ stop }) => isHere(stop)),
  );
  const deed = ({ stop, before }) =>
    stop.kind === "tip" ? `Unloads ${amount(before.load)}` : before ? "Returns" : "Leaves";
  calls.sort((a, b) => a.stop.time - b.stop.time);
  return popupBody(
    element("h3", {}, typed(names)),
    calls.map((call) => visitButton(call.stop, deed(call))),
    !calls.length && element("p.quiet", {}, "No truck calls here."),
  );
}

function addSitePopup() {
  const popup = L.popup({ ...POPUP_OPTIONS, offset: [0, -6], closeOnClick: false });
  popup.on("remove", () => state.site && update({ site: null }));
  watch(["site"], () => {
    const { site } = state;
    if (!site) return map.closePopup();
    // A site without a location has a reason to give all the same.
    const at = site.point ? [site.lat, site.lon] : map.getCenter();
    popup.setLatLng(at).setContent(sitePopup(site)).openOn(map);
  });
}
