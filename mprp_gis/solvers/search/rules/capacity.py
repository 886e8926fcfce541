"""A trip carries no more than its vehicle holds."""

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.state.links import least_up_to, trip_behind
from mprp_gis.solvers.search.state.records import NONE, Route, Visit
from mprp_gis.solvers.search.state.rounding import exceeds
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import Detour
from mprp_gis.support.compiling import inlined


def is_used(s: Search, problem: Problem) -> bool:
    """Every vehicle has a capacity."""
    return True


@inlined
def has_room(s: Search, route: Route, trip: Visit) -> bool:
    """Tell whether a trip can take the least that the site on offer gives."""
    return (trip.least + s.insertion.need <= route.capacity) | s.thread.may_resize


@inlined
def room(s: Search, detour: Detour, on_board: float, most: float) -> float:
    """Return what still fits."""
    return min(most, detour.route.capacity - on_board)


@inlined
def tails_fit(s: Search, a: int, b: int) -> bool:
    """Tell whether each of two trips can end as the other does."""
    one, other = s.visits[a], s.visits[b]
    a_head, b_head = least_up_to(s, a), least_up_to(s, b)
    a_tail, b_tail = trip_behind(s, one).least - a_head, trip_behind(s, other).least - b_head
    overloaded = exceeds(a_head + b_tail, s.routes[one.route].capacity)
    return not (overloaded or exceeds(b_head + a_tail, s.routes[other.route].capacity))


@inlined
def first_fault(s: Search, route: Route, fault: int) -> int:
    """Find the first trip that is overloaded. Amounts that can change are checked as they do."""
    if fault != NONE or s.uses.amounts:
        return fault
    v = route.start
    while v != route.end:
        v = s.visits[s.visits[v].next].trip
        if exceeds(s.visits[v].amount, route.capacity):
            return v
    return NONE
