"""Offer the ruined and the unserved sites to the routes, and keep or undo the outcome."""

import math

from mprp_gis.solvers.search.kernels.dice import uniform
from mprp_gis.solvers.search.kernels.insertion import offer
from mprp_gis.solvers.search.kernels.journal import commit, gain, is_sound, undo
from mprp_gis.solvers.search.kernels.links import is_served
from mprp_gis.solvers.search.kernels.offers import (
    clear_offers,
    enqueue_near,
    next_offer,
    value_of,
)
from mprp_gis.solvers.search.kernels.state import Search
from mprp_gis.solvers.search.kernels.tidying import choose_tip, drop_losers, share_out
from mprp_gis.support.compiling import inlined, kernel


@inlined
def draw_prices(s: Search) -> None:
    """Misjudge values for one recreate.

    Too high, they open clusters that pay only as a whole; too low, they keep a nearly full vehicle
    from taking poor sites. With sharing, a full vehicle may also take on a site in the hope that
    another fetches what it then leaves: the paper's re-assignment.
    """
    s.worker.price_scale = s.worker.displaced_share = 1.0
    if s.rules.split and uniform(s) < s.tuning.displace:
        s.worker.displaced_share = uniform(s)
    if s.rules.optional and uniform(s) < s.tuning.misjudge:
        low = min(s.tuning.lowest_price, s.tuning.thrift * s.rules.thrifty_scale)
        high = min(s.tuning.highest_price, s.tuning.lavish * s.rules.thrifty_scale)
        s.worker.price_scale = low * (high / low) ** uniform(s)
    s.worker.split_penalty = s.tuning.split_penalty * s.rules.hop * uniform(s)


@inlined
def _count_missed(s: Search) -> tuple[int, int]:
    """Count the required sites on offer that were missed before, and those that are now."""
    before = now = 0
    for i in range(s.worker.offers):
        entry = s.offers[i]
        if s.places[entry.site].required:
            before += not entry.was_served
            now += not is_served(s, entry.site)
    return before, now


@inlined
def _second_rank(s: Search) -> float:
    """Rank the site just offered by its cost per value; infinite if a second try is in vain."""
    choice, scale = s.choice, s.worker.price_scale
    if scale >= 1 or choice.cheapest * scale >= choice.worth:
        return math.inf
    return float(choice.cheapest / choice.worth)


@inlined
def _correct_prices(s: Search) -> None:
    """Fill the room that low prices left, best buy first. Drop the losers that high ones let in."""
    scale, s.worker.price_scale = s.worker.price_scale, 1.0
    if scale < 1:
        for i in range(s.worker.offers):
            entry = next_offer(s, i)
            if s.places[entry.site].required:
                continue
            if entry.rank == math.inf:
                break
            offer(s, entry.site, False)
    if scale > 1 or s.rules.flexible:
        drop_losers(s)


@kernel
def recreate(s: Search, threshold: float, spreading: bool) -> bool:
    """Make all offers. Give up, and return False, once the gain cannot reach the threshold.

    With `spreading`, each site that is taken puts its unserved neighbours on offer.
    """
    may_miss = _count_missed(s)[0]
    hopeless_below = -math.inf if spreading or may_miss else threshold
    anywhere = s.worker.temperature == 0 or uniform(s) < s.tuning.anywhere
    removed_anywhere = uniform(s) < s.tuning.removed_anywhere
    i = 0
    while i < s.worker.offers:
        if gain(s) + s.worker.hope < hopeless_below:
            return False
        entry = next_offer(s, i)
        site, place = entry.site, s.places[entry.site]
        offer(s, site, place.required or anywhere or (entry.was_served and removed_anywhere))
        entry.rank = _second_rank(s)
        if entry.rank == math.inf:
            s.worker.hope -= value_of(place)
        if not is_served(s, site):
            may_miss -= place.required
            if may_miss < 0:
                return False
        elif spreading and not entry.was_served:
            enqueue_near(s, site, s.tuning.spread, 1.0)
        i += 1
    if s.rules.optional:
        _correct_prices(s)
    return True


@kernel
def conclude(s: Search, finished: bool, threshold: float) -> bool:
    """End an iteration. Keep it if it misses fewer required sites, or as many and gains enough."""
    before, now = _count_missed(s)
    if finished and s.rules.tips > 1:
        for i in range(s.worker.anchors):
            choose_tip(s, s.anchors[i])
    if finished and s.rules.split and s.rules.flexible:
        share_out(s)
    kept = finished and is_sound(s) and (now < before or (now == before and gain(s) > threshold))
    if kept:
        s.worker.missed += now - before
        commit(s)
    else:
        undo(s)
    clear_offers(s)
    s.worker.anchors = 0
    return kept
