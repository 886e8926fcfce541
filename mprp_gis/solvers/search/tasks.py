"""The one way into the kernels: a batch of annealing, or a pass over the sites or routes."""

import math

from mprp_gis.solvers.search.moves.acceptance import accept, is_feasible
from mprp_gis.solvers.search.moves.anchors import anchor_trip
from mprp_gis.solvers.search.moves.editing import recount, unlink
from mprp_gis.solvers.search.moves.iteration import iterate, own_site
from mprp_gis.solvers.search.moves.offers import enqueue, has_supply
from mprp_gis.solvers.search.moves.rebuilding import open_or_close
from mprp_gis.solvers.search.moves.recreate import conclude, recreate
from mprp_gis.solvers.search.moves.serving import is_all_or_nothing, is_done
from mprp_gis.solvers.search.state.journal import edit_route
from mprp_gis.solvers.search.state.links import is_served, join
from mprp_gis.solvers.search.state.records import NONE, SITE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import by_reference, entry_point, inlined, kernel

ADOPT, RELEASE_UNFINISHED, SERVE_REQUIRED, OPEN_TRIPS, ANNEAL, ADD_WHAT_PAYS = range(6)


@kernel
def _mend(s: Search, r: int) -> None:
    """Work out a route, and remove sites until it keeps the rules."""
    route = s.routes[r]
    recount(s, r)
    while not is_feasible(s):
        v = route.end if route.fault == NONE else route.fault
        while v != route.start and s.visits[v].kind != SITE:
            v = s.visits[v].prev
        unlink(s, s.visits[v].next if v == route.start else v)
        recount(s, r)
    accept(s)


@kernel
def _adopt(s: Search, r: int) -> None:
    """Take over a route that Python has linked."""
    route = edit_route(s, r)
    v = route.start
    while v != route.end:
        join(s, route, v, s.visits[v].next)
        v = s.visits[v].next
    _mend(s, r)


@kernel
def _release_unfinished(s: Search, site: int) -> None:
    """Remove the visits of a site that the routes to start from fail to serve in full."""
    while is_all_or_nothing(s, site) and is_served(s, site) and not is_done(s, site):
        v = s.sites[site].end - 1
        r = s.visits[v].route
        unlink(s, v)
        _mend(s, r)


@kernel
def _offer_alone(s: Search, site: int) -> None:
    """Serve a site if it is required or pays, and change nothing else."""
    if not has_supply(s, site):
        return
    # Sites come along a curve, so the trip that served the last one is likely to pass by.
    if site > 0 and is_served(s, site - 1):
        v = s.sites[site - 1].end - 1
        anchor_trip(s, v, s.visits[v].trip)
    s.thread.price_scale = s.thread.displaced_share = 1.0
    enqueue(s, site)
    conclude(s, recreate(s, -math.inf, False), 0.0)


@inlined
def _beats_record(s: Search) -> bool:
    thread = s.thread
    return (-thread.missed, thread.profit) > (-thread.record_missed, thread.record_profit)


@entry_point
def run(search: Search, task: int, first: int, end: int) -> int:
    """Do a task for the numbers from `first` to `end`, and return the first one not done.

    One entry for all tasks means that the code they share is compiled once.
    """
    s = by_reference(search)
    for i in range(first, end):
        if s.facts.halt or (task == ANNEAL and _beats_record(s)):
            return i
        if task == ANNEAL:
            iterate(s)
        elif task == ADOPT:
            _adopt(s, i)
        elif task == RELEASE_UNFINISHED:
            _release_unfinished(s, i)
        elif task == OPEN_TRIPS:
            open_or_close(s, own_site(s, 0, len(s.sites)), False, True)
        elif task == ADD_WHAT_PAYS or s.places[i].required:
            _offer_alone(s, i)
    return end
