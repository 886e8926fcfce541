"""Take strings of visits out of neighbouring trips (Christiaens and Vanden Berghe, 2020)."""

from mprp_gis.solvers.search.kernels.dice import below, uniform
from mprp_gis.solvers.search.kernels.links import is_served, unlink
from mprp_gis.solvers.search.kernels.offers import enqueue
from mprp_gis.solvers.search.kernels.state import NONE, SITE, TIP, Search
from mprp_gis.solvers.search.kernels.upkeep import recount, remove, settle
from mprp_gis.support.compiling import inlined, kernel

# A ruined trip leaves these anchors, in this order.
GAP, ORIGIN, CLOSING = range(3)
ANCHORS_PER_TRIP = 3
# A site that many vehicles share keeps its other visits, or each ruin would touch them all.
_FEW_CALLS = 4


@inlined
def add_anchor(s: Search, v: int) -> None:
    """Have every site on offer tried beside a visit."""
    s.anchors[s.worker.anchors] = v
    s.worker.anchors += 1


@inlined
def anchor_trip(s: Search, gap: int, closing: int) -> None:
    """Have every site on offer tried at a gap in a trip, and at both its ends."""
    add_anchor(s, gap)
    add_anchor(s, s.visits[closing].origin)
    add_anchor(s, closing)


@kernel
def _remove_run(s: Search, before: int, length: int) -> None:
    """Remove up to `length` site visits behind a visit, and put their sites on offer."""
    for _ in range(length):
        v = s.visits[before].next
        if s.visits[v].kind == SITE:
            enqueue(s, s.visits[v].place)
            unlink(s, v)
    settle(s, before, s.visits[before].next, 0)


@inlined
def _string_start(s: Search, v: int, length: int) -> int:
    """Return the visit before a string of a trip that has this length and includes a visit."""
    ahead, wanted, last = 0, below(s, length), v
    while ahead < wanted and s.visits[s.visits[last].next].kind == SITE:
        ahead, last = ahead + 1, s.visits[last].next
    for _ in range(length - ahead):
        if s.visits[v].kind == SITE:
            v = s.visits[v].prev
    return v


@inlined
def _remove_string(s: Search, v: int, longest: float) -> None:
    closing = s.visits[v].trip
    stops = s.visits[closing].stops
    length = 1 + int(uniform(s) * min(stops, longest))
    spared = 0
    if 1 < length < stops and uniform(s) < s.tuning.spare_middle:
        spared = 1
        while length + spared < stops and uniform(s) < s.tuning.spare_more:
            spared += 1
    before = _string_start(s, v, length + spared)
    if spared:
        head = 1 + below(s, length - 1)
        _remove_run(s, before, head)
        length -= head
        for _ in range(spared):
            before = s.visits[before].next
    _remove_run(s, before, length)
    anchor_trip(s, before, closing)


@inlined
def _is_ruined(s: Search, closing: int) -> bool:
    found = False
    for i in range(CLOSING, s.worker.anchors, ANCHORS_PER_TRIP):
        found |= s.anchors[i] == closing
    return found


@kernel
def remove_strings(s: Search, seed: int) -> None:
    """Remove one string from each of a few trips that pass near a site."""
    longest, wanted = 0.0, 1
    for i in range(-1, s.neighbours.shape[1]):
        site = seed if i < 0 else s.neighbours[seed, i]
        calls = s.calls[site]
        if calls.district != s.worker.district or not is_served(s, site):
            continue
        v = calls.first + below(s, calls.end - calls.first)
        if s.visits[v].route == NONE or _is_ruined(s, s.visits[v].trip):
            continue
        if longest == 0:
            # Short trips give short strings, and so more of them for the same size of ruin.
            longest = min(s.tuning.longest_string, s.visits[s.visits[v].trip].stops + 1.0)
            wanted = 1 + int(uniform(s) * (4 * s.tuning.ruin_size / (1 + longest) - 1))
        _remove_string(s, v, longest)
        wanted -= 1
        if wanted <= 0:
            break


@kernel
def remove_trip(s: Search, closing: int) -> None:
    """Remove all sites of a trip."""
    origin = s.visits[closing].origin
    _remove_run(s, origin, s.visits[closing].stops)
    anchor_trip(s, origin, closing)


@kernel
def drop_needless_tips(s: Search) -> None:
    """Remove the tips of emptied trips, and at times one between two loads that fit together."""
    for i in range(s.worker.anchors):
        tip = s.visits[s.anchors[i]]
        if tip.kind != TIP or tip.route == NONE:
            continue
        r, onward = tip.route, s.visits[s.visits[tip.next].trip]
        fits = onward.kind == TIP and tip.least + onward.least <= s.routes[r].capacity
        if tip.stops == 0 or (fits and uniform(s) < s.tuning.merge_trips):
            unlink(s, s.anchors[i])
            recount(s, r)


@kernel
def remove_other_calls(s: Search) -> None:
    """Remove the remaining visits of the sites on offer, so that they are shared out afresh."""
    for i in range(s.worker.offers):
        calls = s.calls[s.offers[i].site]
        if calls.end - calls.first <= _FEW_CALLS and uniform(s) < s.tuning.unshare:
            while calls.end > calls.first:
                add_anchor(s, s.visits[calls.end - 1].prev)
                remove(s, calls.end - 1)
