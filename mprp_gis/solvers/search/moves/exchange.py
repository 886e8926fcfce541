"""2-opt and 2-opt*: moves of long stretches, which small ruins cannot make one site at a time."""

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.acceptance import draw_threshold
from mprp_gis.solvers.search.moves.editing import recount
from mprp_gis.solvers.search.moves.recreate import conclude
from mprp_gis.solvers.search.moves.splicing import swap
from mprp_gis.solvers.search.state.journal import edit, edit_route
from mprp_gis.solvers.search.state.links import join, visit_of
from mprp_gis.solvers.search.state.random import uniform
from mprp_gis.solvers.search.state.records import NONE, SITE, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import cost_of, travel
from mprp_gis.support.compiling import inlined, kernel

_ONE_WAY = 10  # hops; later legs of a stretch seldom win back more


@inlined
def _rejoining_cost(s: Search, left: Visit, right: Visit, timed: bool) -> float:
    """Return what it adds to go from one visit to another; infinite if that comes too late."""
    leg, drive = travel(s, left.place, right.place)
    cost = cost_of(s.routes[left.route], leg - left.leg, drive - left.drive)
    return cost + rules.joining_cost(s, left, right, drive) if timed else cost


@inlined
def _swap_tails(s: Search, a: int, b: int, budget: float) -> bool:
    """Let two trips end as the other did and, at times, their vehicles' days too."""
    one, other = s.visits[a], s.visits[b]
    whole_day = one.route != other.route and (not s.facts.tips or uniform(s) < 0.5)
    cost = _rejoining_cost(s, one, s.visits[other.next], whole_day)
    cost += _rejoining_cost(s, other, s.visits[one.next], whole_day)
    if cost >= budget or not rules.tails_fit(s, a, b):
        return False
    a_end = s.routes[one.route].end if whole_day else s.visits[one.next].trip
    b_end = s.routes[other.route].end if whole_day else s.visits[other.next].trip
    swap(s, a, s.visits[a_end].prev, b, s.visits[b_end].prev)
    return True


@inlined
def _precedes(s: Search, a: int, b: int) -> bool:
    v = s.visits[a].next
    while v != b and s.visits[v].kind == SITE:
        v = s.visits[v].next
    return v == b


@inlined
def _reversal_cost(s: Search, before: Visit, last: Visit) -> float:
    """Estimate a reversal by the two legs that it replaces."""
    first, behind = s.visits[before.next], s.visits[last.next]
    leg_in, way_in = travel(s, before.place, s.places[last.place].opposite)
    leg_out, way_out = travel(s, s.places[first.place].opposite, behind.place)
    distance = leg_in + leg_out - before.leg - last.leg
    return cost_of(s.routes[before.route], distance, way_in + way_out - before.drive - last.drive)


@inlined
def _is_one_way(s: Search, a: int, b: int, budget: float) -> bool:
    """Tell whether the legs within a stretch cost so much more backwards that it cannot pay."""
    route, v = s.routes[s.visits[a].route], s.visits[a].next
    extra, hopeless = _reversal_cost(s, s.visits[a], s.visits[b]), budget + _ONE_WAY * s.facts.hop
    while v != b and extra < hopeless:
        here, there = s.visits[v], s.visits[s.visits[v].next]
        leg, drive = travel(s, s.places[there.place].opposite, s.places[here.place].opposite)
        extra, v = extra + cost_of(route, leg - here.leg, drive - here.drive), here.next
    return extra >= hopeless


@inlined
def _reverse(s: Search, a: int, b: int, budget: float) -> bool:
    """Drive the stretch between two gaps of one trip the other way round."""
    one, other = s.visits[a], s.visits[b]
    # Which of the two comes first takes long to find out, and matters only if stops can turn.
    cost = _reversal_cost(s, one, other)
    if min(cost, _reversal_cost(s, other, one) if s.facts.turnable else cost) >= budget:
        return False
    if other.kind != SITE or not _precedes(s, a, b):
        a, b = b, a
    first, behind = s.visits[a].next, s.visits[b].next
    if (first == b and not s.facts.turnable) or not rules.may_reverse(s, a, b):
        return False
    if (s.facts.tabled or s.facts.on_paths) and _is_one_way(s, a, b, budget):
        return False
    route, last, v = edit_route(s, one.route), a, b
    while v != a:
        earlier = s.visits[v].prev
        edit(s, v).place = s.places[s.visits[v].place].opposite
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
def two_opt(s: Search, seed: int) -> None:
    """Try to lead from a site to a near one, by exchanging tails or by reversing a stretch."""
    a = visit_of(s, seed)
    if a == NONE or s.neighbours.shape[1] == 0:
        return
    threshold = draw_threshold(s)
    for _ in range(s.tuning.cross_tries):
        b = visit_of(s, s.neighbours[seed, int(uniform(s) ** 3 * s.neighbours.shape[1])])
        if b == NONE:
            continue
        one, other = a, b
        if s.visits[a].trip != s.visits[b].trip:
            other = s.visits[b].prev
        elif uniform(s) < 0.5:
            one, other = s.visits[a].prev, s.visits[b].prev
        if reconnect(s, one, other, -threshold):
            conclude(s, True, threshold)
            return
