"""Take out more than strings: a trip, the stretch through a village, or a route's neighbours."""

from mprp_gis.solvers.search.moves.anchors import anchor_trip
from mprp_gis.solvers.search.moves.resizing import hand_over
from mprp_gis.solvers.search.moves.ruin import remove_run
from mprp_gis.solvers.search.state.links import idle_route, site_of, visit_of
from mprp_gis.solvers.search.state.random import below, uniform
from mprp_gis.solvers.search.state.records import NONE, SITE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel

_LONGEST_REACH = 300  # visits to either side
_OVERFILL = 1.3  # What does not fit may find room in the routes around.


@kernel
def remove_trip(s: Search, closing: int) -> None:
    """Remove all sites of a trip."""
    origin = s.visits[closing].origin
    remove_run(s, origin, s.visits[closing].stops)
    anchor_trip(s, origin, closing)


@inlined
def _longest_leg(s: Search, v: int, reach: int, onward: bool) -> tuple[int, int]:
    """Follow a trip from the leg behind a visit. Return where the longest starts, and how far."""
    longest, distance = v, 0
    for steps in range(1, reach):
        if s.visits[s.visits[v].next if onward else v].kind != SITE:
            break
        v = s.visits[v].next if onward else s.visits[v].prev
        if s.visits[v].leg > s.visits[longest].leg:
            longest, distance = v, steps
    return longest, distance


@kernel
def remove_stretch(s: Search, v: int) -> None:
    """Remove the sites around a visit from one long leg to the next. They may pay only together."""
    closing = s.visits[v].trip
    reach = 1 + int(min(2 * s.visits[closing].stops, _LONGEST_REACH) ** uniform(s))
    before, earlier = _longest_leg(s, s.visits[v].prev, reach, False)
    remove_run(s, before, earlier + 1 + _longest_leg(s, v, reach, True)[1])
    anchor_trip(s, before, closing)


@kernel
def absorb_neighbours(s: Search, v: int) -> None:
    """Give a visit's route to a larger vehicle, and remove near trips until they would fill it."""
    r, site = s.visits[v].route, site_of(s, s.visits[v])
    larger = idle_route(s, below(s, s.facts.kinds))
    if larger == NONE or s.routes[larger].capacity <= s.routes[r].capacity:
        return
    hand_over(s, r, larger)
    anchor_trip(s, v, s.visits[v].trip)
    room = s.routes[larger].capacity - s.routes[larger].load
    for i in range(s.neighbours.shape[1]):
        other = visit_of(s, s.neighbours[site, i])
        is_other = other != NONE and s.visits[other].route != larger
        if is_other and s.routes[s.visits[other].route].load <= _OVERFILL * room:
            room -= s.routes[s.visits[other].route].load
            remove_trip(s, s.visits[other].trip)
