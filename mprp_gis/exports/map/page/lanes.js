// Trucks that drive one street the same way would hide one another, so they get lanes side by side.

const MOST_LANES = 4;
const SAME_HEADING = 0.9; // The cosine of the angle between two headings.

/**
 * Give each point the `lane` in which its truck arrives there.
 *
 * Rounds are cut at different stops, so they share few whole segments. They do share the street's
 * vertices, and each vertex remembers who came in or went out, and with what heading.
 */
function assignLanes(trucks) {
  const passages = new Map();
  const pass = (key, truck, heading) => {
    const earlier = passages.get(key) ?? [];
    passages.set(key, [...earlier, { truck, heading }]);
    const isAlongside = (other) =>
      other.truck !== truck && dot(other.heading, heading) > SAME_HEADING;
    return earlier.filter(isAlongside).map((other) => other.truck);
  };
  for (const truck of trucks) {
    let lane = 0;
    for (const { points } of truck.legs.filter((leg) => !leg.haul)) {
      points[0].lane = lane;
      for (const [from, to] of segmentsOf(points)) {
        const heading = headingOf(from, to);
        const out = pass(`from ${from.x} ${from.y}`, truck, heading);
        const others = new Set([...out, ...pass(`to ${to.x} ${to.y}`, truck, heading)]);
        // From one stop to the next with no vertex between, the street cannot have changed.
        if (points.length > 2) lane = Math.min(others.size, MOST_LANES - 1);
        to.lane = lane;
      }
    }
  }
}

/** Move a line into its lanes, which are `width` wide. The first is just beside the middle. */
function inLanes(points, width) {
  const laneOf = (point) => (state.truck || content.doorToDoor ? 0 : (point.lane ?? 0));
  const simplified = runsOf(points, laneOf).flatMap((run) => L.LineUtil.simplify(run, width / 5));
  return beside(
    simplified,
    (point) => (content.keepsLeft ? -width : width) * (laneOf(point) + 0.5),
  );
}
