"""Let a hot plan miss its windows for a fine, so that long routes can trade their stretches."""

import numpy as np

from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.stops import mend

_LEAST_ITERATIONS_A_STOP = 200
# Fines are in hops for being late by the time of one stop.
_FIRST_FINE, _LOWEST_FINE, _HIGHEST_FINE = 2.0, 0.2, 1e6
_FINE_STEP = 1.2


def are_of_use(s: Search, iterations: float) -> bool:
    """Tell whether a plan gains by delays. Ending them drops sites, so none may be required."""
    uses, stops = s.uses, s.routes["stops"]
    plain_windows = (
        uses.windows
        and s.facts.stop_time
        and not (uses.breaks or uses.amounts or uses.duration or uses.days)
    )
    has_time = iterations >= _LEAST_ITERATIONS_A_STOP * stops.sum()
    all_optional = not s.places["required"][: len(s.sites)].any()
    long_routes = stops.sum() >= s.tuning.long_route * max(int((stops > 0).sum()), 1)
    return bool(plain_windows and has_time and all_optional and long_routes)


def allow(plans: list[Search]) -> None:
    """Allow delays, at a fine that keeps a steady share of the routes late."""
    facts, tuning = plans[0].facts, plans[0].tuning
    facts.allowed_delay = tuning.allowed_delay * facts.stop_time
    delays = np.concatenate([s.routes["delay"][s.routes["stops"] > 0] for s in plans])
    late_share = (delays > 1e-6 * facts.stop_time).sum() / max(len(delays), 1)
    unit = facts.hop / facts.stop_time
    fine = facts.delay_fine / unit or _FIRST_FINE
    fine *= _FINE_STEP ** (late_share / tuning.late_share - 1)
    facts.delay_fine = unit * np.clip(fine, _LOWEST_FINE, _HIGHEST_FINE)


def forbid(plans: list[Search]) -> None:
    """Make the windows strict again, and drop the visits that miss them."""
    facts = plans[0].facts
    if facts.allowed_delay:
        facts.allowed_delay = 0
        for s in plans:
            mend(s)
