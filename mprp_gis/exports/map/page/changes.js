// What differs from the rounds that the plan started from.

const isMoved = ({ was, was_day, truck }) =>
  Boolean(was) && (was !== truck.vehicle || (was_day !== "" && was_day - 1 !== truck.day));

/** A site that no truck had before is new, and one that another truck or day had has moved. */
function changeOf({ visits, was }) {
  if (!content.hasStart) return null;
  if (!visits.length) return was ? "No longer served" : null;
  if (visits.every((visit) => !visit.was)) return "New";
  return visits.some(isMoved) ? "Moved" : null;
}

const CHANGES = groupBy(plan.sites.filter(changeOf), changeOf);
const COLOUR_OF = new Map(plan.trucks.map(({ vehicle, colour }) => [vehicle, colour]));

function changeWords(site) {
  const { was, was_day } = site.visits.find(isMoved) ?? site;
  const earlier = [truckTitle(was ?? ""), was_day && content.week?.names[was_day - 1]];
  return changeOf(site) === "New"
    ? "New site"
    : changeOf(site) && `Was on ${earlier.filter(Boolean).join(", ")}`;
}

/** A moved site has a ring in its earlier truck's colour, and a new one a square. */
function paintChanges(view, marks) {
  for (const { site, visits, at, radius } of content.hasStart ? marks : []) {
    const [moved, size] = [visits.find(isMoved), radius + 3.5];
    if (moved) view.paint(disc(at, size), { outline: COLOUR_OF.get(moved.was) ?? INK, width: 2 });
    else if (changeOf(site) === "New") view.paint(square(at, size), { outline: INK, width: 1.2 });
  }
}
