// The panel's page for one truck: its totals, its load, and its stops in order.

function stopWords(stop, before) {
  if (stop.kind === "break") return ["Break", `${amount(stop.minutes)} min`];
  if (stop.kind === "tip") return [stop.label, `Unload ${amount(before.load)}`];
  if (stop.kind === "depot") return [stop.label, before ? "Return" : "Leave"];
  const shared = stop.site.visits.length > 1 && "shared";
  return [nameOf(stop), [stop.label && stop.site_id, shared].filter(Boolean).join(" · ")];
}

function stopRow(stop, i, stops) {
  const [name, detail] = stopWords(stop, stops[i - 1]);
  const onclick = () => (stop.site ? goToSite(stop.site) : map.panTo([stop.lat, stop.lon]));
  return element(
    "button.stop",
    { onclick, title: name },
    element("time", {}, clock(stop.time)),
    stop.site ? element("span.badge", {}, stop.seq) : element(`span.place.${stop.kind}`),
    element(
      "span.what",
      {},
      element("span", {}, typed(name)),
      detail && element("small", {}, typed(detail)),
    ),
    element("span.number", {}, stop.site && amount(stop.quantity)),
    element("span.number.quiet", {}, amount(stop.load)),
  );
}

function roundHeader(truck) {
  const turn = (step, sign, title) => {
    const onclick = () =>
      chooseTruck(plan.trucks.at((plan.trucks.indexOf(truck) + step) % plan.trucks.length));
    return (
      plan.trucks.length > 1 && element("button.turn", { onclick, title, ariaLabel: title }, sign)
    );
  };
  const back = element(
    "button.link",
    { id: "back", onclick: () => chooseTruck(null) },
    "← All trucks",
  );
  const details = [
    clockSpan(truck),
    counted(truck.siteCount, "stop"),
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
        element("small", {}, details.join(" · ")),
      ),
      facts("profit", [["Profit", money(truck.profit)]]),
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
    rows = truck ? truck.stops.map(stopRow) : [];
    if (truck) {
      fill(inColourOf(truck, page), [
        element(
          "section.totals",
          {},
          roundHeader(truck),
          figures(truck, truck.km),
          loadChart(truck),
        ),
        section("Stops", ["Collect", "Load"], rows),
      ]);
    }
    panel.scrollTop = truck ? 0 : overviewScroll;
  });
  watch(["truck", "time", "site"], () => {
    if (!state.truck) return;
    markTimeOnChart();
    state.truck.stops.forEach((stop, i) => {
      rows[i].classList.toggle("ahead", !hasHappened(stop.time));
      rows[i].setAttribute("aria-current", stop.site === state.site);
    });
  });
}
