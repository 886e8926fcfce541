// Small sums on numbers, points and lines.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const quantile = (numbers, share) =>
  Float64Array.from(numbers).sort()[Math.floor(share * (numbers.length - 1))];

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const between = (from, to, share) =>
  L.point(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share);

/** The first part of a line, up to a share of its length. */
function firstPart(points, share) {
  const steps = points.slice(1).map((point, i) => apart(point, points[i]));
  let left = share * sum(steps);
  for (const [i, step] of steps.entries()) {
    if (step > left)
      return [...points.slice(0, i + 1), between(points[i], points[i + 1], left / step)];
    left -= step;
  }
  return points;
}

/** The line that runs beside this one, at a distance to its right. No point may repeat the last. */
function beside(points, distance) {
  if (!distance || points.length < 2) return points;
  const normals = points.slice(1).map((to, i) => {
    const from = points[i];
    return L.point(from.y - to.y, to.x - from.x).divideBy(apart(from, to) || 1);
  });
  return points.flatMap((point, i) => {
    const [before, after] = [normals[i - 1] ?? normals[i], normals[i] ?? normals[i - 1]];
    const straightness = 1 + before.x * after.x + before.y * after.y;
    // At a sharp turn the two sides would meet far away, so the corner is cut off.
    const shifts =
      straightness < 0.6 ? [before, after] : [before.add(after).divideBy(straightness)];
    return shifts.map((shift) => point.add(shift.multiplyBy(distance)));
  });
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
