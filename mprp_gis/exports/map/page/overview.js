// The panel's first page: the totals, a row per truck or day, what changed and what is skipped.

const bySize = (groups) => [...groups].sort((a, b) => b[1].length - a[1].length);

function truckRow(truck) {
  const work = content.doorToDoor ? [] : [workOf(truck)];
  const details = [...work, kilometres(truck.km), duration(truck.end - truck.start)];
  const row = element(
    "button.truck",
    {
      onclick: () => chooseTruck(truck),
      onpointerenter: ({ pointerType }) => pointerType === "mouse" && update({ pointed: truck }),
      onpointerleave: () => state.pointed && update({ pointed: null }),
    },
    element("span.swatch"),
    element(
      "span.what",
      {},
      element("b", {}, typed(truck.title)),
      element("small", {}, inARow(...details)),
    ),
    sparkline(truck),
    element("span.number", {}, money(truck[LEAD.key])),
  );
  return inColourOf(truck, row);
}

/** A row that shows its sites alone. */
function groupRow(words, sites, sign) {
  const group = new Set(sites);
  const onclick = () => update({ group: state.group === group ? null : group, site: null });
  return element(
    "button.reason",
    { onclick, group, title: "Show these sites alone", ariaPressed: "false" },
    sign,
    element("span.what", {}, words),
    element("span.number", {}, amount(sites.length)),
  );
}

function section(title, columns, rows) {
  const heading = element(
    "h2",
    {},
    element("span.what", {}, title),
    columns.map((name) => element("span", {}, name)),
  );
  return rows.length > 0 && element("section", {}, heading, rows);
}

function subtitle() {
  const trucks = isWholeWeek() ? plan.trucks : today().trucks;
  const fleet = trucks.length
    ? counted(new Set(trucks.map((truck) => truck.vehicle)).size, "truck")
    : "No truck goes out";
  const noun = plan.served.length && plan.served.every((site) => site.isLine) ? "street" : "site";
  const [count, all] = [today().marks.length, counted(plan.sites.length, noun)];
  if (state.day !== null) return [content.week.names[state.day], fleet, counted(count, noun)];
  if (!trucks.length) return [fleet, all];
  const span = content.week ? counted(content.week.names.length, "day") : clockSpan(today());
  return [fleet, `${amount(count)} of ${all}`, span];
}

function showOverview() {
  const isWholePlan = state.day === null;
  const trucks = isWholePlan ? plan.trucks : today().trucks;
  const totals = totalsOf(trucks);
  const rows = (groups) =>
    bySize(groups).map(([words, sites]) =>
      groupRow(capitalised(words), sites, element("span.ring")),
    );
  byId("subtitle").textContent = inARow(...subtitle());
  fill(byId("overview"), [
    element(
      "section.totals",
      {},
      leadFigure(totals),
      isWholePlan && remarks(content.totals),
      trucks.length > 0 && figures(totals),
      evenness(trucks),
      isWholePlan && notices(content.totals),
    ),
    section("Trucks", ["Load", LEAD.name], today().trucks.map(truckRow)),
    isWholeWeek() && daysSection(),
    isWholePlan && section("Changes", ["Sites"], rows(CHANGES)),
    section("Skipped", ["Sites"], rows(groupBy(plan.skipped, (site) => site.cause))),
    isWholeWeek() && patternsSection(),
  ]);
}

function addOverview() {
  showOverview();
  watch(["day"], showOverview);
  watch(["group"], () => {
    for (const row of document.querySelectorAll("button.reason"))
      row.setAttribute("aria-pressed", row.group === state.group);
  });
}
