// Puts the page together.

function paintPlan(view) {
  paintDistricts(view);
  paintPointedRound(view);
  paintSkipped(view);
  paintRounds(view);
  if (content.doorToDoor && isWholeWeek()) paintStreetsByDay(view);
  paintServed(view);
  if (content.doorToDoor) paintStretchNumbers(view);
  paintDistrictNames(view);
  paintTrucks(view);
}

/** The player takes room only on a day on which trucks go out. */
function fitMap() {
  document.body.classList.toggle("idle", today().trucks.length === 0);
  map.invalidateSize({ pan: false });
}

function start() {
  fitMap();
  frameChoice();
  watch(["day"], fitMap);
  watchChoice();

  map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
  L.control.scale({ imperial: false }).addTo(map);
  addLegend();
  addBackground();
  if (content.streets) for (const { trucks } of plan.days.values()) assignLanes(trucks);
  // Under Leaflet's overlays, so that layers which users add lie on top and get their own clicks.
  const layer = new CanvasLayer("rounds", 350, paintPlan).addTo(map);
  watch(Object.keys(state), () => layer.draw());
  addPointer(layer);
  addPlaces();
  addSitePopup();

  if (content.week) addDaySwitch();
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
