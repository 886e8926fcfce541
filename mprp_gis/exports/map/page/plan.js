// The plan, unpacked from what content.py wrote.

const content = JSON.parse(byId("plan-content").textContent);

/** Positions are projected once, at zoom 0; drawing then only scales and shifts them. */
const project = (lon, lat) => map.project([lat, lon], 0);
const cell = (column, row) => (column.codes ? column.values[column.codes[row]] : column[row]);

const ownFields = (site) => content.fields.map(([name, column]) => [name, cell(column, site.row)]);

function unpackTable(columns) {
  const entries = Object.entries(columns);
  return columns.lon.map((lon, row) => {
    const record = { row, point: lon === null ? null : project(lon, columns.lat[row]) };
    for (const [name, column] of entries) record[name] = cell(column, row);
    return record;
  });
}

function unpackLine(steps) {
  const points = [];
  for (let i = 0, lon = 0, lat = 0; i < steps.length; i += 2) {
    lon += steps[i];
    lat += steps[i + 1];
    points.push(project(lon / content.unitsPerDegree, lat / content.unitsPerDegree));
  }
  return points;
}

/** A leg is a haul when it does not run from one site to the next. A break is where the truck is. */
function unpackLegs(lines, stops) {
  let standing = "depot";
  return lines.map((steps, i) => {
    const [from, to] = [stops[i], stops[i + 1]];
    if (from.kind !== "break") standing = from.kind;
    const haul = standing !== "site" || to.kind === "depot" || to.kind === "tip";
    const leaves = Math.min(from.time + 60 * from.minutes, to.time);
    return { points: unpackLine(steps), haul, leaves, arrives: to.time };
  });
}

function unpackTruck(packed, stops) {
  const truck = { ...packed, stops, siteCount: packed.stops, ink: inkOn(packed.colour) };
  for (const stop of stops) stop.truck = truck;
  const legs = unpackLegs(packed.legs, stops);
  legs.forEach(({ points }, i) => (stops[i + 1].kerb = points.at(-1)));
  const [start, end] = [stops[0].time, stops.at(-1).time];
  return Object.assign(truck, { legs, stretches: runsOf(legs, (leg) => leg.haul), start, end });
}

/** The usual distance from one site to the next. */
function usualStepOf(trucks) {
  const legs = trucks.flatMap((truck) => truck.legs).filter((leg) => !leg.haul);
  const steps = legs.map(({ points }) => apart(points[0], points.at(-1))).filter(Boolean);
  return quantile(steps, 0.5) ?? Infinity;
}

function skippedSite(site, stopCount) {
  // The columns of the sites' own fields hold the stops first, and then the skipped sites.
  const row = stopCount + site.row;
  // What follows a reason's colon differs from site to site.
  return Object.assign(site, { row, visits: [], cause: site.reason.split(":")[0] });
}

function servedSite(visits) {
  const { site_id, label, point, lon, lat, row } = visits[0];
  const quantity = sum(visits.map((visit) => visit.quantity));
  const site = { site_id, label, point, lon, lat, row, quantity, visits };
  visits.sort((a, b) => a.time - b.time);
  for (const visit of visits) visit.site = site;
  return site;
}

function unpackPlan() {
  const stops = unpackTable(content.stops);
  const stopsOf = groupBy(stops, (stop) => stop.vehicle);
  const trucks = content.trucks.map((truck) => unpackTruck(truck, stopsOf.get(truck.vehicle)));
  const visits = stops.filter((stop) => stop.kind === "site");
  const served = [...groupBy(visits, (visit) => visit.site_id).values()].map(servedSite);
  const skipped = unpackTable(content.skipped).map((site) => skippedSite(site, stops.length));
  const day = {
    start: smallest(trucks.map((truck) => truck.start)),
    end: largest(trucks.map((truck) => truck.end)),
  };
  const places = unpackTable(content.places);
  return {
    trucks,
    served,
    skipped,
    sites: served.concat(skipped),
    places,
    day,
    usualStep: usualStepOf(trucks),
  };
}

const plan = unpackPlan();
