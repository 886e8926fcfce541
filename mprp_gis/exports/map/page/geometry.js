// Points and lines on a plane.

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const between = (from, to, share) =>
  L.point(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share);

const dot = (a, b) => a.x * b.x + a.y * b.y;
const headingOf = (from, to) => to.subtract(from).divideBy(apart(from, to) || 1);
const segmentsOf = (points) => points.slice(1).map((to, i) => [points[i], to]);

/** The first part of a line, up to a share of its length. */
function firstPart(points, share) {
  const steps = segmentsOf(points).map(([from, to]) => apart(from, to));
  let left = share * sum(steps);
  for (const [i, step] of steps.entries()) {
    if (step > left) {
      const end = between(points[i], points[i + 1], left / step);
      return [...points.slice(0, i + 1), Object.assign(end, { lane: points[i + 1].lane })];
    }
    left -= step;
  }
  return points;
}

/** The line that runs to the right of this one, each segment at `distanceOf` its end. */
function beside(points, distanceOf) {
  const sides = segmentsOf(points)
    .filter(([from, to]) => !from.equals(to))
    .map(([from, to]) => {
      const { x, y } = headingOf(from, to);
      return { from, to, normal: L.point(-y, x), distance: distanceOf(to) };
    });
  const shifted = (point, { normal, distance }) => point.add(normal.multiplyBy(distance));
  return sides.flatMap((side, i) => {
    const next = sides[i + 1];
    const start = i === 0 ? [shifted(side.from, side)] : [];
    if (!next) return [...start, shifted(side.to, side)];
    const corner = meeting(side, next);
    return start.concat(
      corner ? side.to.add(corner) : [shifted(side.to, side), shifted(side.to, next)],
    );
  });
}

/** Where two shifted segments meet, from their common point; null if that is far away. */
function meeting({ normal: a, distance: p }, { normal: b, distance: q }) {
  if (p === q && dot(a, b) > -0.4) return a.add(b).multiplyBy(p / (1 + dot(a, b)));
  const turn = a.x * b.y - a.y * b.x;
  return Math.abs(turn) < 0.7 ? null : L.point(p * b.y - q * a.y, q * a.x - p * b.x).divideBy(turn);
}
