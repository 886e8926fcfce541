// What the reader has chosen to see. Each part of the page watches the choices that concern it.

const state = {
  truck: null, // Shown alone.
  pointed: null, // The truck whose row is under the pointer.
  site: null, // Has its popup open.
  reason: null, // Only the sites skipped for it are shown.
  time: null, // In seconds; null shows the whole day.
  showSkipped: true, // Required sites are shown in any case.
};
const watchers = [];

function watch(keys, react) {
  watchers.push({ keys, react });
}

function update(changes) {
  Object.assign(state, changes);
  for (const { keys, react } of watchers) if (keys.some((key) => key in changes)) react();
}

const chosenTrucks = () => (state.truck ? [state.truck] : plan.trucks);
const drawnTrucks = () => (state.reason ? [] : chosenTrucks());
const hasHappened = (time) => state.time === null || time <= state.time;
const chooseTruck = (truck) => update({ truck, pointed: null, reason: null, site: null });

/** Give up the narrowest choice. */
function stepBack() {
  if (state.site) update({ site: null });
  else if (state.truck || state.reason) chooseTruck(null);
}

/** Open a site's popup, first giving up any choice that hides the site. */
function chooseSite(site) {
  const onChosenRound = site.visits.some((visit) => visit.truck === state.truck);
  if (state.truck && !onChosenRound) chooseTruck(null);
  update({ site, reason: site.cause === state.reason ? state.reason : null });
}
