// What a click or a hover on the map finds.

/** The nearest site within reach of a finger, if any. */
function siteAt(view, pixel) {
  const near = [...view.marks, ...skippedMarks(view)].filter(({ at }) => apart(at, pixel) < 13);
  near.sort((a, b) => apart(a.at, pixel) - apart(b.at, pixel));
  return near[0]?.site;
}

/** Door to door, the street that is collected or skipped within a few pixels, if any. */
function streetAt(view, pixel) {
  let [nearest, least] = [null, 8];
  const measure = (line, site) =>
    view.eachSegment(line, (from, to) => {
      const distance = L.LineUtil.pointToSegmentDistance(pixel, from, to);
      if (distance < least) [nearest, least] = [site, distance];
    });
  for (const truck of isWholeWeek() ? plan.trucks : drawnTrucks()) {
    for (const { points, served } of truck.legs)
      if (served[0]?.isLine) measure(points, served[0].site);
  }
  for (const site of shownSkipped()) for (const line of site.lines) measure(line, site);
  return nearest;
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
    const site = siteAt(layer.view, pixelOf(event)) ?? streetAt(layer.view, pixelOf(event));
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
