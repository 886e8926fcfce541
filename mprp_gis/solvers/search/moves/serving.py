"""Offer one site to the routes, and give it all the visits that it needs or pays for."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.anchors import add_anchor, anchor_trip
from mprp_gis.solvers.search.moves.editing import remove
from mprp_gis.solvers.search.moves.insertion import find_best, insert, put_on_offer
from mprp_gis.solvers.search.moves.patterns import serve_on_best_days, serve_on_same_days
from mprp_gis.solvers.search.state.links import free_visit, is_served, random_visit
from mprp_gis.solvers.search.state.random import below, uniform
from mprp_gis.solvers.search.state.records import NONE, START, Offer
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def is_done(s: Search, site: int) -> bool:
    """Tell whether a site is served in full."""
    return is_served(s, site) and rules.is_done(s, site)


@inlined
def is_all_or_nothing(s: Search, site: int) -> bool:
    """Tell whether a site must be served in full, if at all."""
    return s.places[site].required or s.uses.days


@kernel
def _withdraw(s: Search, site: int) -> None:
    while is_served(s, site):
        remove(s, s.sites[site].end - 1)


@inlined
def _is_room_freed(s: Search) -> bool:
    """Tell whether any trip that the ruin has touched has room for the site on offer."""
    for i in range(s.thread.anchors):
        visit = s.visits[s.anchors[i]]
        in_trip = visit.route != NONE and visit.kind != START
        if in_trip and rules.has_room(s, s.routes[visit.route], s.visits[visit.trip]):
            return True
    return False


@kernel
def _add_visit(s: Search, site: int, anywhere: bool, must_open: bool) -> bool:
    if put_on_offer(s, site, must_open) and (anywhere or _is_room_freed(s)):
        find_best(s, math.nan, must_open)
    if s.insertion.after != NONE:
        insert(s, free_visit(s, site), s.insertion)
    return s.insertion.after != NONE


@inlined
def _offer_over_days(s: Search, site: int, was_served: bool) -> None:
    if was_served and s.thread.only_day != NONE:
        serve_on_same_days(s, site)
    if not is_done(s, site):
        _withdraw(s, site)
        serve_on_best_days(s, site, NONE)


@kernel
def offer(s: Search, entry: Offer, anywhere: bool) -> None:
    """Serve a site as often as that pays. A required one is emptied, or else left alone.

    Unless it may go `anywhere`, it is passed over when the ruin has freed no room for it.
    """
    site, required = entry.site, s.places[entry.site].required
    if s.uses.days:
        _offer_over_days(s, site, entry.was_served)
        return
    while not (required and is_done(s, site)) and _add_visit(s, site, anywhere, False):
        pass
    if required and not is_done(s, site):
        _withdraw(s, site)


@inlined
def _force_into_any_trip(s: Search, site: int) -> None:
    """Try a far site beside a random visit too, since it has no served neighbours to go by."""
    v = random_visit(s)
    if v != NONE and put_on_offer(s, site, True):
        add_anchor(s, v)
        find_best(s, math.nan, False)
        if s.insertion.after != NONE:
            insert(s, free_visit(s, site), s.insertion)


@inlined
def force_in(s: Search, site: int) -> None:
    """Serve a site whatever that costs, mostly by a new trip, and have other offers tried there."""
    v = free_visit(s, site)
    if s.uses.days:
        day = below(s, s.facts.days)
        serve_on_best_days(s, site, day)
        v += day
    elif s.facts.optional and uniform(s) < s.tuning.join_trip:
        _force_into_any_trip(s, site)
    else:
        _add_visit(s, site, True, True)
    if v != NONE and s.visits[v].route != NONE:
        anchor_trip(s, v, s.visits[v].trip)
