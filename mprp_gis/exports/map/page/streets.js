// The plan's own streets, and their names.

const NAME_SIZE = 11;
const MOST_NAMES = 160;

function streetPainter({ named }) {
  const streets = named.map(([name, major, lines]) => ({
    name,
    major,
    lines: lines.map(unpackLine),
  }));
  const linesOf = (major) => streets.filter((s) => s.major === major).flatMap((s) => s.lines);
  const classes = [
    { lines: linesOf(0), colour: "#dde0e5", metres: 7, least: 1 },
    { lines: linesOf(1), colour: "#d6dae0", metres: 12, least: 2 },
  ];
  return (view) => {
    const perPixel = metresPerPixel(view, map.getCenter().lat);
    for (const { lines, colour, metres, least } of classes) {
      view.stroke(lines, { colour, width: Math.max(least, metres / perPixel) });
    }
    // From afar there is no room between the streets.
    if (perPixel < 4.5) paintStreetNames(view, streets);
  };
}

/** The straight parts of named streets that could carry their names, the longest first. */
function straightParts(view, streets) {
  const parts = [];
  for (const { name, lines } of streets.filter((street) => street.name)) {
    const width = 0.55 * NAME_SIZE * name.length;
    for (const line of lines) {
      view.eachSegment(L.LineUtil.simplify(line, 3 / view.scale), (a, b) => {
        const [from, to] = a.x < b.x ? [a, b] : [b, a];
        if (apart(a, b) > 0.8 * width) parts.push({ name, width, from, to, length: apart(a, b) });
      });
    }
  }
  return parts.sort((a, b) => b.length - a.length);
}

/** A name stands beside its street, because the rounds are drawn on it. */
function paintStreetNames(view, streets) {
  const [spacer, written] = [new Spacer(16), []];
  for (const { name, width, from, to, length } of straightParts(view, streets)) {
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    const aside = L.point(Math.sin(angle), -Math.cos(angle)).multiplyBy(14);
    const along = (pixels) => between(from, to, 0.5 + pixels / length).add(aside);
    const isRepeat = (other) => other.name === name && apart(other.at, along(0)) < 420;
    const count = Math.ceil(width / 12);
    const spots = Array.from({ length: count + 1 }, (_, i) => along(width * (i / count - 0.5)));
    if (written.some(isRepeat) || !spacer.claim(...spots)) continue;
    view.write(name, along(0), {
      colour: "#68727f",
      size: NAME_SIZE,
      weight: 400,
      halo: LAND,
      angle,
    });
    if (written.push({ name, at: along(0) }) === MOST_NAMES) return;
  }
}
