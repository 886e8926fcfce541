"""Offer the ruined and the unserved sites to the routes, and keep or undo the outcome."""

import math

from mprp_gis.solvers.search import rules
from mprp_gis.solvers.search.moves.acceptance import accept, gain, is_feasible
from mprp_gis.solvers.search.moves.editing import remove
from mprp_gis.solvers.search.moves.offers import clear_offers, enqueue_near, next_offer
from mprp_gis.solvers.search.moves.resizing import shrink_vehicles
from mprp_gis.solvers.search.moves.serving import is_all_or_nothing, offer
from mprp_gis.solvers.search.moves.unloading import choose_tips
from mprp_gis.solvers.search.state.journal import undo
from mprp_gis.solvers.search.state.links import is_served
from mprp_gis.solvers.search.state.random import uniform
from mprp_gis.solvers.search.state.records import NONE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.travel import cost_of, travel
from mprp_gis.support.compiling import inlined, kernel


@inlined
def draw_prices(s: Search) -> None:
    """Misjudge values for one recreate.

    Too high, they open clusters that pay only as a whole; too low, they keep a nearly full vehicle
    from taking poor sites.
    """
    rules.vary_estimates(s)
    s.thread.price_scale = 1.0
    if s.facts.optional and uniform(s) < s.tuning.misjudge:
        low = min(s.tuning.lowest_price, s.tuning.fewest_hops_paid * s.facts.one_hop_price)
        high = min(s.tuning.highest_price, s.tuning.most_hops_paid * s.facts.one_hop_price)
        s.thread.price_scale = low * (high / low) ** uniform(s)
    s.thread.noise = uniform(s)


@inlined
def _count_missed(s: Search) -> tuple[int, int]:
    """Count the required sites on offer that were missed before, and those that are now."""
    before = now = 0
    for i in range(s.thread.offers):
        entry = s.offers[i]
        if entry.required:
            before += not entry.was_served
            now += not is_served(s, entry.site)
    return before, now


@inlined
def _second_rank(s: Search) -> float:
    """Rank the site just offered by its cost per value; infinite if a second try is in vain."""
    insertion, scale = s.insertion, s.thread.price_scale
    if s.uses.days:
        return 0.0 if scale < 1 and not is_served(s, insertion.site) else math.inf
    if scale >= 1 or insertion.cheapest * scale >= insertion.worth:
        return math.inf
    return insertion.cheapest / insertion.worth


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
    return saved > visit.amount * place.price or visit.amount < s.facts.tolerance


@kernel
def _drop_losers(s: Search) -> None:
    """Remove the visits of the optional sites on offer that cost more than they bring in."""
    for i in range(s.thread.offers):
        site = s.offers[i].site
        if not is_all_or_nothing(s, site):
            for v in range(s.sites[site].first, s.sites[site].end):
                if s.visits[v].route != NONE and _loses_money(s, v):
                    remove(s, v)


@inlined
def _correct_prices(s: Search) -> None:
    """Fill the room that low prices left, best buy first. Drop the losers that high ones let in."""
    scale, s.thread.price_scale = s.thread.price_scale, 1.0
    if scale < 1:
        for i in range(s.thread.offers):
            entry = next_offer(s, i)
            if entry.required:
                continue
            if entry.rank == math.inf:
                break
            offer(s, entry, False)
    if scale > 1 or s.uses.amounts:
        _drop_losers(s)


@kernel
def recreate(s: Search, threshold: float, spreading: bool) -> bool:
    """Make all offers. Give up, and return False, once the gain cannot reach the threshold.

    With `spreading`, each site that is taken puts its unserved neighbours on offer.
    """
    may_miss = _count_missed(s)[0]
    may_shrink = s.facts.resizable and not s.thread.may_resize  # Else the ruin has done so.
    may_recover = spreading or may_miss or may_shrink or s.facts.insertions_may_save
    hopeless_below = -math.inf if may_recover else threshold
    anywhere = s.thread.temperature == 0 or uniform(s) < s.tuning.anywhere
    removed_anywhere = uniform(s) < s.tuning.removed_anywhere
    i = 0
    while i < s.thread.offers:
        if gain(s) + s.thread.value_on_offer < hopeless_below:
            return False
        entry = next_offer(s, i)
        site, place = entry.site, s.places[entry.site]
        offer(s, entry, place.required or anywhere or (entry.was_served and removed_anywhere))
        entry.rank = _second_rank(s)
        if entry.rank == math.inf:
            s.thread.value_on_offer -= place.value
        if not is_served(s, site):
            may_miss -= place.required
            if may_miss < 0:
                return False
        elif spreading and not entry.was_served:
            enqueue_near(s, site, s.tuning.spread, 1.0)
        i += 1
    if s.facts.optional:
        _correct_prices(s)
    if s.facts.resizable:
        shrink_vehicles(s)
    return True


@kernel
def conclude(s: Search, finished: bool, threshold: float) -> bool:
    """End an iteration. Keep it if it misses fewer required sites, or as many and gains enough."""
    before, now = _count_missed(s)
    if finished:
        choose_tips(s)
        rules.finish(s)
    better = now < before or (now == before and gain(s) > threshold)
    kept = finished and better and is_feasible(s)
    if kept:
        s.thread.missed += now - before
        accept(s)
    else:
        undo(s)
    clear_offers(s)
    s.thread.anchors, s.thread.may_resize = 0, False
    return kept
