"""The sites that an iteration will offer to the routes, and the order in which it does."""

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.state.links import is_served
from mprp_gis.solvers.search.state.random import below, uniform
from mprp_gis.solvers.search.state.records import Offer, Place
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel

_RANDOM, _LARGEST, _FARTHEST, _NEAREST, _NARROWEST, _RICHEST, _DEAREST = range(7)
_ORDERS = (_RANDOM,) * 4 + (_LARGEST,) * 2 + (_FARTHEST,) * 2 + (_NEAREST, _NARROWEST)
_OPTIONAL_ORDERS = (_RICHEST, _RICHEST, _DEAREST)


@inlined
def draw_order(s: Search) -> None:
    """Choose the order of this iteration's offers."""
    i = below(s, len(_ORDERS) + (len(_OPTIONAL_ORDERS) if s.facts.optional else 0))
    s.thread.order = _ORDERS[i] if i < len(_ORDERS) else _OPTIONAL_ORDERS[i - len(_ORDERS)]


@inlined
def _rank(s: Search, place: Place) -> float:
    order, rank = s.thread.order, uniform(s)
    if order == _LARGEST:
        rank = -place.quantity * (1 + 0.1 * rank)
    elif order == _FARTHEST:
        rank = -place.round_trip
    elif order == _NEAREST:
        rank = place.round_trip
    elif order == _NARROWEST and s.uses.windows:
        rank = place.closes - place.opens
    elif order == _RICHEST:
        rank = -place.quantity * place.price
    elif order == _DEAREST:
        rank = -place.price * (1 + 0.1 * rank)
    return rank


@inlined
def enqueue(s: Search, site: int) -> None:
    """Put a site among this iteration's offers. Do so before any of its visits is removed."""
    if not s.sites[site].on_offer:
        s.sites[site].on_offer = True
        entry = s.offers[s.thread.offers]
        entry.site, entry.was_served = site, is_served(s, site)
        entry.required, entry.rank = s.places[site].required, _rank(s, s.places[site])
        s.thread.offers += 1
        s.thread.value_on_offer += s.places[site].value


@inlined
def has_supply(s: Search, site: int) -> bool:
    """Tell whether a site of this thread's could give another vehicle anything."""
    if s.sites[site].district != s.thread.district:
        return False
    if not is_served(s, site):
        return True
    place = s.places[site]
    if place.whole or place.required:
        return False
    return rules.supply_left(s, site, place.closes, place.quantity) > s.facts.tolerance


@kernel
def enqueue_near(s: Search, site: int, wanted: int, chance: float) -> None:
    """Offer each of the `wanted` nearest sites with supply left, by chance."""
    for i in range(s.neighbours.shape[1]):
        if wanted <= 0:
            break
        other = s.neighbours[site, i]
        if has_supply(s, other):
            wanted -= 1
            if uniform(s) < chance:
                enqueue(s, other)


@inlined
def next_offer(s: Search, i: int) -> Offer:
    """Bring the first in order of the offers from the i-th on to that position, and return it."""
    first, required, lowest = i, s.offers[i].required, s.offers[i].rank
    for j in range(i + 1, s.thread.offers):
        entry = s.offers[j]
        if entry.required == required:  # No branch on the ranks, which no processor can predict.
            first, lowest = j if entry.rank < lowest else first, min(lowest, entry.rank)
        elif entry.required:
            first, required, lowest = j, True, entry.rank
    one, other = s.offers[i], s.offers[first]
    one.site, other.site = other.site, one.site
    one.was_served, other.was_served = other.was_served, one.was_served
    one.required, other.required = other.required, one.required
    one.rank, other.rank = other.rank, one.rank
    return one


@inlined
def clear_offers(s: Search) -> None:
    """Empty the offers for the next iteration."""
    for i in range(s.thread.offers):
        s.sites[s.offers[i].site].on_offer = False
    s.thread.offers, s.thread.value_on_offer = 0, 0.0
