"""Find the best way to put one visit into the routes around its site, and put it there."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.editing import link, update
from mprp_gis.solvers.search.moves.neighbourhood import (
    add_far_routes,
    add_idle_vehicles,
    add_neighbours,
    weigh_anchors,
)
from mprp_gis.solvers.search.moves.resizing import hand_over
from mprp_gis.solvers.search.moves.unloading import insert_tip, may_pay_for_a_trip, weigh_new_trips
from mprp_gis.solvers.search.state.journal import edit
from mprp_gis.solvers.search.state.links import free_visit
from mprp_gis.solvers.search.state.records import NONE, Insertion
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel

_ALL = 2**62


@inlined
def _try_place(s: Search, at: int, amount: float) -> bool:
    """Turn to one of the site's places. Unless the amount is NaN, a visit takes just that much."""
    best, place = s.insertion, s.places[at]
    best.number += 1
    best.trying, best.need, best.left = at, place.need, place.quantity
    if amount >= 0:
        best.need = best.left = amount
    elif not place.whole:
        best.left = rules.supply_left(s, at, place.closes, place.quantity)
    best.worth = s.thread.price_scale * max(place.price * best.left, place.price * best.need)
    return best.left >= best.need


@kernel
def _weigh_places(s: Search, amount: float, with_idle: int, end: int, must_open: bool) -> None:
    """Try each place of the site beside the anchors, the idle vehicles and the neighbours."""
    at = s.insertion.site
    while at != NONE:
        if not _try_place(s, at, amount):
            pass
        elif must_open:
            weigh_anchors(s, s.thread.anchors, with_idle, _ALL)
            weigh_new_trips(s, 0, with_idle, False)
        else:
            weigh_anchors(s, with_idle, end, s.tuning.near_legs)
            weigh_anchors(s, 0, with_idle, _ALL)
            if may_pay_for_a_trip(s):
                weigh_new_trips(s, 0, min(end, with_idle + 1), True)
        at = s.places[at].alternative


@kernel
def _weigh_far_routes(s: Search, amount: float) -> None:
    shared, at = s.thread.anchors, s.insertion.site
    end = add_far_routes(s, shared)
    while at != NONE:
        if _try_place(s, at, amount):
            weigh_anchors(s, shared, end, _ALL)
            weigh_new_trips(s, shared, end, s.thread.temperature == 0)
        at = s.places[at].alternative


@inlined
def put_on_offer(s: Search, site: int, forced: bool) -> bool:
    """Begin to look for a site's best insertion. Return False if it has nothing more to give."""
    best, place = s.insertion, s.places[site]
    best.site, best.after, best.cheapest = site, NONE, math.inf
    if free_visit(s, site) == NONE:
        return False
    best.claim = math.inf if place.required else place.price
    best.score = -math.inf if forced or place.required else 0.0
    return _try_place(s, site, math.nan)


@inlined
def find_best(s: Search, amount: float, must_open: bool) -> None:
    """Find the best insertion of the site on offer; if it `must_open`, among new trips only."""
    with_idle = add_idle_vehicles(s, s.thread.anchors)
    end = with_idle if must_open else add_neighbours(s, with_idle)
    _weigh_places(s, amount, with_idle, end, must_open)
    # Outside the annealing there is time to look farther for any site.
    is_urgent = s.places[s.insertion.site].required or s.thread.temperature == 0
    if s.insertion.after == NONE and is_urgent and not must_open:
        _weigh_far_routes(s, amount)


@kernel
def find_on_day(s: Search, site: int, day: int, amount: float, must_open: bool) -> None:
    """Find the best insertion of an amount on one day, whether or not it pays."""
    put_on_offer(s, site, True)
    s.insertion.day = day
    find_best(s, amount, must_open)


@kernel
def insert(s: Search, v: int, way: Insertion) -> None:
    """Put a free visit into a route, in a way that was found."""
    after, r = way.after, s.visits[way.after].route
    if way.vehicle != NONE:
        hand_over(s, r, way.vehicle)
        after = s.routes[way.vehicle].start if after == s.routes[r].start else after
    following = s.visits[after].next
    edit(s, v).place = way.place
    link(s, v, after, way.amount)
    if way.tip == NONE:
        update(s, after, following, 1)
    else:
        insert_tip(s, way.tip, after if way.tip_first else v)
