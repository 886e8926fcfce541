// What a click on a site tells.

const POPUP_OPTIONS = {
  className: "plan-popup",
  minWidth: 264,
  maxWidth: 290,
  autoPanPaddingTopLeft: [48, 68],
  autoPanPaddingBottomRight: [8, 8],
};
const MOST_NEIGHBOURS = 8;

const nameOf = ({ label, site_id }) => label || `Site ${site_id}`;

const siteLink = (site) =>
  element("button.link", { onclick: () => goToSite(site) }, typed(site.site_id));

function siteHeading({ label, site_id }) {
  return [
    element("h3", {}, typed(nameOf({ label, site_id }))),
    label && element("p.quiet", {}, "Site ", typed(site_id)),
  ];
}

function siteTooltip(site) {
  const name = element("b", {}, typed(nameOf(site)));
  return element("span.what", {}, name, element("small", {}, outcomeOf(site)));
}

function outcomeOf(site) {
  if (!site.visits.length) return `Skipped: ${site.cause}`;
  const visit = site.visits.find(({ truck }) => truck.day === state.day);
  return visit ? [typed(visit.truck.title), ` · ${clock(visit.time)}`] : daysInWords(site.days);
}

function visitButton(stop, ...details) {
  const { truck } = stop;
  const onclick = () => {
    chooseTruck(truck);
    if (stop.site) update({ site: stop.site });
  };
  const day = content.week && `${content.week.names[truck.day]} · `;
  const button = element(
    "button.visit",
    { onclick, title: "Show this round" },
    element("span.badge", {}, stop.seq),
    element("span.what", {}, day, typed(truck.title), element("small", {}, details)),
    element("b", {}, clock(stop.time)),
  );
  return inColourOf(truck, button);
}

function servedFacts({ visits }) {
  const distinct = (key) =>
    [...new Set(visits.map((visit) => visit[key]))].filter(Boolean).join("; ");
  const deed = (stop) => [
    `Collects ${quantity(stop.quantity)}`,
    stop.side && ` on the ${stop.side}`,
    ` · load ${amount(stop.load)}`,
    content.measures.map(({ name, taken }) => [" · ", typed(name), ` ${amount(stop[taken])}`]),
  ];
  return [
    visits.map((stop) => visitButton(stop, deed(stop))),
    facts("fields", [
      ["Street", distinct("street")],
      ["Open", distinct("hours")],
    ]),
  ];
}

function skippedFacts({ required, reason, quantity: held }) {
  const verdict = element("b", {}, required ? "Required, not served: " : "Skipped: ");
  return [
    element(required ? "p.notice.alert" : "p.notice", {}, verdict, reason),
    facts("fields", [["Quantity", held !== null && quantity(held)]]),
  ];
}

/** Sites at one spot hide one another, so each leads to the others. */
function neighbours(site) {
  const isHere = (other) => other !== site && other.lon === site.lon && other.lat === site.lat;
  const others = site.point ? plan.sites.filter(isHere) : [];
  const links = others.slice(0, MOST_NEIGHBOURS).map(siteLink);
  const more = others.length > links.length && `and ${amount(others.length - links.length)} more`;
  return links.length > 0 && element("p.quiet", {}, "Also here: ", links, more);
}

function popupBody(...children) {
  const body = element("div.body", {}, children);
  // A button may replace the popup that it is in; Leaflet would then take its click for the map's.
  body.onclick = (event) => event.stopPropagation();
  body.style.maxHeight = `${clamp(map.getSize().y - 150, 120, 420)}px`;
  return body;
}

function sitePopup(site) {
  return popupBody(
    siteHeading(site),
    changeOf(site) && element("p.notice", {}, changeWords(site)),
    levelChart(site),
    site.visits.length ? servedFacts(site) : skippedFacts(site),
    facts("fields.own", ownFields(site)),
    neighbours(site),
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
