"""Hand a trip, or a whole route, to another vehicle."""

from mprp_gis.solvers.search.moves.acceptance import draw_threshold
from mprp_gis.solvers.search.moves.recreate import conclude
from mprp_gis.solvers.search.moves.splicing import swap, swap_vehicles
from mprp_gis.solvers.search.moves.unloading import anchor_changed_tips
from mprp_gis.solvers.search.state.links import idle_route, random_visit, visit_of
from mprp_gis.solvers.search.state.random import below, uniform
from mprp_gis.solvers.search.state.records import END, NONE, START, TIP
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import kernel

# The shares of these moves that go to an idle vehicle, and that move one trip only.
_TO_IDLE, _ONE_TRIP = 0.3, 0.8
_VISITS_PER_OFFER = 16  # Recounting this many takes about as long as one offer.


@kernel
def _move_trip(s: Search, closing: int, r: int) -> bool:
    """Move a trip with its tip to a random slot in a vehicle's day, or trade it for one there."""
    slot, v, seen = s.routes[r].start, s.routes[r].end, 0
    while s.visits[v].kind != START:
        v, seen = s.visits[v].origin, seen + 1
        if below(s, seen) == 0:
            slot = v
    origin, last = s.visits[closing].origin, s.visits[s.visits[slot].next].trip
    if s.visits[last].kind == END or uniform(s) < 0.5:
        last = slot
    stays_put = (slot == origin) | (slot == closing) | (last == origin)
    if s.visits[closing].kind != TIP or stays_put:
        return False
    swap(s, origin, closing, slot, last)
    return True


@kernel
def reassign(s: Search, seed: int) -> int:
    """Give the trip or the whole route at a site to another vehicle. Return the effort."""
    v = visit_of(s, seed)
    if v == NONE:
        return 0
    r, closing, day = s.visits[v].route, s.visits[v].trip, s.routes[s.visits[v].route].day
    s.thread.only_day = day if s.uses.days else NONE
    other = random_visit(s)
    s.thread.only_day = NONE
    target = r if other == NONE else s.visits[other].route
    idle = idle_route(s, day * s.facts.kinds + below(s, s.facts.kinds))
    if idle != NONE and uniform(s) < _TO_IDLE:
        target = idle
    if s.facts.tips and uniform(s) < _ONE_TRIP:
        moved = _move_trip(s, closing, target)
    else:
        moved = s.routes[r].kind != s.routes[target].kind or (s.uses.changes and r != target)
        if moved:
            swap_vehicles(s, r, target)
    anchor_changed_tips(s)
    effort = s.thread.saved_visits // _VISITS_PER_OFFER
    conclude(s, moved, draw_threshold(s))
    return effort
