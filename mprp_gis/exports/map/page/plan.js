// The plan: trucks with their stops and legs, sites with their visits, and days.
// A "truck" is one truck's round of one day.

const ownFields = (site) => content.fields.map(([name, column]) => [name, cell(column, site.row)]);

/** A leg is a haul unless it is collected along, or runs from one site to the next. */
function unpackLegs(packed, stops) {
  let standing = "depot";
  return packed.map(([origin, destination, leaves, arrives, collecting, steps]) => {
    const [from, to] = [stops[origin], stops[destination]];
    // A break is where the truck is.
    if (from.kind !== "break") standing = from.kind;
    const isBetweenSites = standing === "site" && to.kind !== "depot" && to.kind !== "tip";
    const haul = content.doorToDoor ? !collecting : !isBetweenSites;
    const served = collecting ? stops.slice(origin, destination + 1) : [];
    return { points: unpackLine(steps), from, to, served, haul, leaves, arrives };
  });
}

/** Note where the truck stands at each stop, and which way it faces. */
function noteKerbs(legs) {
  let heading = null;
  for (const leg of legs) {
    const end = leg.points.at(-1);
    const before = leg.points.findLast((point) => !point.equals(end));
    if (before) heading = headingOf(before, end);
    if (!leg.served.length) Object.assign(leg.to, { kerb: end, heading });
    for (const stop of leg.served) Object.assign(stop, { leg, kerb: null });
  }
}

function unpackTruck(packed, stops) {
  const truck = { ...packed, stops, siteCount: packed.stops, ink: inkOn(packed.colour) };
  stops.forEach((stop, seq) => Object.assign(stop, { truck, seq }));
  const legs = unpackLegs(packed.legs, stops);
  noteKerbs(legs);
  return Object.assign(truck, {
    legs,
    runs: runsOf(legs, (leg) => leg.haul),
    district: packed.district.map(unpackLine),
    start: stops[0].time,
    end: stops.at(-1).time,
  });
}

/** The usual distance from one site to the next, or the usual length of a block. */
function usualStepOf(trucks) {
  const legs = trucks.flatMap((truck) => truck.legs).filter((leg) => !leg.haul);
  const steps = legs.map(({ points }) => apart(points[0], points.at(-1))).filter(Boolean);
  return quantile(steps, 0.5) ?? Infinity;
}

function skippedSite(site, stopCount) {
  // The columns of the sites' own fields hold the stops first, and then the skipped sites.
  const row = stopCount + site.row;
  const lines = site.lines ? site.lines.map(unpackLine) : [];
  // What follows a reason's colon differs from site to site.
  return Object.assign(site, { row, lines, visits: [], cause: site.reason.split(":")[0] });
}

function servedSite(visits) {
  const { site_id, label, point, lon, lat, row, isLine } = visits[0];
  visits.sort((a, b) => a.truck.day - b.truck.day || a.time - b.time);
  const days = [...new Set(visits.map((visit) => visit.truck.day))];
  const site = { site_id, label, point, lon, lat, row, isLine, visits, days };
  for (const visit of visits) visit.site = site;
  return site;
}

/** A day's trucks and hours, and a mark for each of its sites: the largest first, to hide none. */
function dayOf(trucks, visits) {
  const marks = [...groupBy(visits, (visit) => visit.site)].map(([site, own]) => ({
    site,
    visits: own,
    quantity: sum(own.map((visit) => visit.quantity)),
  }));
  marks.sort((a, b) => b.quantity - a.quantity);
  return {
    trucks,
    marks,
    fullSize:
      quantile(
        marks.map((mark) => mark.quantity),
        0.9,
      ) || 1,
    start: smallest(trucks.map((truck) => truck.start)),
    end: largest(trucks.map((truck) => truck.end)),
  };
}

/** Days count from 0. Under null is a one-day plan's only day, or a week's sites with no trucks. */
function daysOf(trucks, visits) {
  const days = new Map([[null, dayOf(content.week ? [] : trucks, visits)]]);
  const visitsOn = groupBy(visits, (visit) => visit.truck.day);
  content.week?.names.forEach((_, day) => {
    const out = trucks.filter((truck) => truck.day === day);
    days.set(day, dayOf(out, visitsOn.get(day) ?? []));
  });
  return days;
}

function unpackPlan() {
  const stops = unpackTable(content.stops);
  let next = 0;
  const trucks = content.trucks.map((truck) =>
    unpackTruck(truck, stops.slice(next, (next += truck.calls))),
  );
  const visits = stops.filter((stop) => stop.kind === "site");
  const served = [...groupBy(visits, (visit) => visit.site_id).values()].map(servedSite);
  const skipped = unpackTable(content.skipped).map((site) => skippedSite(site, stops.length));
  return {
    trucks,
    served,
    skipped,
    sites: served.concat(skipped),
    places: unpackTable(content.places),
    days: daysOf(trucks, visits),
    usualStep: usualStepOf(trucks),
  };
}

const plan = unpackPlan();
