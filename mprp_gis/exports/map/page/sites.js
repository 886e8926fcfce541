// The sites on the map: served, shared and skipped.

// Below this radius, a marker has no shape to speak of.
const SPECK = 1.3;
const QUANTITIES = plan.served.map((site) => site.quantity);
const FULL_SIZE_QUANTITY = quantile(QUANTITIES, 0.9) || 1;
// So that no marker hides a smaller one.
const LARGEST_FIRST = [...plan.served].sort((a, b) => b.quantity - a.quantity);

/** A marker's area grows with its quantity, above a floor that keeps the smallest in sight. */
const sizeOf = (site) => clamp(Math.sqrt(site.quantity / FULL_SIZE_QUANTITY), 0.5, 1.35);
const shownVisit = (site) => site.visits.find(({ truck }) => !state.truck || truck === state.truck);
const shownServed = () => (state.reason ? [] : LARGEST_FIRST.filter(shownVisit));

function shownSkipped() {
  if (state.reason) return plan.skipped.filter((site) => site.cause === state.reason);
  return plan.skipped.filter((site) => state.showSkipped || site.required || site === state.site);
}

function onCanvas(view, sites) {
  return sites
    .filter((site) => site.point)
    .map((site) => ({ site, at: view.pixel(site.point) }))
    .filter(({ at }) => view.holds(at));
}

function outlineOf({ x, y }, size, ...strokes) {
  const corner = ([right, down]) => `${x + size * right} ${y + size * down}`;
  return new Path2D(strokes.map((corners) => `M${corners.map(corner).join("L")}`).join(""));
}

// prettier-ignore
const cross = (at, size) => outlineOf(at, size, [[-1, -1], [1, 1]], [[1, -1], [-1, 1]]);
// prettier-ignore
const diamond = (at, size) => outlineOf(at, size, [[0, -1], [1, 0], [0, 1], [-1, 0], [0, -1]]);

function paintSkipped(view) {
  const marks = onCanvas(view, shownSkipped());
  const evenly = Math.sqrt((view.size.x * view.size.y) / marks.length);
  const radius =
    clamp(Math.min(0.13 * elbowRoom(view), evenly / 14), 1, 3) + (state.reason ? 1.5 : 0);
  const outline = state.reason ? INK : state.truck ? PALE : "#9aa2ac";
  for (const { site, at } of marks) {
    if (site.required) view.paint(cross(at, radius + 1.5), { outline: ALERT });
    else if (radius < SPECK) view.speck(at, radius, PALE);
    else
      view.paint(disc(at, radius), { colour: "#fff", outline, width: Math.min(2.2, 1.2 * radius) });
  }
}

function paintServed(view) {
  const marks = onCanvas(view, shownServed());
  const step = plan.usualStep * view.scale;
  const isNumbered = step > (state.truck ? 12 : 44) || map.getZoom() >= 18;
  if (content.streets && elbowRoom(view) > 10) paintTethers(view, marks);
  const spacer = new Spacer(20);
  const byNumbering = groupBy(marks, ({ at }) => isNumbered && spacer.claim(at));
  const radius = clamp(0.36 * elbowRoom(view), 1.1, 7);
  for (const { site, at } of byNumbering.get(false) ?? [])
    paintSite(view, site, at, radius * sizeOf(site));
  for (const { site, at } of byNumbering.get(true) ?? []) paintNumbered(view, site, at);
}

/** A thin line joins each site to the spot on the street where its truck stands. */
function paintTethers(view, marks) {
  const visits = marks.map(({ site }) => shownVisit(site));
  for (const [{ colour }, own] of groupBy(visits, (visit) => visit.truck)) {
    view.stroke(
      own.map(({ point, kerb }) => [point, kerb]),
      { colour, width: 1, alpha: 0.3 },
    );
  }
}

function paintNumbered(view, site, at) {
  const { seq, truck, time } = shownVisit(site);
  const digits = String(seq).length;
  paintSite(view, site, at, 4 + 4.5 * sizeOf(site) + digits);
  const isFilled = site.visits.length === 1 && hasHappened(time);
  const style = isFilled ? { colour: truck.ink } : { colour: INK, halo: "#fff" };
  view.write(seq, at, { ...style, size: digits > 2 ? 9 : 10 });
}

/** A site is hollow until its truck has been. */
function paintSite(view, { visits }, at, radius) {
  if (visits.length > 1) return paintShared(view, visits, at, 1.2 * radius + 2);
  const [{ truck, time }] = visits;
  if (radius < SPECK) return view.speck(at, radius, hasHappened(time) ? truck.colour : PALE);
  const style = hasHappened(time)
    ? { colour: truck.colour, outline: radius > 2 && "#fff", width: Math.min(2, radius / 2.5) }
    : { colour: "#fff", outline: truck.colour, width: Math.min(2, radius / 1.5) };
  view.paint(disc(at, radius), style);
}

/** A diamond, with a slice in the colour of each truck that calls. */
function paintShared(view, visits, at, radius) {
  view.paint(diamond(at, radius), { colour: "#fff", outline: INK, width: 2.5 });
  view.context.save();
  view.context.clip(diamond(at, radius));
  visits.forEach(({ truck, time }, i) => {
    const [from, to] = [i, i + 1].map((n) => (0.5 + (2 * n) / visits.length) * Math.PI);
    const slice = new Path2D(`M${at.x} ${at.y}`);
    slice.arc(at.x, at.y, radius, from, to);
    if (hasHappened(time)) view.paint(slice, { colour: truck.colour });
  });
  view.context.restore();
}

function paintChosenSite(view) {
  if (state.site?.point) view.paint(disc(view.pixel(state.site.point), 16), { outline: INK });
}
