"""Offer one site to the routes around it, and serve it where that pays best."""

import math

from mprp_gis.solvers.search.kernels.dice import below
from mprp_gis.solvers.search.kernels.journal import edit
from mprp_gis.solvers.search.kernels.links import (
    free_tip_visit,
    free_visit,
    idle_route,
    is_served,
    link,
)
from mprp_gis.solvers.search.kernels.loading import available, is_emptied
from mprp_gis.solvers.search.kernels.placing import weigh_with_tip
from mprp_gis.solvers.search.kernels.screening import add_neighbours, has_room, weigh_anchors
from mprp_gis.solvers.search.kernels.state import END, NONE, SITE, START, Search
from mprp_gis.solvers.search.kernels.upkeep import recount, remove, settle
from mprp_gis.support.compiling import inlined, kernel

_KINDS_TRIED = 4
_ALL = 2**62


@kernel
def _add_far_routes(s: Search, count: int) -> int:
    """Add whole routes to the first `count` anchors, as far as the worker's reach allows."""
    r, reach = below(s, len(s.routes)), s.worker.reach
    for _ in range(min(len(s.routes), reach)):
        route = s.routes[r]
        r = r + 1 if r + 1 < len(s.routes) else 0
        if route.district != s.worker.district or route.stops == 0:
            continue
        if not s.rules.tips and route.least + s.choice.need > route.capacity:
            continue
        v = s.visits[route.start].next
        while v != route.end:
            s.anchors[count] = v
            count, reach, v = count + 1, reach - 1, s.visits[v].next
        if reach <= 0:
            break
    return count


@inlined
def _add_idle_vehicles(s: Search, count: int) -> int:
    """Add one idle vehicle of each kind to the anchors, or of a few kinds if time is short."""
    kinds = len(s.idle)
    tried = min(kinds, _KINDS_TRIED) if s.worker.temperature > 0 else kinds
    first = below(s, kinds) if kinds > 1 else 0
    for kind in range(first, first + tried):
        r = idle_route(s, kind if kind < kinds else kind - kinds)
        if r != NONE:
            s.anchors[count] = s.routes[r].start
            count += 1
    return count


@kernel
def _weigh_new_trips(s: Search, first: int, end: int, cutting: bool) -> None:
    """Try the site on offer in a new trip at some anchors; if `cutting`, also amid a trip."""
    if not s.rules.tips or free_tip_visit(s) == NONE:
        return
    for i in range(first, end):
        v = s.anchors[i]
        visit = s.visits[v]
        if visit.route != NONE and visit.kind != END and (cutting or visit.kind != SITE):
            weigh_with_tip(s, v, False)
            weigh_with_tip(s, v, True)


@inlined
def _start_choice(s: Search, site: int, forced: bool) -> bool:
    """Put a site on offer. Return False if it has nothing more to give."""
    choice, place = s.choice, s.places[site]
    choice.cheapest = math.inf
    if free_visit(s, site) == NONE:
        return False
    choice.number += 1
    choice.site, choice.after = site, NONE
    choice.left = place.quantity if place.whole else available(s, site, place.closes, NONE)
    choice.need = place.initial if place.whole else s.rules.dust
    choice.worth = s.worker.price_scale * max(place.price * choice.left, place.price * choice.need)
    choice.claim = math.inf if place.required else place.price
    choice.score = -math.inf if forced or place.required else 0.0
    return bool(choice.left >= choice.need)


@inlined
def _choose_place(s: Search) -> None:
    shared = s.worker.anchors
    with_idle = _add_idle_vehicles(s, shared)
    end = add_neighbours(s, with_idle)
    weigh_anchors(s, with_idle, end, s.tuning.near_legs)
    weigh_anchors(s, 0, with_idle, _ALL)
    choice = s.choice
    if s.rules.tips and choice.worth - choice.score > s.places[choice.site].to_tip:
        _weigh_new_trips(s, 0, min(end, with_idle + 1), True)
    # Outside the annealing there is time to look farther for any site.
    if choice.after == NONE and (s.places[choice.site].required or s.worker.temperature == 0):
        end = _add_far_routes(s, shared)
        weigh_anchors(s, shared, end, _ALL)
        _weigh_new_trips(s, shared, end, s.worker.temperature == 0)


@kernel
def _insert_choice(s: Search) -> int:
    choice = s.choice
    v, following = free_visit(s, choice.site), s.visits[choice.after].next
    link(s, v, choice.after, choice.amount)
    if choice.tip == NONE:
        settle(s, choice.after, following, 1)
    else:
        tip = free_tip_visit(s)
        edit(s, tip).place = choice.tip
        link(s, tip, choice.after if choice.tip_first else v, 0.0)
        recount(s, s.visits[v].route)
    return v


@kernel
def open_trip(s: Search, site: int) -> int:
    """Serve a site by a new trip, whatever that costs. Return its visit, or NONE."""
    if not _start_choice(s, site, True):
        return NONE
    end = _add_idle_vehicles(s, s.worker.anchors)
    weigh_anchors(s, s.worker.anchors, end, _ALL)
    _weigh_new_trips(s, 0, end, False)
    return NONE if s.choice.after == NONE else _insert_choice(s)


@inlined
def _is_room_freed(s: Search) -> bool:
    """Tell whether any trip that the ruin has touched has room for the site on offer."""
    for i in range(s.worker.anchors):
        visit = s.visits[s.anchors[i]]
        in_trip = visit.route != NONE and visit.kind != START
        if in_trip and has_room(s, s.visits[visit.trip], s.routes[visit.route].capacity):
            return True
    return False


@inlined
def is_done(s: Search, site: int) -> bool:
    """Tell whether a site is served as a required one must be."""
    return is_served(s, site) if s.places[site].whole else is_emptied(s, site)


@kernel
def offer(s: Search, site: int, anywhere: bool) -> None:
    """Serve a site as often as that pays. A required one is emptied, or else left alone.

    Unless it may go `anywhere`, it is passed over when the ruin has freed no room for it.
    """
    place = s.places[site]
    while not (place.required and is_done(s, site)) and _start_choice(s, site, False):
        if anywhere or _is_room_freed(s):
            _choose_place(s)
        if s.choice.after == NONE:
            break
        _insert_choice(s)
    if place.required and not is_done(s, site):
        while is_served(s, site):
            remove(s, s.calls[site].end - 1)
