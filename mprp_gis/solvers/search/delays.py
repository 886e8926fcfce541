"""Let a hot plan miss its windows for a fine, so that long routes can trade their stretches."""

import numpy as np

from mprp_gis.solvers.search.kernels.state import Search
from mprp_gis.solvers.search.stops import mend

_LEAST_ITERATIONS_A_STOP = 200
# Fines are in hops for being late by the time of one stop.
_FIRST_FINE, _LOWEST_FINE, _HIGHEST_FINE = 2.0, 0.2, 1e6
_FINE_STEP = 1.2


def are_of_use(s: Search, iterations: float) -> bool:
    """Tell whether a plan gains by delays. Ending them drops sites, so none may be required."""
    rules, stops = s.rules, s.routes["stops"]
    plain_windows = rules.stop_time and not (rules.breaks or rules.flexible)
    has_time = iterations >= _LEAST_ITERATIONS_A_STOP * stops.sum()
    all_optional = not s.places["required"][: len(s.calls)].any()
    long_routes = stops.sum() >= s.tuning.long_route * max(np.count_nonzero(stops), 1)
    return bool(plain_windows and has_time and all_optional and long_routes)


def allow(plans: list[Search]) -> None:
    """Allow delays, at a fine that keeps a steady share of the routes late."""
    rules, tuning = plans[0].rules, plans[0].tuning
    rules.grace = tuning.grace * rules.stop_time
    delays = np.concatenate([s.routes["delay"][s.routes["stops"] > 0] for s in plans])
    late_share = (delays > 1e-6 * rules.stop_time).sum() / max(len(delays), 1)
    unit = rules.hop / rules.stop_time
    fine = rules.delay_fine / unit or _FIRST_FINE
    fine *= _FINE_STEP ** (late_share / tuning.late_share - 1)
    rules.delay_fine = unit * np.clip(fine, _LOWEST_FINE, _HIGHEST_FINE)


def forbid(plans: list[Search]) -> None:
    """Make the windows strict again, and drop the visits that miss them."""
    rules = plans[0].rules
    if rules.grace:
        rules.grace = 0
        for s in plans:
            mend(s)
