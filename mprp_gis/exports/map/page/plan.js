// The plan, unpacked from what content.py wrote, and what the reader has chosen to see of it.

const content = JSON.parse(byId("plan-content").textContent);
const INK = "#1c2530";

/** Positions are projected once, at zoom 0; drawing then only scales and shifts them. */
const project = (lon, lat) => map.project([lat, lon], 0);
const cell = (column, row) => (column.codes ? column.values[column.codes[row]] : column[row]);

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

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const quantile = (numbers, share) =>
  Float64Array.from(numbers).sort()[Math.floor(share * (numbers.length - 1))];

/** Dark or white, whichever can be read on the colour. */
function inkOn(colour) {
  const [red, green, blue] = colour.match(/\w\w/g).map((hex) => parseInt(hex, 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140 ? INK : "#fff";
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
  return Object.assign(truck, { legs, start: stops[0].time, end: stops.at(-1).time });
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
  // The columns of the sites' own fields hold the stops first, and then the skipped sites.
  const skipped = unpackTable(content.skipped).map((site) =>
    Object.assign(site, { row: stops.length + site.row, visits: [] }),
  );
  const day = {
    start: quantile(trucks.map((truck) => truck.start), 0),
    end: quantile(trucks.map((truck) => truck.end), 1),
  };
  const places = unpackTable(content.places);
  return { trucks, served, skipped, sites: served.concat(skipped), places, day };
}

const plan = unpackPlan();

/** A `time` of null shows the whole day; `reason` picks out the sites skipped for it. */
const state = { truck: null, site: null, reason: null, time: null, showSkipped: true };
const watchers = [];

function watch(keys, react) {
  watchers.push({ keys, react });
}

function update(changes) {
  Object.assign(state, changes);
  for (const { keys, react } of watchers) if (keys.some((key) => key in changes)) react();
}

const shownTrucks = () => (state.truck ? [state.truck] : plan.trucks);
const hasHappened = (time) => state.time === null || time <= state.time;
const chooseTruck = (truck) => update({ truck, reason: null, site: null });

/** Open a site's popup, first giving up any choice that hides the site. */
function chooseSite(site) {
  const onChosenRound = site.visits.some((visit) => visit.truck === state.truck);
  if (state.truck && !onChosenRound) chooseTruck(null);
  update({ site });
}
