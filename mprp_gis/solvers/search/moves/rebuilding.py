"""Ruin and recreate: around a site, or by opening and closing whole trips."""

from mprp_gis.solvers.search.moves.acceptance import draw_threshold
from mprp_gis.solvers.search.moves.anchors import ANCHORS_PER_TRIP, GAP, add_anchor
from mprp_gis.solvers.search.moves.exchange import reconnect
from mprp_gis.solvers.search.moves.large_ruins import absorb_neighbours, remove_stretch, remove_trip
from mprp_gis.solvers.search.moves.offers import draw_order, enqueue, enqueue_near, has_supply
from mprp_gis.solvers.search.moves.recreate import conclude, draw_prices, recreate
from mprp_gis.solvers.search.moves.resizing import shrink_vehicles
from mprp_gis.solvers.search.moves.ruin import remove_other_visits, remove_strings
from mprp_gis.solvers.search.moves.serving import force_in
from mprp_gis.solvers.search.moves.unloading import drop_needless_tips
from mprp_gis.solvers.search.state.links import random_visit, visit_of
from mprp_gis.solvers.search.state.random import below, uniform
from mprp_gis.solvers.search.state.records import NONE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel


@inlined
def _anchor_random_trip(s: Search) -> None:
    """Add the ends of a trip from anywhere: its long legs pass sites that it is not near."""
    v = random_visit(s)
    if v != NONE:
        closing = s.visits[v].trip
        add_anchor(s, s.visits[closing].origin)
        add_anchor(s, closing)


@inlined
def _reconnect_gaps(s: Search) -> None:
    """Exchange tails at two gaps of the ruin, where there is slack for it."""
    trips = s.thread.anchors // ANCHORS_PER_TRIP
    if trips > 1 and uniform(s) < s.tuning.cross_gaps:
        a = s.anchors[ANCHORS_PER_TRIP * below(s, trips - 1) + GAP]
        b = s.anchors[ANCHORS_PER_TRIP * (trips - 1) + GAP]
        reconnect(s, a, b, s.tuning.cross_budget * s.facts.hop)


@inlined
def _draw_resizing(s: Search) -> None:
    s.thread.may_resize = s.facts.resizable and uniform(s) < s.tuning.resize
    if s.thread.may_resize:
        shrink_vehicles(s)


@kernel
def _offer_surroundings(s: Search, seed: int) -> None:
    """Finish a ruin, and add the unserved sites near it to the offers."""
    drop_needless_tips(s)
    if s.facts.several_visits and s.thread.only_day == NONE:
        remove_other_visits(s)
    _anchor_random_trip(s)
    if has_supply(s, seed):
        enqueue(s, seed)
    if s.facts.optional or s.thread.missed:
        removed = s.thread.offers
        enqueue_near(s, seed, s.tuning.near_offers, s.tuning.offer_chance)
        if removed:
            other = s.offers[below(s, removed)].site
            enqueue_near(s, other, s.tuning.near_offers, s.tuning.offer_chance)


@kernel
def ruin_and_recreate(s: Search, seed: int) -> None:
    """Rebuild the routes around a site."""
    draw_order(s)
    draw_prices(s)
    remove_strings(s, seed)
    _reconnect_gaps(s)
    _draw_resizing(s)
    _offer_surroundings(s, seed)
    threshold = draw_threshold(s)
    conclude(s, recreate(s, threshold, False), threshold)


@inlined
def _close_short_trip(s: Search, seed: int) -> None:
    """Remove the trip at a site, or a shorter one from elsewhere."""
    v, other = visit_of(s, seed), random_visit(s)
    if v == NONE:
        v = other
    if v != NONE:
        closing = s.visits[v].trip
        if other != NONE and s.visits[s.visits[other].trip].stops < s.visits[closing].stops:
            closing = s.visits[other].trip
        remove_trip(s, closing)


@inlined
def _close(s: Search, seed: int) -> None:
    """Remove a trip, a long stretch of one, or those that a larger vehicle could take as well."""
    v = visit_of(s, seed)
    if v != NONE and s.facts.resizable and uniform(s) < s.tuning.absorb:
        absorb_neighbours(s, v)
        return
    if v != NONE and uniform(s) < s.tuning.close_stretch:
        remove_stretch(s, v)
    else:
        _close_short_trip(s, seed)
    _draw_resizing(s)


@kernel
def open_or_close(s: Search, seed: int, closes: bool, opens: bool) -> int:
    """Remove many sites, or force one in and let its trip grow, or both. Return the effort."""
    draw_order(s)
    draw_prices(s)
    if opens and s.facts.optional and uniform(s) < s.tuning.gamble:
        s.thread.price_scale = s.tuning.wildest_price ** uniform(s)
    if closes:
        _close(s, seed)
    if opens and s.thread.temperature > 0:
        remove_strings(s, seed)
    _offer_surroundings(s, seed)
    if opens and has_supply(s, seed):
        force_in(s, seed)
    threshold = draw_threshold(s)
    finished = recreate(s, threshold, opens)
    effort = s.thread.offers
    conclude(s, finished, threshold)
    return effort
