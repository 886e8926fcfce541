// Puts the page together.

function addControl(position, node) {
  L.DomEvent.disableClickPropagation(node);
  Object.assign(L.control({ position }), { onAdd: () => node }).addTo(map);
}

/** The legend explains only what this map has. */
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
  addControl("topright", legend);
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

function paintPlan(view) {
  paintPointedRound(view);
  paintSkipped(view);
  paintRounds(view);
  paintServed(view);
  paintChosenSite(view);
  paintTrucks(view);
}

function start() {
  document.body.classList.toggle("idle", plan.trucks.length === 0);
  map.invalidateSize();
  frameChoice();
  watch(["truck"], frameChoice);

  map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
  L.control.scale({ imperial: false }).addTo(map);
  addLegend();
  addBackground();
  if (content.streets) assignLanes(plan.trucks);
  // Under Leaflet's overlays, so that layers which users add lie on top and get their own clicks.
  const layer = new CanvasLayer("rounds", 350, paintPlan).addTo(map);
  watch(Object.keys(state), () => layer.draw());
  addPointer(layer);
  addPlaces();
  addSitePopup();

  addOverview();
  addRoundPage();
  addSearch();
  if (plan.trucks.length) addPlayer();
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    if (state.site) update({ site: null });
    else if (state.truck) chooseTruck(null);
  });

  // A notebook may build the page in a frame that has no size yet.
  map.on("resize", ({ oldSize }) => {
    if (!oldSize.x || !oldSize.y) frameChoice();
  });
}

start();
