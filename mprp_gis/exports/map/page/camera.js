// Where the map looks.

function frame(bounds) {
  const side = clamp(map.getSize().x / 16, 24, 64);
  // The legend lies along the top.
  const margins = { paddingTopLeft: [side, 60], paddingBottomRight: [side, 28] };
  map.fitBounds(bounds, { ...margins, maxZoom: 18, animate: false });
}

/** Show the chosen round, or else the whole plan. */
function frameChoice() {
  if (!state.truck) return frame(content.view);
  // Door to door, the long way to a tip would leave the streets too small to follow.
  const isFramed = (leg) => !content.doorToDoor || !leg.haul;
  const { min, max } = L.bounds([
    ...state.truck.legs.filter(isFramed).flatMap(wholeLeg),
    ...state.truck.stops
      .filter((stop) => stop.site || !content.doorToDoor)
      .map((stop) => stop.point),
  ]);
  frame([map.unproject(min, 0), map.unproject(max, 0)]);
}

/** Follow the choice of truck. A change of day alone keeps the view, so that days can be compared. */
function watchChoice() {
  let framed = null;
  watch(["truck"], () => {
    if (state.truck !== framed) frameChoice();
    framed = state.truck;
  });
  // Paper has another shape than the window, and Leaflet is not told.
  matchMedia("print").addEventListener("change", () => {
    map.invalidateSize();
    frameChoice();
  });
}

/** Go near enough to tell the site from its neighbours, and open its popup. */
function goToSite(site) {
  chooseSite(site);
  if (!site.point) return;
  const zoom = clamp(Math.ceil(Math.log2(40 / plan.usualStep)), 15, 18);
  map.setView([site.lat, site.lon], Math.max(zoom, map.getZoom()), { animate: false });
  // Again, so that the popup makes room for itself in the new view.
  update({ site });
}
