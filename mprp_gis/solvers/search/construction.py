"""The passes over all sites that begin and end a search."""

from mprp_gis.solvers.search import districts
from mprp_gis.solvers.search.kernels import tasks
from mprp_gis.solvers.search.kernels.state import Search
from mprp_gis.solvers.search.team import merit_of

# A pass may try this many places far from the sites in all.
_FAR_PLACES = 20_000_000
_MOST_POLISHES = 10


def complete(s: Search) -> None:
    """Serve the required sites that a plan lacks, and send idle vehicles out at random."""
    _prepare(s)
    tasks.run(s, tasks.SERVE_REQUIRED, 0, len(s.calls))
    s.worker.reach = s.tuning.reach
    if s.rules.optional:
        tasks.run(s, tasks.OPEN_TRIPS, 0, min(len(s.calls), 2 * len(s.routes)))


def polish(s: Search) -> None:
    """Add every site that can simply be added at a profit."""
    _prepare(s)
    for _ in range(_MOST_POLISHES):
        before = merit_of(s)
        tasks.run(s, tasks.ADD_WHAT_PAYS, 0, len(s.calls))
        if merit_of(s) <= before:
            break


def _prepare(s: Search) -> None:
    districts.unite(s)
    s.idle[:] = s.worker.temperature = 0
    s.worker.reach = _FAR_PLACES // len(s.calls)
