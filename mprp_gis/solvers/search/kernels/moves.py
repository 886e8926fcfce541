"""The kinds of iteration that the annealing draws from."""

import math

from mprp_gis.solvers.search.kernels.dice import below, uniform
from mprp_gis.solvers.search.kernels.exchange import move_trip, reconnect, swap_vehicles
from mprp_gis.solvers.search.kernels.insertion import open_trip
from mprp_gis.solvers.search.kernels.links import idle_route, is_served
from mprp_gis.solvers.search.kernels.offers import draw_order, enqueue, enqueue_near, has_supply
from mprp_gis.solvers.search.kernels.recreate import conclude, draw_prices, recreate
from mprp_gis.solvers.search.kernels.ruin import (
    ANCHORS_PER_TRIP,
    GAP,
    add_anchor,
    anchor_trip,
    drop_needless_tips,
    remove_other_calls,
    remove_strings,
    remove_trip,
)
from mprp_gis.solvers.search.kernels.state import NONE, Search
from mprp_gis.support.compiling import inlined, kernel

_TRIES = 32
# Of the moves between vehicles, the shares that go to an idle one, and that move one trip only.
_TO_IDLE, _ONE_TRIP = 0.3, 0.8
_VISITS_PER_OFFER = 16  # Recounting this many takes about as long as one offer.


@inlined
def _threshold(s: Search) -> float:
    """Draw the gain, below 0, that an iteration must beat."""
    return float(s.worker.temperature * math.log(uniform(s)))


@inlined
def _visit_of(s: Search, site: int) -> int:
    """Return a visit of a site if it is served in this worker's district, else NONE."""
    if s.calls[site].district == s.worker.district and is_served(s, site):
        return int(s.calls[site].end - 1)
    return NONE


@kernel
def _random_visit(s: Search) -> int:
    for _ in range(_TRIES):
        v = _visit_of(s, below(s, len(s.calls)))
        if v != NONE:
            return v
    return NONE


@inlined
def _anchor_random_trip(s: Search) -> None:
    """Add the ends of a trip from anywhere: its long legs pass sites that it is not near."""
    v = _random_visit(s)
    if v != NONE:
        closing = s.visits[v].trip
        add_anchor(s, s.visits[closing].origin)
        add_anchor(s, closing)


@inlined
def _reconnect_gaps(s: Search) -> None:
    """Exchange tails at two gaps of the ruin, where there is slack for it."""
    trips = s.worker.anchors // ANCHORS_PER_TRIP
    if trips > 1 and uniform(s) < s.tuning.cross_gaps:
        a = s.anchors[ANCHORS_PER_TRIP * below(s, trips - 1) + GAP]
        b = s.anchors[ANCHORS_PER_TRIP * (trips - 1) + GAP]
        reconnect(s, a, b, s.tuning.cross_budget * s.rules.hop)


@kernel
def _offer_surroundings(s: Search, seed: int) -> None:
    """Finish a ruin, and add the unserved sites near it to the offers."""
    if s.rules.tips:
        drop_needless_tips(s)
    if s.rules.split:
        remove_other_calls(s)
    _anchor_random_trip(s)
    if has_supply(s, seed):
        enqueue(s, seed)
    if s.rules.optional or s.worker.missed:
        removed = s.worker.offers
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
    _offer_surroundings(s, seed)
    threshold = _threshold(s)
    conclude(s, recreate(s, threshold, False), threshold)


@inlined
def _close_short_trip(s: Search, seed: int) -> None:
    """Remove the trip at a site, or a shorter one from elsewhere."""
    v, other = _visit_of(s, seed), _random_visit(s)
    if v == NONE:
        v = other
    if v != NONE:
        closing = s.visits[v].trip
        if other != NONE and s.visits[s.visits[other].trip].stops < s.visits[closing].stops:
            closing = s.visits[other].trip
        remove_trip(s, closing)


@kernel
def open_or_close(s: Search, seed: int, closes: bool, opens: bool) -> int:
    """Remove a whole trip, or start one at a site and let it grow, or both. Return the effort."""
    draw_order(s)
    draw_prices(s)
    if closes:
        _close_short_trip(s, seed)
    if opens and s.worker.temperature > 0:
        remove_strings(s, seed)
    _offer_surroundings(s, seed)
    if opens and has_supply(s, seed):
        v = open_trip(s, seed)
        if v != NONE:
            anchor_trip(s, v, s.visits[v].trip)
    threshold = _threshold(s)
    finished = recreate(s, threshold, opens)
    effort: int = s.worker.offers
    conclude(s, finished, threshold)
    return effort


@kernel
def cross_legs(s: Search, seed: int) -> None:
    """Try to lead from a site to a near one, by exchanging tails or by reversing a stretch."""
    a = _visit_of(s, seed)
    if a == NONE or s.neighbours.shape[1] == 0:
        return
    threshold = _threshold(s)
    for _ in range(s.tuning.cross_tries):
        b = _visit_of(s, s.neighbours[seed, int(uniform(s) ** 3 * s.neighbours.shape[1])])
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


@kernel
def reassign(s: Search, seed: int) -> int:
    """Give the trip or the whole route at a site to another vehicle. Return the effort."""
    v, other = _visit_of(s, seed), _random_visit(s)
    if v == NONE or other == NONE:
        return 0
    r, target, closing = s.visits[v].route, s.visits[other].route, s.visits[v].trip
    idle = idle_route(s, below(s, len(s.idle)))
    if idle != NONE and uniform(s) < _TO_IDLE:
        target = idle
    if s.rules.tips and uniform(s) < _ONE_TRIP:
        moved = move_trip(s, closing, target)
    else:
        moved = s.routes[r].kind != s.routes[target].kind
        if moved:
            swap_vehicles(s, r, target)
    if s.rules.tips:
        # As anchors, the tips on both routes are chosen afresh.
        for i in range(s.worker.saved_visits):
            if s.saved_indices[i] >= s.rules.first_tip_visit:
                add_anchor(s, s.saved_indices[i])
    effort: int = s.worker.saved_visits // _VISITS_PER_OFFER
    conclude(s, moved, _threshold(s))
    return effort
