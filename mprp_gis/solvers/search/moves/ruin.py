"""Take strings of visits out of neighbouring trips (Christiaens and Vanden Berghe, 2020)."""

from mprp_gis.solvers.search.moves.anchors import ANCHORS_PER_TRIP, CLOSING, add_anchor, anchor_trip
from mprp_gis.solvers.search.moves.editing import remove, unlink, update
from mprp_gis.solvers.search.moves.offers import enqueue
from mprp_gis.solvers.search.state.links import is_served, site_of
from mprp_gis.solvers.search.state.random import below, uniform
from mprp_gis.solvers.search.state.records import NONE, SITE, Site
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel

# A site that many vehicles share keeps its other visits, or each ruin would touch them all.
_FEW_VISITS = 4


@kernel
def remove_run(s: Search, before: int, length: int) -> None:
    """Remove up to `length` site visits behind a visit, and put their sites on offer."""
    for _ in range(length):
        v = s.visits[before].next
        if s.visits[v].kind == SITE:
            enqueue(s, site_of(s, s.visits[v]))
            unlink(s, v)
    update(s, before, s.visits[before].next, 0)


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
        remove_run(s, before, head)
        length -= head
        for _ in range(spared):
            before = s.visits[before].next
    remove_run(s, before, length)
    anchor_trip(s, before, closing)


@inlined
def _is_ruined(s: Search, closing: int) -> bool:
    found = False
    for i in range(CLOSING, s.thread.anchors, ANCHORS_PER_TRIP):
        found |= s.anchors[i] == closing
    return found


@inlined
def _draw_visit(s: Search, site: Site) -> int:
    if s.thread.only_day != NONE:
        return site.first + s.thread.only_day
    v = site.first + below(s, site.end - site.first)
    while s.uses.days and s.visits[v].route == NONE:
        v = site.first + below(s, site.end - site.first)
    return v


@kernel
def remove_strings(s: Search, seed: int) -> None:
    """Remove one string from each of a few trips that pass near a site."""
    longest, wanted = 0.0, 1
    for i in range(-1, s.neighbours.shape[1]):
        site = seed if i < 0 else s.neighbours[seed, i]
        owner = s.sites[site]
        if owner.district != s.thread.district or not is_served(s, site):
            continue
        v = _draw_visit(s, owner)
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
def remove_other_visits(s: Search) -> None:
    """Remove the remaining visits of the sites on offer, so that all are chosen afresh."""
    for i in range(s.thread.offers):
        owner = s.sites[s.offers[i].site]
        is_small = owner.end - owner.first <= _FEW_VISITS
        if s.uses.days or (is_small and uniform(s) < s.tuning.unshare):
            while owner.end > owner.first:
                add_anchor(s, s.visits[owner.end - 1].prev)
                remove(s, owner.end - 1)
