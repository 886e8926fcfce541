// A plan for several days: the switch, the sites in their days' colours, and each site's level.

const dayColour = (day) => content.week.colours[day % content.week.colours.length];
const FILLS = new Map((content.week?.fills ?? []).map(([id, ...numbers]) => [id, numbers]));

/** "Mon" for "Mon 3 Jun", as long as that tells the days apart. */
function shortDay(day) {
  const firstWords = content.week.names.map((name) => name.split(" ")[0]);
  return new Set(firstWords).size === firstWords.length ? firstWords[day] : String(day + 1);
}

const daysInWords = (days) =>
  (shortDay(0) === "1" ? (days.length > 1 ? "Days " : "Day ") : "") + days.map(shortDay).join(", ");

const inColourOfDay = (day, node) =>
  inColourOf({ colour: dayColour(day), ink: inkOn(dayColour(day)) }, node);

function addDaySwitch() {
  const button = (day, words, title) => {
    const node = element("button", { onclick: () => chooseDay(day), title }, words);
    const mark = () => node.setAttribute("aria-pressed", state.day === day);
    watch(["day"], mark);
    mark();
    return day === null ? node : inColourOfDay(day, node);
  };
  const days = content.week.names.map((name, day) => button(day, shortDay(day), name));
  fill(byId("days"), [button(null, "All", "Sites by their days"), days]).hidden = false;
}

/** A disc with a slice for each day on which the site is served. */
function paintDays(view, { site: { days }, at, radius }) {
  if (radius < SPECK) return view.speck(at, radius, dayColour(days[0]));
  view.paint(disc(at, radius), { outline: "#fff", width: 1.2 });
  days.forEach((day, i) =>
    view.paint(slice(at, radius, i, days.length), { colour: dayColour(day) }),
  );
}

/** Door to door, a street has its days' colours side by side. */
function paintStreetsByDay(view) {
  const legs = plan.trucks.flatMap((truck) => truck.legs).filter((leg) => leg.served.length);
  const shown = legs.filter(({ from }) => !state.group || state.group.has(from.site));
  const width = widthIn(view);
  for (const [day, own] of groupBy(shown, ({ from }) => from.truck.day)) {
    const lines = own.map(({ points, from }) => {
      const lane = (from.site.days.indexOf(day) + 0.5) * (content.keepsLeft ? -1 : 1);
      return beside(points, () => (lane * width) / view.scale);
    });
    view.stroke(lines, { colour: dayColour(day), width });
  }
}

/** A bar for what the site holds on each day, in the day's colour if it is emptied then. */
function levelChart({ site_id, days = [] }) {
  if (!FILLS.has(site_id)) return null;
  const [full, ...levels] = FILLS.get(site_id);
  const [width, height] = [236, 46];
  const [slot, top] = [width / levels.length, Math.max(full, ...levels) || 1];
  const bar = (level, day) => {
    const [tall, x] = [(height * level) / top, slot * (day + 0.5)];
    const box = { x: x - 0.38 * slot, y: height - tall, width: 0.76 * slot, height: tall };
    const words = `${content.week.names[day]}: ${quantity(level)}`;
    const fill = days.includes(day) ? dayColour(day) : PALE;
    const isNamed = day % Math.ceil(levels.length / 10) === 0;
    return [
      svgElement("rect", { ...box, fill }, svgElement("title", {}, words)),
      isNamed && svgElement("text", { x, y: height + 12, "text-anchor": "middle" }, shortDay(day)),
    ];
  };
  const limit = height * (1 - full / top);
  return svgElement(
    "svg",
    {
      class: "load levels",
      viewBox: `0 -15 ${width} ${height + 30}`,
      role: "img",
      "aria-label": "Level on each day",
    },
    levels.map(bar),
    svgElement("path", { class: "axis limit", d: `M0 ${limit}H${width}` }),
    svgElement("text", { x: 0, y: -5 }, `full at ${quantity(full)}`),
  );
}

function dayRow(day) {
  const { trucks } = plan.days.get(day);
  const total = (name) => sum(trucks.map((truck) => truck[name]));
  const details = [
    counted(trucks.length, "truck"),
    workOf(totalsOf(trucks)),
    kilometres(total("km")),
  ];
  const row = element(
    "button.truck.day",
    { onclick: () => chooseDay(day) },
    element("span.swatch"),
    element(
      "span.what",
      {},
      element("b", {}, content.week.names[day]),
      element("small", {}, trucks.length ? inARow(...details) : "No truck goes out"),
    ),
    element("span.number", {}, money(total(LEAD.key))),
  );
  return inColourOfDay(day, row);
}

function daysSection() {
  return section(
    "Days",
    [LEAD.name],
    content.week.names.map((_, day) => dayRow(day)),
  );
}

/** The sites by the days on which they are served. */
function patternsSection() {
  const patterns = bySize(groupBy(plan.served, (site) => daysInWords(site.days)));
  const dots = ({ days }) =>
    element(
      "span.dots",
      {},
      days.map((day) => inColourOfDay(day, element("i"))),
    );
  return section(
    "Served on",
    ["Sites"],
    patterns.map(([words, sites]) => groupRow(words, sites, dots(sites[0]))),
  );
}
