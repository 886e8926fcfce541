// The rounds as lines with arrows, and the trucks on them.

const lengthOf = (points) => sum(points.slice(1).map((point, i) => point.distanceTo(points[i])));
const between = (from, to, share) =>
  L.point(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** The usual step from site to site. Widths and sizes follow it, so that any density looks right. */
const USUAL_STEP = (() => {
  const legs = plan.trucks.flatMap((truck) => truck.legs).filter((leg) => !leg.haul);
  const steps = legs.map(({ points }) => points[0].distanceTo(points.at(-1)));
  return quantile(steps.filter((step) => step > 0), 0.5) ?? Infinity;
})();

/** The part of a leg that lies behind the truck. The time between two stops is spread evenly. */
function drivenPart({ points, leaves, arrives }) {
  if (hasHappened(arrives)) return points;
  if (!hasHappened(leaves)) return [];
  let left = (lengthOf(points) * (state.time - leaves)) / (arrives - leaves);
  for (let i = 1; i < points.length; i++) {
    const step = points[i].distanceTo(points[i - 1]);
    if (step > left) return [...points.slice(0, i), between(points[i - 1], points[i], left / step)];
    left -= step;
  }
  return points;
}

const wholeLine = (truck) => truck.legs.map((leg) => leg.points);

function paintRounds(view) {
  const width = clamp(USUAL_STEP * view.scale * 0.2, 1, 2.6) + (state.truck ? 0.8 : 0);
  const shown = state.reason ? [] : shownTrucks();
  const others = plan.trucks.filter((truck) => !shown.includes(truck));
  const collecting = (truck) => truck.legs.filter((leg) => !leg.haul);
  const hauling = (truck) => truck.legs.filter((leg) => leg.haul);
  for (const truck of others) {
    view.stroke(collecting(truck).map((leg) => leg.points), { colour: "#c3c9d1", width: 1 });
  }
  // Hauls all meet at the depot: the more there are, the fainter each must be.
  const alpha = clamp(2.4 / Math.sqrt(shown.length), 0.12, 0.9);
  for (const truck of shown) {
    const { colour } = truck;
    if (state.time !== null) {
      view.stroke(collecting(truck).map((leg) => leg.points), { colour, width, alpha: 0.18 });
    }
    const dash = shown.length > 40 ? [] : [1.6 * width, 1.8 * width];
    view.stroke(hauling(truck).map(drivenPart), { colour, width: 0.65 * width, alpha, dash });
  }
  for (const truck of shown) {
    const lines = collecting(truck).map(drivenPart);
    if (width > 2) view.stroke(lines, { colour: "#fff", width: width + 2, alpha: 0.8 });
    view.stroke(lines, { colour: truck.colour, width });
  }
  const spacer = new Spacer(shown.length > 1 ? 56 : 44);
  for (const truck of shown) {
    const legs = shown.length > 8 ? collecting(truck) : truck.legs;
    paintArrows(view, legs.map(drivenPart), { colour: truck.colour, size: 2.4 + width, spacer });
  }
}

/** Arrows go where a line runs straight for long enough, which keeps them off the stops. */
function paintArrows(view, lines, { colour, size, spacer }) {
  const path = new Path2D();
  const arrow = new Path2D("M1.1 0 -0.9 0.9 -0.45 0 -0.9 -0.9z");
  const addArrows = (from, to) => {
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    const count = length < 26 ? 0 : Math.ceil(length / 170);
    const [cos, sin] = [to.x - from.x, to.y - from.y].map((part) => (part * size) / length);
    for (let i = 0; i < count; i++) {
      const at = between(from, to, (i + 0.5) / count);
      if (spacer.claim(at)) path.addPath(arrow, new DOMMatrix([cos, sin, -sin, cos, at.x, at.y]));
    }
  };
  for (const line of lines) view.eachSegment(L.LineUtil.simplify(line, 1 / view.scale), addArrows);
  view.paint(path, { colour, outline: "#fff", width: 1.5 });
}

function paintTrucks(view) {
  if (state.time === null) return;
  const out = shownTrucks().filter(({ start, end }) => start <= state.time && state.time <= end);
  const size = plan.trucks.length > 40 && !state.truck ? 0.55 : 1;
  const lorry = new Path2D("M-7-4.5h8.5v7H-7zM2.3-2.5h2.7l2 2.5v2.5H2.3z");
  for (const x of [-3.8, 4]) disc({ x, y: 3.4 }, 1.7, lorry);
  for (const truck of out) {
    const leg = truck.legs.findLast(({ leaves }) => hasHappened(leaves));
    const at = view.pixel(leg ? drivenPart(leg).at(-1) : truck.stops[0].point);
    const icon = new Path2D();
    icon.addPath(lorry, new DOMMatrix([size, 0, 0, size, at.x, at.y]));
    view.paint(disc(at, 15 * size), { colour: "#fff", outline: INK, width: 2 });
    view.paint(disc(at, 13 * size), { colour: truck.colour });
    view.paint(icon, { colour: truck.ink });
  }
}

/** The truck whose line passes within a few pixels, if any. */
function truckAt(view, pixel) {
  let [nearest, least] = [null, 6];
  for (const truck of shownTrucks()) {
    for (const line of wholeLine(truck)) {
      view.eachSegment(line, (from, to) => {
        const distance = L.LineUtil.pointToSegmentDistance(pixel, from, to);
        if (distance < least) [nearest, least] = [truck, distance];
      });
    }
  }
  return nearest;
}
