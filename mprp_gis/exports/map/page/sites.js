// The served sites on the map.

// Below this radius, a marker has no shape to speak of.
const SPECK = 1.3;

/** A marker's area grows with its quantity, above a floor that keeps the smallest in sight. */
const sizeOf = ({ quantity }) => clamp(Math.sqrt(quantity / today().fullSize), 0.5, 1.35);
const shownVisit = ({ visits }) =>
  visits.find(({ truck }) => !state.truck || truck === state.truck);

function radiusIn(view) {
  if (state.group) return clamp(0.36 * elbowRoom(view), 4, 7);
  if (content.doorToDoor) return clamp(0.03 * elbowRoom(view), 1, 4.5);
  return clamp(0.36 * elbowRoom(view), isWholeWeek() ? 3 : 1.1, 7);
}

/** Door to door, the line is the work, and addresses show only from near. */
function isMarked({ site }, hasRoom) {
  if (state.group) return state.group.has(site);
  return !content.doorToDoor || (!site.isLine && (hasRoom || isWholeWeek()));
}

/** The marks that are on the canvas, each with its pixel, its size and perhaps its number. */
function servedMarks(view) {
  const [step, radius] = [plan.usualStep * view.scale, radiusIn(view)];
  const isNear = step > (state.truck ? 12 : 44) || map.getZoom() >= 18;
  const canNumber = isNear && !isWholeWeek() && !content.doorToDoor;
  const showsKerbs = elbowRoom(view) > 10 && !isWholeWeek();
  const [spacer, marks] = [new Spacer(20), []];
  for (const mark of today().marks) {
    const visit = isMarked(mark, step > 30) && shownVisit(mark);
    let at = visit && view.pixel(mark.site.point);
    if (!at || !view.holds(at)) continue;
    if (showsKerbs) at = onItsSide(view, visit, at, canNumber ? 14 : radius + 4);
    const isNumbered = canNumber && spacer.claim(at);
    const size = isNumbered
      ? 4 + 4.5 * sizeOf(mark) + String(visit.seq).length
      : radius * sizeOf(mark);
    marks.push({ ...mark, visit, at, isNumbered, radius: size });
  }
  return marks;
}

/** Move a marker that would cover the truck's line out to the side on which the site is. */
function onItsSide(view, { kerb, heading, side }, at, gap) {
  if (!kerb || !heading || !side || apart(view.pixel(kerb), at) >= gap) return at;
  const out = side === "right" ? gap : -gap;
  return L.point(-heading.y * out, heading.x * out).add(view.pixel(kerb));
}

function paintServed(view) {
  // Kept with the view, for the pointer to look through.
  const marks = (view.marks = servedMarks(view));
  if (content.streets && elbowRoom(view) > 10 && drawnTrucks().length) paintTethers(view, marks);
  const paintMark = isWholeWeek() ? paintDays : paintSite;
  for (const mark of marks) if (!mark.isNumbered) paintMark(view, mark);
  for (const mark of marks) if (mark.isNumbered) paintNumbered(view, mark);
  paintChanges(view, marks);
  const chosen = marks.find(({ site }) => site === state.site)?.at;
  if (state.site?.point)
    view.paint(disc(chosen ?? view.pixel(state.site.point), 16), { outline: INK });
}

/** A thin line joins each site to the spot on the street where its truck stands. */
function paintTethers(view, marks) {
  const tethered = marks.filter(({ visit }) => visit.kerb);
  for (const [{ colour }, own] of groupBy(tethered, ({ visit }) => visit.truck)) {
    const path = new Path2D();
    for (const { visit, at } of own) {
      const kerb = view.pixel(visit.kerb);
      path.moveTo(kerb.x, kerb.y);
      path.lineTo(at.x, at.y);
    }
    view.paint(path, { outline: colour, width: 1, alpha: 0.45 });
  }
}

function paintNumbered(view, mark) {
  const { seq, truck, time } = mark.visit;
  paintSite(view, mark);
  const isFilled = mark.visits.length === 1 && hasHappened(time);
  const style = isFilled ? { colour: truck.ink } : { colour: INK, halo: "#fff" };
  view.write(seq, mark.at, { ...style, size: seq > 99 ? 9 : 10 });
}

/** A site is hollow until its truck has been. */
function paintSite(view, { site, visits, at, radius }) {
  if (visits.length > 1 && !site.isLine) return paintShared(view, visits, at, 1.2 * radius + 2);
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
    if (hasHappened(time))
      view.paint(slice(at, radius, i, visits.length), { colour: truck.colour });
  });
  view.context.restore();
}

/** Door to door, each stretch has its first stop's number, where there is room to read it. */
function paintStretchNumbers(view) {
  if (plan.usualStep * view.scale < (state.truck ? 36 : 110)) return;
  const spacer = new Spacer(26);
  for (const truck of drawnTrucks()) {
    for (const { points, from } of truck.legs.filter((leg) => leg.served.length)) {
      const [before, spot] = firstPart(points, 0.3).slice(-2);
      const { x, y } = headingOf(before, spot).multiplyBy(content.keepsLeft ? -12 : 12);
      const at = L.point(-y, x).add(view.pixel(spot));
      if (view.holds(at) && spacer.claim(at))
        view.write(from.seq, at, { colour: INK, halo: "#fff" });
    }
  }
}
