"""The one way into the kernels: a batch of annealing, or a pass over the sites or routes."""

import math

from mprp_gis.compiling import entry_point, inlined, kernel
from mprp_gis.solvers.search.kernels.dice import below, uniform
from mprp_gis.solvers.search.kernels.insertion import is_done
from mprp_gis.solvers.search.kernels.journal import commit, edit_route, is_sound, relist
from mprp_gis.solvers.search.kernels.links import is_served, join, unlink
from mprp_gis.solvers.search.kernels.moves import (
    cross_legs,
    open_or_close,
    reassign,
    ruin_and_recreate,
)
from mprp_gis.solvers.search.kernels.offers import enqueue, has_supply
from mprp_gis.solvers.search.kernels.recreate import conclude, recreate
from mprp_gis.solvers.search.kernels.ruin import anchor_trip
from mprp_gis.solvers.search.kernels.state import NONE, SITE, Search
from mprp_gis.solvers.search.kernels.upkeep import recount, remove

ADOPT, SERVE_REQUIRED, OPEN_TRIPS, ANNEAL, ADD_WHAT_PAYS = range(5)

# Seeds stay among this many sites for this many iterations, so that a large plan is in the cache.
_FOCUS_SITES = 400
_FOCUS_ITERATIONS = 200
_SEED_TRIES = 6


@inlined
def _own_site(s: Search, first: int, count: int) -> int:
    """Draw one of `count` sites from `first` on, or any if these are another worker's."""
    for _ in range(_SEED_TRIES):
        site = (first + below(s, count)) % len(s.calls)
        if s.calls[site].district == s.worker.district:
            return site
    while s.calls[site].district != s.worker.district:
        site = below(s, len(s.calls))
    return site


@kernel
def _draw_seed(s: Search, served: bool) -> int:
    """Draw a site near the focus, if it can one that is served, or one that is not."""
    count = min(len(s.calls), _FOCUS_SITES)
    site = 0
    for _ in range(_SEED_TRIES):
        site = _own_site(s, s.worker.focus, count)
        if is_served(s, site) == served:
            break
    return site


@inlined
def _missed_site(s: Search, otherwise: int) -> int:
    first = below(s, len(s.calls))
    for i in range(first, first + min(len(s.calls), _FOCUS_SITES)):
        site = i % len(s.calls)
        if s.places[site].required and has_supply(s, site):
            return site
    return otherwise


@inlined
def _large_move(s: Search) -> int:
    """Make a move that concerns a whole trip, and return its effort."""
    if (s.rules.tips or len(s.idle) > 1) and uniform(s) < s.tuning.reassign:
        return reassign(s, _draw_seed(s, True))
    opens = uniform(s) < s.tuning.open_trip
    closes = not opens or uniform(s) < s.tuning.replace_trip
    return open_or_close(s, _draw_seed(s, not opens or uniform(s) < 0.5), closes, opens)


@kernel
def _iterate(s: Search) -> None:
    worker = s.worker
    if worker.iterations % _FOCUS_ITERATIONS == 0:
        worker.focus = (
            _own_site(s, 0, len(s.calls)) + len(s.calls) - _FOCUS_SITES // 2 % len(s.calls)
        )
    worker.iterations += 1
    worker.credit += s.tuning.large_moves
    if worker.credit > 0:
        worker.credit -= 1 + _large_move(s)
        return
    seed = _draw_seed(s, not s.rules.optional or uniform(s) < s.tuning.served_seed)
    if worker.missed and uniform(s) < 0.3:
        seed = _missed_site(s, seed)
    if uniform(s) < s.tuning.cross_legs:
        cross_legs(s, seed)
    ruin_and_recreate(s, seed)


@inlined
def _beats_record(s: Search) -> bool:
    worker = s.worker
    return bool((-worker.missed, worker.profit) > (-worker.record_missed, worker.record_profit))


@kernel
def _adopt(s: Search, r: int) -> None:
    """Work out a route that Python has linked, and remove sites until it keeps the rules."""
    route = edit_route(s, r)
    v = route.start
    while v != route.end:
        if s.visits[v].kind == SITE:
            relist(s, s.visits[v].place)
        join(s, route, v, s.visits[v].next)
        v = s.visits[v].next
    recount(s, r)
    while not is_sound(s):
        v = route.end if route.fault == NONE else route.fault
        while v != route.start and s.visits[v].kind != SITE:
            v = s.visits[v].prev
        unlink(s, s.visits[v].next if v == route.start else v)
        recount(s, r)
    commit(s)


@kernel
def _offer_alone(s: Search, site: int) -> None:
    """Serve a site if it is required or pays, and change nothing else."""
    if s.places[site].required and not is_done(s, site):
        # A plan to start from may have left a part of it.
        while is_served(s, site):
            remove(s, s.calls[site].end - 1)
            commit(s)
    if not has_supply(s, site):
        return
    # Sites come along a curve, so the trip that served the last one is likely to pass by.
    if site > 0 and is_served(s, site - 1):
        v = s.calls[site - 1].end - 1
        anchor_trip(s, v, s.visits[v].trip)
    s.worker.price_scale = s.worker.displaced_share = 1.0
    enqueue(s, site)
    conclude(s, recreate(s, -math.inf, False), 0.0)


@entry_point
def run(s: Search, task: int, first: int, end: int) -> int:
    """Do a task for the numbers from `first` to `end`, and return the first one not done.

    One entry for all tasks means that the code they share is compiled once.
    """
    for i in range(first, end):
        if s.rules.halt or (task == ANNEAL and _beats_record(s)):
            return i
        if task == ANNEAL:
            _iterate(s)
        elif task == ADOPT:
            _adopt(s, i)
        elif task == OPEN_TRIPS:
            open_or_close(s, _own_site(s, 0, len(s.calls)), False, True)
        elif task == ADD_WHAT_PAYS or s.places[i].required:
            _offer_alone(s, i)
    return end
