// The panel's page for one truck: its totals, its load, and its stops in order.

/** The lines of the list: a stop each, but one for all the addresses of a stretch. */
function listedStops({ stops }) {
  return runsOf(stops, (stop) => stop.leg ?? stop);
}

function stopWords(stops) {
  const [stop] = stops;
  const before = stop.truck.stops[stop.seq - 1];
  if (stop.kind === "break") return ["Break", `${amount(stop.minutes)} min`];
  if (stop.kind === "tip") return [stop.label, `Unload ${quantity(before.load)}`];
  if (stop.kind === "depot") return [stop.label, before ? "Return" : "Leave"];
  const sides = [...new Set(stops.map(({ side }) => side))].filter(Boolean).join(" and ");
  const inWords = (...parts) => parts.filter(Boolean).join(" · ");
  if (stop.leg) {
    const addresses = !stop.isLine && counted(stops.length, "address", "addresses");
    return [stop.street || nameOf(stop), inWords(sides && `on the ${sides}`, addresses)];
  }
  const isShared = stop.site.visits.length > stop.site.days.length;
  const where = stop.label ? stop.street : "";
  const name = stop.label || stop.street || nameOf(stop);
  const id = name !== nameOf({ site_id: stop.site_id }) && shortId(stop.site_id);
  return [name, inWords(sides, where, isShared && "shared", id)];
}

function stopRow(stops) {
  const [stop] = stops;
  const [name, detail] = stopWords(stops);
  const onclick = () => (stop.site ? goToSite(stop.site) : map.panTo([stop.lat, stop.lon]));
  return element(
    "button.stop",
    { onclick, stop, title: name },
    element("time", {}, clock(stop.time).replace("\u00a0", " ")),
    stop.site ? element("span.badge", {}, stop.seq) : element(`span.place.${stop.kind}`),
    element(
      "span.what",
      {},
      element("span", {}, typed(name)),
      detail && element("small", {}, typed(detail)),
    ),
    element("span.number", {}, stop.site && amount(sum(stops.map((one) => one.quantity)))),
    element("span.number.quiet", {}, amount(stops.at(-1).load)),
  );
}

function roundHeader(truck) {
  const { trucks } = today();
  const turn = (step, sign, title) => {
    const onclick = () => chooseTruck(trucks.at((trucks.indexOf(truck) + step) % trucks.length));
    return trucks.length > 1 && element("button.turn", { onclick, title, ariaLabel: title }, sign);
  };
  const back = element(
    "button.link",
    { id: "back", onclick: () => chooseTruck(null) },
    "← All trucks",
  );
  const details = [
    clockSpan(truck),
    !content.doorToDoor && workOf(truck),
    counted(truck.trips, "trip"),
  ];
  return [
    element("nav", {}, back, turn(-1, "‹", "Previous truck"), turn(1, "›", "Next truck")),
    element(
      "div.truck",
      {},
      element("span.swatch"),
      element(
        "span.what",
        {},
        element("h3", {}, typed(truck.title)),
        element("small", {}, inARow(...details)),
      ),
      leadFigure(truck),
    ),
  ];
}

function addRoundPage() {
  const [page, overview, panel] = [byId("round"), byId("overview"), byId("panel")];
  let rows = [];
  let overviewScroll = 0;
  watch(["truck"], () => {
    const { truck } = state;
    if (!overview.hidden) overviewScroll = panel.scrollTop;
    [overview.hidden, page.hidden] = [Boolean(truck), !truck];
    rows = truck ? listedStops(truck).map(stopRow) : [];
    if (truck) {
      fill(inColourOf(truck, page), [
        element(
          "section.totals",
          {},
          roundHeader(truck),
          figures(truck),
          MEASURES.map((measure) => loadChart(truck, measure)),
        ),
        section("Stops", ["Collect", "Load"], rows),
      ]);
    }
    panel.scrollTop = truck ? 0 : overviewScroll;
  });
  watch(["truck", "time", "site"], () => {
    if (!state.truck) return;
    markTimeOnChart();
    for (const row of rows) {
      row.classList.toggle("ahead", !hasHappened(row.stop.time));
      row.setAttribute("aria-current", row.stop.site === state.site);
    }
  });
}
