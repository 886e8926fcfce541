"""The passes over all sites that begin and end a search."""

import numpy as np

from mprp_gis.solvers.search import districts, rules, tasks
from mprp_gis.solvers.search.merit import merit_of
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.stops import mend

# A pass may try this many places far from the sites in all.
_FAR_PLACES = 20_000_000
_MOST_POLISHES = 10
_FULL = 0.75  # of the fleet's capacity


def complete(s: Search) -> None:
    """Serve the required sites that a plan lacks, and send idle vehicles out at random."""
    _prepare(s)
    tasks.run(s, tasks.SERVE_REQUIRED, 0, len(s.sites))
    s.thread.reach = s.tuning.reach
    if s.facts.optional:
        tasks.run(s, tasks.OPEN_TRIPS, 0, min(len(s.sites), 2 * len(s.routes)))


def adapt_to_first_plan(s: Search) -> None:
    """Set the rules' terms and how to misjudge prices, from what limits a first plan."""
    if rules.ask(s, "calibrate"):
        mend(s)  # The routes' sums are in the old terms.
    tuning, routes = s.tuning, s.routes
    if s.facts.tips:
        return
    room = np.minimum(routes["capacity"], routes["max_load"])
    if routes["stops"].all() and routes["load"].sum() > _FULL * room.sum():
        # Room is scarce, so a site must earn more than its detour to deserve it.
        tuning.fewest_hops_paid, tuning.most_hops_paid = 0.25, 3.0
        tuning.misjudge, tuning.spread = 0.9, 3
    elif s.uses.growth:
        # A far site may pay only once the whole route has shifted in time.
        tuning.fewest_hops_paid, tuning.highest_price, tuning.served_seed = 3.0, 4.0, 0.7


def polish(s: Search) -> None:
    """Add every site that can simply be added at a profit."""
    _prepare(s)
    for _ in range(_MOST_POLISHES):
        before = merit_of(s)
        tasks.run(s, tasks.ADD_WHAT_PAYS, 0, len(s.sites))
        if merit_of(s) <= before:
            break


def _prepare(s: Search) -> None:
    districts.unite(s)
    s.idle[:] = s.thread.temperature = 0
    s.thread.reach = _FAR_PLACES // len(s.sites)
