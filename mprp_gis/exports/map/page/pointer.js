// What a click or a hover on the map finds.

/** The nearest site within reach of a finger, if any. */
function siteAt(view, pixel) {
  const near = onCanvas(view, shownServed().concat(shownSkipped())).filter(
    ({ at }) => apart(at, pixel) < 13,
  );
  return near.sort((a, b) => apart(a.at, pixel) - apart(b.at, pixel))[0]?.site;
}

/** The truck whose line passes within a few pixels, if any. */
function truckAt(view, pixel) {
  let [nearest, least] = [null, 8];
  for (const truck of drawnTrucks()) {
    const { hauls, collecting } = linesOf(view, truck, drivenPart);
    const measure = (from, to) => {
      const distance = L.LineUtil.pointToSegmentDistance(pixel, from, to);
      if (distance < least) [nearest, least] = [truck, distance];
    };
    for (const line of collecting.concat(hauls)) view.eachSegment(line, measure);
  }
  return nearest;
}

function addPointer(layer) {
  const pixelOf = ({ layerPoint }) =>
    layerPoint.add(map.getPixelOrigin()).subtract(layer.view.origin);
  const tooltip = L.tooltip({ direction: "top", offset: [0, -10], className: "plan-tooltip" });
  map.on("click", (event) => {
    const site = siteAt(layer.view, pixelOf(event));
    const truck = !site && !state.site && !state.truck && truckAt(layer.view, pixelOf(event));
    tooltip.remove();
    if (truck) chooseTruck(truck);
    else update({ site: site ?? null });
  });
  const hover = (event) => {
    const isOverMap = event.originalEvent.target === map.getContainer();
    const site = isOverMap && siteAt(layer.view, pixelOf(event));
    map.getContainer().style.cursor = site ? "pointer" : "";
    if (!site || site === state.site) return tooltip.remove();
    tooltip.setLatLng([site.lat, site.lon]).setContent(siteTooltip(site)).addTo(map);
  };
  map.on("movestart mouseout", () => tooltip.remove());
  if (matchMedia("(hover: hover)").matches) map.on("mousemove", L.Util.throttle(hover, 60));
}
