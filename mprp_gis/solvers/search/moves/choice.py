"""Note the best way so far to serve the site on offer."""

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.state.random import uniform
from mprp_gis.solvers.search.state.records import NONE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined


@inlined
def keep_if_best(s: Search, after: int, amount: float, value: float, cost: float) -> bool:
    """Make this the best way so far, if it is."""
    best, route = s.insertion, s.routes[s.visits[after].route]
    score = rules.insertion_score(s, route, amount, cost, s.thread.price_scale * value - cost)
    # Passing over a few good places at random lets the same ruin be mended in different ways.
    if score <= best.score or (s.thread.temperature > 0 and uniform(s) < s.tuning.blink):
        return False
    best.score, best.after, best.amount, best.tip = score, after, amount, NONE
    best.place, best.vehicle = best.trying, NONE
    return True
