"""Finish a recreated plan: drop what loses money, and settle what its changes left open."""

import math

from mprp_gis.solvers.search.kernels.journal import edit, edit_route, touched_route
from mprp_gis.solvers.search.kernels.links import cost_of, link, travel, unlink
from mprp_gis.solvers.search.kernels.loading import available, is_emptied, reload
from mprp_gis.solvers.search.kernels.state import NONE, SITE, TIP, Record, Search
from mprp_gis.solvers.search.kernels.times import in_time, serve
from mprp_gis.solvers.search.kernels.upkeep import recount, remove
from mprp_gis.support.compiling import inlined, kernel


@inlined
def _loses_money(s: Search, v: int) -> bool:
    visit = s.visits[v]
    left, place = s.visits[visit.prev], s.places[visit.place]
    leg, drive = travel(s, left.place, s.visits[visit.next].place)
    saved = cost_of(
        s.routes[visit.route],
        left.leg + visit.leg - leg,
        left.drive + place.service + visit.drive - drive,
    )
    return bool(saved > visit.amount * place.price or visit.amount < s.rules.dust)


@kernel
def drop_losers(s: Search) -> None:
    """Remove the visits of the optional sites on offer that cost more than they bring in."""
    for i in range(s.worker.offers):
        site = s.offers[i].site
        if not s.places[site].required:
            for v in range(s.calls[site].first, s.calls[site].end):
                if s.visits[v].route != NONE and _loses_money(s, v):
                    remove(s, v)


@inlined
def _cost_through(s: Search, left: Record, tip: int, right: Record) -> float:
    route = s.routes[left.route]
    leg_in, way_in = travel(s, left.place, tip)
    leg_out, way_out = travel(s, tip, right.place)
    if s.rules.timed:
        ready, rested = serve(s, route, tip, left.ready + way_in, left.rested + way_in)
        if not in_time(s, right, ready + way_out, rested + way_out):
            return math.inf
    return cost_of(route, leg_in + leg_out, way_in + s.places[tip].service + way_out)


@kernel
def choose_tip(s: Search, v: int) -> None:
    """Send a tip visit to the tip that is cheapest between its neighbours."""
    visit = s.visits[v]
    if visit.kind != TIP or visit.route == NONE:
        return
    left, right = s.visits[visit.prev], s.visits[visit.next]
    best, lowest = visit.place, _cost_through(s, left, visit.place, right)
    for tip in range(len(s.places) - s.rules.tips, len(s.places)):
        cost = _cost_through(s, left, tip, right)
        if cost < lowest:
            best, lowest = tip, cost
    if best != visit.place:
        unlink(s, v)
        edit(s, v).place = best
        link(s, v, visit.prev, 0.0)
        recount(s, visit.route)


@inlined
def _pass_on(s: Search, site: int, r: int) -> None:
    """Let the other vehicles at a site take what one has left there."""
    for v in range(s.calls[site].first, s.calls[site].end):
        visit = s.visits[v]
        if visit.route == NONE or visit.route == r:
            continue
        has_room = s.visits[visit.trip].amount < s.routes[visit.route].capacity - s.rules.dust
        if has_room and available(s, site, visit.time, v) > visit.amount + s.rules.dust:
            reload(s, visit.route)


@kernel
def share_out(s: Search) -> None:
    """Repair the flow around the changed routes, which may change more of them."""
    i = 0
    while i < s.worker.saved_routes:
        r = touched_route(s, i)
        v = s.visits[s.routes[r].start].next
        while v != s.routes[r].end:
            visit = s.visits[v]
            place = s.places[visit.place]
            if visit.kind == SITE and not place.required:
                _pass_on(s, visit.place, r)
            elif place.growth and not place.whole and not is_emptied(s, visit.place):
                edit_route(s, r).fault = v
            v = visit.next
        i += 1
