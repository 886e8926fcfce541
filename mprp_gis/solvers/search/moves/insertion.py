"""Offer one site to the routes around it, and serve it where that pays best."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.editing import link, remove, update
from mprp_gis.solvers.search.moves.neighbourhood import (
    add_far_routes,
    add_idle_vehicles,
    add_neighbours,
    weigh_anchors,
)
from mprp_gis.solvers.search.moves.unloading import insert_tip, may_pay_for_a_trip, weigh_new_trips
from mprp_gis.solvers.search.state.links import free_visit, is_served
from mprp_gis.solvers.search.state.records import NONE, START
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel

_ALL = 2**62


@inlined
def _put_on_offer(s: Search, site: int, forced: bool) -> bool:
    """Begin to look for a site's best insertion. Return False if it has nothing more to give."""
    best, place = s.insertion, s.places[site]
    best.cheapest = math.inf
    if free_visit(s, site) == NONE:
        return False
    best.number += 1
    best.site, best.after, best.need, best.left = site, NONE, place.need, place.quantity
    if not place.whole:
        best.left = rules.supply_left(s, site, place.closes, place.quantity)
    best.worth = s.thread.price_scale * max(place.price * best.left, place.price * best.need)
    best.claim = math.inf if place.required else place.price
    best.score = -math.inf if forced or place.required else 0.0
    return best.left >= best.need


@inlined
def _find_best_insertion(s: Search) -> None:
    shared = s.thread.anchors
    with_idle = add_idle_vehicles(s, shared)
    end = add_neighbours(s, with_idle)
    weigh_anchors(s, with_idle, end, s.tuning.near_legs)
    weigh_anchors(s, 0, with_idle, _ALL)
    if may_pay_for_a_trip(s):
        weigh_new_trips(s, 0, min(end, with_idle + 1), True)
    # Outside the annealing there is time to look farther for any site.
    is_cold = s.thread.temperature == 0
    if s.insertion.after == NONE and (s.places[s.insertion.site].required or is_cold):
        end = add_far_routes(s, shared)
        weigh_anchors(s, shared, end, _ALL)
        weigh_new_trips(s, shared, end, is_cold)


@kernel
def _insert_best(s: Search) -> int:
    best = s.insertion
    v, following = free_visit(s, best.site), s.visits[best.after].next
    link(s, v, best.after, best.amount)
    if best.tip == NONE:
        update(s, best.after, following, 1)
    else:
        insert_tip(s, best.tip, best.after if best.tip_first else v)
    return v


@kernel
def open_trip(s: Search, site: int) -> int:
    """Serve a site by a new trip, whatever that costs. Return its visit, or NONE."""
    if not _put_on_offer(s, site, True):
        return NONE
    end = add_idle_vehicles(s, s.thread.anchors)
    weigh_anchors(s, s.thread.anchors, end, _ALL)
    weigh_new_trips(s, 0, end, False)
    return NONE if s.insertion.after == NONE else _insert_best(s)


@inlined
def _is_room_freed(s: Search) -> bool:
    """Tell whether any trip that the ruin has touched has room for the site on offer."""
    for i in range(s.thread.anchors):
        visit = s.visits[s.anchors[i]]
        in_trip = visit.route != NONE and visit.kind != START
        if in_trip and rules.has_room(s, s.routes[visit.route], s.visits[visit.trip]):
            return True
    return False


@inlined
def is_done(s: Search, site: int) -> bool:
    """Tell whether a site is served as a required one must be."""
    return is_served(s, site) and rules.is_done(s, site)


@kernel
def offer(s: Search, site: int, anywhere: bool) -> None:
    """Serve a site as often as that pays. A required one is emptied, or else left alone.

    Unless it may go `anywhere`, it is passed over when the ruin has freed no room for it.
    """
    place = s.places[site]
    while not (place.required and is_done(s, site)) and _put_on_offer(s, site, False):
        if anywhere or _is_room_freed(s):
            _find_best_insertion(s)
        if s.insertion.after == NONE:
            break
        _insert_best(s)
    if place.required and not is_done(s, site):
        while is_served(s, site):
            remove(s, s.sites[site].end - 1)
