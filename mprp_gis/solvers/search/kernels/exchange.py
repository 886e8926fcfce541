"""Moves of long stretches, which small ruins cannot make one site at a time."""

import math

from mprp_gis.solvers.search.kernels.dice import below, uniform
from mprp_gis.solvers.search.kernels.journal import edit_route
from mprp_gis.solvers.search.kernels.links import cost_of, exceeds, join, travel
from mprp_gis.solvers.search.kernels.placing import least_up_to
from mprp_gis.solvers.search.kernels.state import END, NONE, SITE, START, TIP, Record, Search
from mprp_gis.solvers.search.kernels.times import fine_for_delay, in_time
from mprp_gis.solvers.search.kernels.upkeep import recount
from mprp_gis.support.compiling import inlined, kernel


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


@inlined
def _rejoining_cost(s: Search, left: Record, right: Record, timed: bool) -> float:
    """Return what it adds to go from one visit to another; infinite if that comes too late."""
    leg, drive = travel(s, left.place, right.place)
    cost = cost_of(s.routes[left.route], leg - left.leg, drive - left.drive)
    if timed and s.rules.grace:
        return cost + fine_for_delay(s, left, left.ready + drive - right.latest)
    if timed and not in_time(s, right, left.ready + drive, left.rested + drive):
        return math.inf
    return cost


@inlined
def _loads_fit(s: Search, a: int, b: int) -> bool:
    """Tell whether each of two trips can end as the other does."""
    one, other = s.visits[a], s.visits[b]
    a_head, b_head = least_up_to(s, a), least_up_to(s, b)
    a_tail = s.visits[s.visits[one.next].trip].least - a_head
    b_tail = s.visits[s.visits[other.next].trip].least - b_head
    overloaded = exceeds(a_head + b_tail, s.routes[one.route].capacity)
    return not (overloaded or exceeds(b_head + a_tail, s.routes[other.route].capacity))


@inlined
def _swap_tails(s: Search, a: int, b: int, budget: float) -> bool:
    """Let two trips end as the other did and, at times, their vehicles' days too."""
    one, other = s.visits[a], s.visits[b]
    whole_day = one.route != other.route and (not s.rules.tips or uniform(s) < 0.5)
    timed = s.rules.timed and whole_day
    cost = _rejoining_cost(s, one, s.visits[other.next], timed)
    cost += _rejoining_cost(s, other, s.visits[one.next], timed)
    if cost >= budget or not _loads_fit(s, a, b):
        return False
    a_end = s.routes[one.route].end if whole_day else s.visits[one.next].trip
    b_end = s.routes[other.route].end if whole_day else s.visits[other.next].trip
    swap(s, a, s.visits[a_end].prev, b, s.visits[b_end].prev)
    return True


@inlined
def _reversal_in_time(s: Search, a: int, b: int) -> bool:
    """Tell whether the stretch from behind `a` up to `b` keeps its windows the other way round."""
    here, clock, v = s.visits[a].place, s.visits[a].ready, b
    while v != a:
        place = s.places[s.visits[v].place]
        clock = max(clock + travel(s, here, s.visits[v].place)[1], place.opens)
        if clock > place.closes:
            return False
        here, clock, v = s.visits[v].place, clock + place.service, s.visits[v].prev
    behind = s.visits[s.visits[b].next]
    return bool(clock + travel(s, here, behind.place)[1] <= behind.latest)


@inlined
def _precedes(s: Search, a: int, b: int) -> bool:
    v = s.visits[a].next
    while v != b and s.visits[v].kind == SITE:
        v = s.visits[v].next
    return bool(v == b)


@inlined
def _reverse(s: Search, a: int, b: int, budget: float) -> bool:
    """Drive the stretch between two gaps of one trip the other way round."""
    one, other = s.visits[a], s.visits[b]
    leg, drive = travel(s, s.visits[one.next].place, s.visits[other.next].place)
    cost = cost_of(s.routes[one.route], leg - other.leg, drive - other.drive)
    if cost + _rejoining_cost(s, one, other, False) >= budget:
        return False
    if other.kind != SITE or not _precedes(s, a, b):
        a, b = b, a
    first, behind = s.visits[a].next, s.visits[b].next
    if first == b or (s.rules.timed and not _reversal_in_time(s, a, b)):
        return False
    route, last, v = edit_route(s, one.route), a, b
    while v != a:
        earlier = s.visits[v].prev
        join(s, route, last, v)
        last, v = v, earlier
    join(s, route, first, behind)
    recount(s, one.route)
    return True


@kernel
def reconnect(s: Search, a: int, b: int, budget: float) -> bool:
    """Cut the legs behind two visits and join them the other way, if that looks affordable."""
    one, other = s.visits[a], s.visits[b]
    if a == b or one.route == NONE or other.route == NONE:
        return False
    if s.visits[one.next].trip == s.visits[other.next].trip:
        return _reverse(s, a, b, budget)
    return _swap_tails(s, a, b, budget)


@kernel
def swap_vehicles(s: Search, one: int, other: int) -> None:
    """Let two vehicles drive each other's route."""
    a, b = s.routes[one], s.routes[other]
    swap(s, a.start, s.visits[a.end].prev, b.start, s.visits[b.end].prev)


@kernel
def move_trip(s: Search, closing: int, r: int) -> bool:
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
