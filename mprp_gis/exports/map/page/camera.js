// Where the map looks.

function frame(bounds, animate) {
  const margin = clamp(map.getSize().x / 16, 24, 56);
  map.fitBounds(bounds, { padding: [margin, margin], maxZoom: 18, animate });
}

/** Show the chosen round, or else the whole plan. */
function frameChoice() {
  if (!state.truck) return frame(content.view, false);
  const { min, max } = L.bounds([...wholeLine(state.truck).flat(), ...state.truck.stops.map((stop) => stop.point)]);
  frame([map.unproject(min, 0), map.unproject(max, 0)], false);
}

/** Go near enough to tell the site from its neighbours, and open its popup. */
function goToSite(site) {
  chooseSite(site);
  if (!site.point) return;
  const zoom = clamp(Math.ceil(Math.log2(40 / USUAL_STEP)), 15, 18);
  map.setView([site.lat, site.lon], Math.max(zoom, map.getZoom()), { animate: false });
  // Again, so that the popup makes room for itself in the new view.
  update({ site });
}
