// The panel's first page: the totals, a row per truck, and why sites were skipped.

const MOST_NAMED = 10;

function boundNote({ profit, bound, gap, optimal }) {
  if (optimal) return element("p.quiet", {}, "Proven best: no plan can earn more.");
  if (bound === null) return null;
  const hasShare = gap !== null && profit > 0;
  const bar = element("div.bar", {}, element("span", { style: `width: ${100 * (1 - gap)}%` }));
  const percent = (100 * gap).toFixed(1);
  const words = `No plan can earn more than ${money(bound)}${hasShare ? ` (gap ${percent}%)` : ""}.`;
  return [hasShare && bar, element("p.quiet", {}, words)];
}

function figures({ revenue, cost, quantity }, km) {
  return facts("figures", [
    ["Revenue", money(revenue)],
    ["Cost", money(cost)],
    ["Collected", amount(quantity)],
    ["Distance", kilometres(km)],
  ]);
}

function alertOf(heading, items) {
  const more = items.length > MOST_NAMED && "…";
  const words = [element("b", {}, heading), items.slice(0, MOST_NAMED), more];
  return items.length > 0 && element("p.notice.alert", {}, words);
}

function notices({ interrupted, notes }) {
  const missed = plan.skipped.filter((site) => site.required);
  const fault = ([truck, message]) => element("span.fault", {}, typed(truck), `: ${message}`);
  const hasty = interrupted
    ? ["The search was interrupted. This is the best plan it had found."]
    : [];
  return [
    alertOf(counted(content.faults.length, "broken rule"), content.faults.map(fault)),
    alertOf(`${counted(missed.length, "required site")} not served: `, missed.map(siteLink)),
    hasty.concat(notes).map((note) => element("p.notice", {}, note)),
  ];
}

function truckRow(truck) {
  const details = `${counted(truck.siteCount, "stop")} · ${kilometres(truck.km)}`;
  const row = element(
    "button.truck",
    {
      onclick: () => chooseTruck(truck),
      onpointerenter: ({ pointerType }) => pointerType === "mouse" && update({ pointed: truck }),
      onpointerleave: () => state.pointed && update({ pointed: null }),
    },
    element("span.swatch"),
    element("span.what", {}, element("b", {}, typed(truck.title)), element("small", {}, details)),
    sparkline(truck),
    element("span.number", {}, money(truck.profit)),
  );
  return inColourOf(truck, row);
}

function reasonRow([reason, sites]) {
  const onclick = () => update({ reason: state.reason === reason ? null : reason, site: null });
  const row = element(
    "button.reason",
    { onclick, title: "Show these sites alone" },
    element("span.ring"),
    element("span.what", {}, capitalised(reason)),
    element("span.number", {}, amount(sites.length)),
  );
  watch(["reason"], () => row.setAttribute("aria-pressed", state.reason === reason));
  return row;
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

function addOverview() {
  const { totals } = content;
  const reasons = [...groupBy(plan.skipped, (site) => site.cause)].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const served = `${amount(plan.served.length)} of ${counted(plan.sites.length, "site")}`;
  byId("subtitle").textContent = plan.trucks.length
    ? `${counted(plan.trucks.length, "truck")} · ${served} · ${clockSpan(plan.day)}`
    : `No truck goes out · ${counted(plan.sites.length, "site")}`;
  fill(byId("overview"), [
    element(
      "section.totals",
      {},
      facts("profit", [["Profit", money(totals.profit)]]),
      boundNote(totals),
      plan.trucks.length > 0 && figures(totals, totals.distance_km),
      notices(totals),
    ),
    section("Trucks", ["Load", "Profit"], plan.trucks.map(truckRow)),
    section("Skipped", ["Sites"], reasons.map(reasonRow)),
  ]);
}
