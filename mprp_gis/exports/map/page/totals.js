// The figures of a plan, a day or a truck, and what the reader must be told about them.

const MOST_NAMED = 10;
const LEAD = content.costFirst ? { key: "cost", name: "Cost" } : { key: "profit", name: "Profit" };

function totalsOf(trucks) {
  const keys = ["profit", "revenue", "cost", "quantity", "km", "collect_km", "siteCount"];
  keys.push(...content.measures.map((measure) => measure.taken));
  return Object.fromEntries(keys.map((key) => [key, sum(trucks.map((truck) => truck[key] ?? 0))]));
}

const leadFigure = (totals) => facts("lead", [[LEAD.name, moneyWithUnit(totals[LEAD.key])]]);

const workOf = ({ siteCount, collect_km }) =>
  content.doorToDoor ? `${kilometres(collect_km)} collecting` : counted(siteCount, "stop");

function figures(totals) {
  const { revenue, cost, km, collect_km } = totals;
  const distances = content.doorToDoor
    ? [
        ["Collecting", kilometres(collect_km)],
        ["Driving past", kilometres(Math.max(0, km - collect_km))],
      ]
    : [["Distance", kilometres(km)]];
  return facts("figures", [
    ["Revenue", !content.costFirst && moneyWithUnit(revenue)],
    ["Cost", !content.costFirst && moneyWithUnit(cost)],
    ["Collected", quantity(totals.quantity)],
    ...content.measures.map(({ name, taken }) => [typed(name), amount(totals[taken])]),
    ...distances,
  ]);
}

/** The bar shows how much of the bound the plan is sure to have reached. */
function remarks({ gap, profit }) {
  const hasShare = gap !== null && gap < 1 && (content.costFirst || profit > 0);
  return [
    hasShare && element("div.bar", {}, element("span", { style: `width: ${100 * (1 - gap)}%` })),
    content.remarks.map((words) =>
      element("p.quiet", {}, words.replace(/(\d) h (\d)/g, "$1\u00a0h\u00a0$2")),
    ),
  ];
}

/** How even the days are: a dot for each truck, on a scale of hours that begins at none. */
function evenness(trucks) {
  if (trucks.length < 2) return null;
  const seconds = trucks.map(({ start, end }) => end - start);
  const most = largest(seconds);
  const share = (length) => `${(100 * length) / (most || 1)}%`;
  const dot = (truck, i) =>
    inColourOf(
      isWholeWeek() ? { colour: dayColour(truck.day) } : truck,
      element("i", {
        style: `left: ${share(seconds[i])}`,
        title: `${truck.title}: ${duration(seconds[i])}`,
      }),
    );
  return element(
    "div.evenness",
    {},
    element("p.quiet", {}, element("span", {}, "Length of each day"), `up to ${duration(most)}`),
    element("div", {}, trucks.map(dot)),
  );
}

function alertOf(heading, items) {
  const more = items.length > MOST_NAMED && "…";
  const words = [element("b", {}, heading), items.slice(0, MOST_NAMED), more];
  return items.length > 0 && element("p.notice.alert", {}, words);
}

function notices({ notes }) {
  const missed = plan.skipped.filter((site) => site.required);
  const fault = ([truck, message]) => element("span.fault", {}, typed(truck), `: ${message}`);
  return [
    alertOf(counted(content.faults.length, "broken rule"), content.faults.map(fault)),
    alertOf(`${counted(missed.length, "required site")} not served: `, missed.map(siteLink)),
    notes.map((note) => element("p.notice", {}, note)),
  ];
}
