"""One iteration of the annealing: where it works, and which move it makes there."""

from mprp_gis.solvers.search.moves.exchange import two_opt
from mprp_gis.solvers.search.moves.offers import has_supply
from mprp_gis.solvers.search.moves.reassignment import reassign
from mprp_gis.solvers.search.moves.rebuilding import open_or_close, ruin_and_recreate
from mprp_gis.solvers.search.state.links import is_served, visit_of
from mprp_gis.solvers.search.state.random import below, uniform
from mprp_gis.solvers.search.state.records import NONE
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined, kernel

# Seeds stay among this many sites for this many iterations, so that a large plan is in the cache.
_FOCUS_SITES = 400
_FOCUS_ITERATIONS = 200
_SEED_TRIES = 6
_AT_MISSED_SITE = 0.3


@inlined
def own_site(s: Search, first: int, count: int) -> int:
    """Draw one of `count` sites from `first` on, or any if these are another thread's."""
    for _ in range(_SEED_TRIES):
        site = (first + below(s, count)) % len(s.sites)
        if s.sites[site].district == s.thread.district:
            return site
    while s.sites[site].district != s.thread.district:
        site = below(s, len(s.sites))
    return site


@kernel
def _draw_seed(s: Search, served: bool) -> int:
    """Draw a listed site or one near the focus; if it can, one that is served, or is not."""
    count = min(len(s.sites), _FOCUS_SITES)
    site = 0
    for _ in range(_SEED_TRIES):
        if s.thread.seeds:
            site = s.seeds[below(s, s.thread.seeds)]
        else:
            site = own_site(s, s.thread.focus, count)
        if is_served(s, site) == served:
            break
    return site


@inlined
def _missed_site(s: Search, otherwise: int) -> int:
    first = below(s, len(s.sites))
    for i in range(first, first + min(len(s.sites), _FOCUS_SITES)):
        site = i % len(s.sites)
        if s.places[site].required and has_supply(s, site):
            return site
    return otherwise


@inlined
def _large_move(s: Search) -> int:
    """Make a move that concerns a whole trip, and return its effort."""
    if (s.facts.tips or s.facts.kinds > 1 or s.uses.changes) and uniform(s) < s.tuning.reassign:
        return reassign(s, _draw_seed(s, True))
    opens = uniform(s) < s.tuning.open_trip
    closes = not opens or uniform(s) < s.tuning.replace_trip
    return open_or_close(s, _draw_seed(s, not opens or uniform(s) < 0.5), closes, opens)


@inlined
def _draw_day(s: Search, seed: int) -> None:
    """Keep to a day on which a site is served."""
    s.thread.only_day = below(s, s.facts.days)
    while is_served(s, seed) and visit_of(s, seed) == NONE:
        s.thread.only_day = below(s, s.facts.days)


@kernel
def iterate(s: Search) -> None:
    """Make one large move, or an exchange of legs and a ruin. Each is kept or undone."""
    thread = s.thread
    if thread.iterations % _FOCUS_ITERATIONS == 0:
        thread.focus = (own_site(s, 0, len(s.sites)) - _FOCUS_SITES // 2) % len(s.sites)
    thread.iterations += 1
    thread.credit += s.tuning.large_moves
    if thread.credit > 0:
        thread.credit -= 1 + _large_move(s)
        return
    seed = _draw_seed(s, not s.facts.optional or uniform(s) < s.tuning.served_seed)
    if thread.missed and uniform(s) < _AT_MISSED_SITE:
        seed = _missed_site(s, seed)
    if s.uses.days:
        _draw_day(s, seed)
    two_opt(s, seed)
    if s.uses.days and uniform(s) > s.tuning.same_days:
        thread.only_day = NONE
    ruin_and_recreate(s, seed)
    thread.only_day = NONE
