// What the reader has chosen to see. Each part of the page watches the choices that concern it.

const state = {
  day: null, // Of a week; null shows all its sites, in the colours of their days.
  truck: null, // Shown alone.
  pointed: null, // The truck whose row is under the pointer.
  site: null, // Has its popup open.
  group: null, // A set of sites that are shown alone, such as those skipped for one cause.
  time: null, // In seconds; null shows the whole day.
  showSkipped: true, // Required sites are shown in any case.
  showDistricts: content.compact,
};
const watchers = [];

function watch(keys, react) {
  watchers.push({ keys, react });
}

function update(changes) {
  Object.assign(state, changes);
  for (const { keys, react } of watchers) if (keys.some((key) => key in changes)) react();
}

const today = () => plan.days.get(state.day);
const isWholeWeek = () => Boolean(content.week) && state.day === null;
const chosenTrucks = () => (state.truck ? [state.truck] : today().trucks);
const drawnTrucks = () => (state.group ? [] : chosenTrucks());
const hasHappened = (time) => state.time === null || time <= state.time;

const NOTHING_CHOSEN = { truck: null, pointed: null, group: null, site: null };
const chooseDay = (day) => update({ ...NOTHING_CHOSEN, day, time: null });

function chooseTruck(truck) {
  if (truck && truck.day !== state.day) chooseDay(truck.day);
  update({ ...NOTHING_CHOSEN, truck });
}

/** Give up the narrowest choice. */
function stepBack() {
  if (state.site) update({ site: null });
  else if (state.truck || state.group) chooseTruck(null);
  else if (state.day !== null) chooseDay(null);
}

/** Open a site's popup, first giving up any choice that hides the site. */
function chooseSite(site) {
  const onChosenRound = site.visits.some((visit) => visit.truck === state.truck);
  if (state.truck && !onChosenRound) chooseTruck(null);
  if (state.day !== null && site.days && !site.days.includes(state.day)) chooseDay(null);
  update({ site, group: state.group?.has(site) ? state.group : null });
}
