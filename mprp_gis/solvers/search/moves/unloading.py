"""Choose where trips end: add a call at a tip, drop one, or send one to another tip."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.anchors import add_anchor
from mprp_gis.solvers.search.moves.choice import keep_if_best
from mprp_gis.solvers.search.moves.detours import detour_cost
from mprp_gis.solvers.search.moves.editing import link, recount, unlink
from mprp_gis.solvers.search.state.journal import edit
from mprp_gis.solvers.search.state.links import free_tip_visit, least_up_to, trip_behind
from mprp_gis.solvers.search.state.random import uniform
from mprp_gis.solvers.search.state.records import END, NONE, SITE, TIP, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import cost_of, detour_through, detour_through_two
from mprp_gis.support.compiling import inlined, kernel


@kernel
def _weigh_with_tip(s: Search, after: int, tip_first: bool) -> None:
    """Try the site on offer behind a visit together with a tip, which starts one more trip."""
    insertion, left = s.insertion, s.visits[after]
    at, place, on_board = insertion.trying, s.places[insertion.trying], math.nan
    for tip in range(len(s.places) - s.facts.tips, len(s.places)):
        first, then = (tip, at) if tip_first else (at, tip)
        detour = detour_through_two(s, left, first, then)
        cost = detour_cost(s, detour)
        insertion.cheapest = min(insertion.cheapest, cost)
        if cost == math.inf or insertion.worth - cost <= insertion.score:
            continue
        if math.isnan(on_board):
            on_board = least_up_to(s, after)
            on_board = trip_behind(s, left).least - on_board if tip_first else on_board
        start_by = max(rules.latest_start(s, detour, math.inf), place.opens)
        most = rules.supply_left(s, at, start_by, insertion.left)
        room = rules.room(s, detour, on_board, math.inf)
        amount, fits = min(room, most), insertion.need <= min(room, most + s.facts.tolerance)
        if fits and keep_if_best(s, after, amount, amount * place.price, cost):
            insertion.tip, insertion.tip_first, insertion.room = tip, tip_first, room


@kernel
def weigh_new_trips(s: Search, first: int, end: int, cutting: bool) -> None:
    """Try the site on offer in a new trip at some anchors; if `cutting`, also amid a trip."""
    if not s.facts.tips or free_tip_visit(s) == NONE:
        return
    for i in range(first, end):
        v = s.anchors[i]
        visit = s.visits[v]
        if visit.route == NONE or s.routes[visit.route].day != s.insertion.day:
            continue
        if visit.kind != END and (cutting or visit.kind != SITE):
            _weigh_with_tip(s, v, False)
            if visit.kind == SITE:
                _weigh_with_tip(s, v, True)


@inlined
def may_pay_for_a_trip(s: Search) -> bool:
    """Tell whether the best way so far costs the site on offer more than a drive to a tip."""
    insertion = s.insertion
    return s.facts.tips > 0 and insertion.worth - insertion.score > s.places[insertion.site].to_tip


@inlined
def insert_tip(s: Search, tip: int, after: int) -> None:
    """Unload at a tip behind a visit."""
    v = free_tip_visit(s)
    edit(s, v).place = tip
    link(s, v, after, 0.0)
    recount(s, s.visits[v].route)


@kernel
def drop_needless_tips(s: Search) -> None:
    """Remove the tips of emptied trips, and at times one between two loads that fit together."""
    for i in range(s.thread.anchors if s.facts.tips else 0):
        tip = s.visits[s.anchors[i]]
        if tip.kind != TIP or tip.route == NONE:
            continue
        r, onward = tip.route, trip_behind(s, tip)
        fits = onward.kind == TIP and tip.least + onward.least <= s.routes[r].capacity
        if tip.stops == 0 or (fits and uniform(s) < s.tuning.merge_trips):
            unlink(s, s.anchors[i])
            recount(s, r)


@inlined
def _cost_through(s: Search, visit: Visit, tip: int) -> float:
    detour = detour_through(s, s.visits[visit.prev], tip, s.visits[visit.next])
    in_time = rules.keeps_times(s, detour)
    return cost_of(detour.route, detour.distance, detour.time) if in_time else math.inf


@kernel
def _choose_tip(s: Search, v: int) -> None:
    visit = s.visits[v]
    best, lowest = visit.place, _cost_through(s, visit, visit.place)
    for tip in range(len(s.places) - s.facts.tips, len(s.places)):
        cost = _cost_through(s, visit, tip)
        if cost < lowest:
            best, lowest = tip, cost
    if best != visit.place:
        unlink(s, v)
        visit.place = best
        link(s, v, visit.prev, 0.0)
        recount(s, visit.route)


@inlined
def choose_tips(s: Search) -> None:
    """Send each tip visit among the anchors to the tip that is cheapest between its neighbours."""
    for i in range(s.thread.anchors if s.facts.tips > 1 else 0):
        visit = s.visits[s.anchors[i]]
        if visit.kind == TIP and visit.route != NONE:
            _choose_tip(s, s.anchors[i])


@inlined
def anchor_changed_tips(s: Search) -> None:
    """Have every tip that this iteration has touched chosen afresh."""
    for i in range(s.thread.saved_visits if s.facts.tips else 0):
        if s.saved_indices[i] >= s.facts.first_tip_visit:
            add_anchor(s, s.saved_indices[i])
