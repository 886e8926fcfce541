// The shapes of markers, as paths around a pixel.

function disc({ x, y }, radius, path = new Path2D()) {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/** The `i`th of `count` equal slices of a disc. */
function slice({ x, y }, radius, i, count) {
  const [from, to] = [i, i + 1].map((n) => (0.5 + (2 * n) / count) * Math.PI);
  const path = new Path2D(`M${x} ${y}`);
  path.arc(x, y, radius, from, to);
  return path;
}

function outlineOf({ x, y }, size, ...strokes) {
  const corner = ([right, down]) => `${x + size * right} ${y + size * down}`;
  return new Path2D(strokes.map((corners) => `M${corners.map(corner).join("L")}`).join(""));
}

// prettier-ignore
const cross = (at, size) => outlineOf(at, size, [[-1, -1], [1, 1]], [[1, -1], [-1, 1]]);
// prettier-ignore
const diamond = (at, size) => outlineOf(at, size, [[0, -1], [1, 0], [0, 1], [-1, 0], [0, -1]]);
// prettier-ignore
const square = (at, size) => outlineOf(at, size, [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]);
