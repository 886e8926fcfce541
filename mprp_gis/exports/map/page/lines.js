// The rounds as lines with arrows, and the trucks on them.

const MANY_TRUCKS = 40;

/** How much room a site has, in pixels. Widths and sizes follow it, so any density looks right. */
function elbowRoom(view) {
  if (content.doorToDoor) return Math.min(plan.usualStep * view.scale, 400);
  const count = state.truck ? state.truck.siteCount : today().marks.length;
  const evenly = Math.sqrt((map.getSize().x * map.getSize().y) / (count || 1));
  return Math.max(plan.usualStep * view.scale, Math.min(evenly / 2.6, 13));
}

/** The part of a leg that lies behind the truck. */
function drivenPart({ points, leaves, arrives }) {
  if (hasHappened(arrives)) return points;
  return hasHappened(leaves) ? firstPart(points, (state.time - leaves) / (arrives - leaves)) : [];
}

const wholeLeg = (leg) => leg.points;
const widthIn = (view) =>
  content.doorToDoor ? clamp(0.11 * elbowRoom(view), 1.2, 4) : clamp(0.18 * elbowRoom(view), 1, 3);

/** A truck's runs of hauling and of collecting, as the lines to draw in this view. */
function linesOf(view, truck, partOf) {
  const lines = { hauls: [], collecting: [] };
  const hasLanes = content.streets && (content.doorToDoor || widthIn(view) >= 2);
  // Door to door, what is only driven runs down the middle, between the two kerbs.
  const gap = content.doorToDoor ? clamp(1.4 * (widthIn(view) - 1.4), 0, 3.5) : 0.7;
  for (const legs of truck.runs) {
    const points = legs.flatMap(partOf);
    const line =
      hasLanes && !(content.doorToDoor && legs[0].haul)
        ? inLanes(points, (widthIn(view) + gap) / view.scale)
        : L.LineUtil.simplify(points, 0.4 / view.scale);
    lines[legs[0].haul ? "hauls" : "collecting"].push(line);
  }
  return lines;
}

function paintRounds(view) {
  const width = widthIn(view);
  const shown = drawnTrucks();
  // Where there are no streets, the other rounds give the chosen one its bearings.
  for (const truck of content.streets ? [] : today().trucks.filter((t) => !shown.includes(t))) {
    view.stroke(linesOf(view, truck, wholeLeg).collecting, { colour: PALE, width: 1 });
  }
  for (const truck of state.time === null ? [] : shown) {
    const { collecting } = linesOf(view, truck, wholeLeg);
    view.stroke(collecting, { colour: truck.colour, width, alpha: 0.2 });
  }
  const rounds = shown.map((truck) => ({
    colour: truck.colour,
    ...linesOf(view, truck, drivenPart),
  }));
  paintHauls(view, rounds, Math.max(1, (content.doorToDoor ? 0.35 : 0.55) * width));
  for (const { collecting, colour } of rounds) view.stroke(collecting, { colour, width });
  if (content.doorToDoor && width < 2) return;
  const spacer = new Spacer(rounds.length > 1 ? 40 : 48);
  for (const { collecting, hauls, colour } of rounds) {
    const lines = rounds.length > 1 ? collecting : collecting.concat(hauls);
    paintArrows(view, lines, { colour, size: 2.6 + width, spacer });
  }
}

/** The round of the truck whose row is under the pointer glows. */
function paintPointedRound(view) {
  const truck = state.pointed;
  if (!truck || state.truck) return;
  const { hauls, collecting } = linesOf(view, truck, wholeLeg);
  view.stroke(hauls.concat(collecting), { colour: truck.colour, width: 11, alpha: 0.3 });
}

/** Hauls all meet at the depot or a tip: the more there are, the fainter each must be. */
function paintHauls(view, rounds, width) {
  const count = sum(rounds.map(({ hauls }) => hauls.length));
  const alpha = content.doorToDoor ? 0.7 : clamp(1.6 / Math.sqrt(count), 0.07, 0.9);
  const dash = state.truck || content.doorToDoor ? [3 * width, 2.5 * width] : [];
  for (const { hauls, colour } of rounds) view.stroke(hauls, { colour, width, alpha, dash });
}

/** Arrows go where a line runs straight for long enough, which keeps them off the corners. */
function paintArrows(view, lines, { colour, size, spacer }) {
  const path = new Path2D();
  const arrow = new Path2D("M1.1 0 -0.9 0.9 -0.45 0 -0.9 -0.9z");
  const addArrows = (from, to) => {
    const length = apart(from, to);
    const count = length < 22 ? 0 : Math.ceil(length / 240);
    const [cos, sin] = [to.x - from.x, to.y - from.y].map((part) => (part * size) / length);
    for (let i = 0; i < count; i++) {
      const at = between(from, to, (i + 0.5) / count);
      if (spacer.claim(at)) path.addPath(arrow, new DOMMatrix([cos, sin, -sin, cos, at.x, at.y]));
    }
  };
  for (const line of lines) view.eachSegment(line, addArrows);
  view.paint(path, { colour, outline: "#fff", width: 1.5 });
}

function paintTrucks(view) {
  if (state.time === null) return;
  const out = drawnTrucks().filter(({ start, end }) => start <= state.time && state.time <= end);
  const size = drawnTrucks().length > MANY_TRUCKS ? 0.5 : 1;
  const lorry = new Path2D("M-7-4.5h8.5v7H-7zM2.3-2.5h2.7l2 2.5v2.5H2.3z");
  for (const x of [-3.8, 4]) disc({ x, y: 3.4 }, 1.7, lorry);
  for (const truck of out) {
    const leg = truck.legs.findLast(({ leaves }) => hasHappened(leaves));
    const at = view.pixel(leg ? drivenPart(leg).at(-1) : truck.stops[0].point);
    const icon = new Path2D();
    icon.addPath(lorry, new DOMMatrix([size, 0, 0, size, at.x, at.y]));
    view.paint(disc(at, 15 * size), { colour: "#fff", outline: INK });
    view.paint(disc(at, 13 * size), { colour: truck.colour });
    view.paint(icon, { colour: truck.ink });
  }
}
