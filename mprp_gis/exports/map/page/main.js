// Puts the page together.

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
  document.addEventListener("keydown", ({ key }) => key === "Escape" && stepBack());

  // A notebook may build the page in a frame that has no size yet.
  map.on("resize", ({ oldSize }) => {
    if (!oldSize.x || !oldSize.y) frameChoice();
  });
}

start();
