"""Exchange whole stretches between routes."""

from mprp_gis.solvers.search.moves.editing import recount
from mprp_gis.solvers.search.state.journal import edit_route
from mprp_gis.solvers.search.state.links import join
from mprp_gis.solvers.search.state.records import NONE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import kernel


@kernel
def _splice(s: Search, before: int, first: int, last: int, behind: int) -> None:
    """Put a stretch between two visits of a route; `first` is NONE for an empty one."""
    route = edit_route(s, s.visits[before].route)
    if first != NONE:
        join(s, route, before, first)
        before = last
    join(s, route, before, behind)


@kernel
def swap(s: Search, a: int, a_last: int, b: int, b_last: int) -> None:
    """Exchange the stretches behind two visits. One that ends at that visit itself is empty."""
    one, other = s.visits[a].route, s.visits[b].route
    a_first = NONE if a == a_last else s.visits[a].next
    b_first = NONE if b == b_last else s.visits[b].next
    a_behind, b_behind = s.visits[a_last].next, s.visits[b_last].next
    _splice(s, a, b_first, b_last, a_behind)
    _splice(s, b, a_first, a_last, b_behind)
    recount(s, one)
    if other != one:
        recount(s, other)


@kernel
def swap_vehicles(s: Search, one: int, other: int) -> None:
    """Let two vehicles drive each other's route."""
    a, b = s.routes[one], s.routes[other]
    swap(s, a.start, s.visits[a.end].prev, b.start, s.visits[b.end].prev)
