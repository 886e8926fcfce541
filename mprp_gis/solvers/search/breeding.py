"""Cool several plans quickly, then improve them by grafts from each other.

The routes' courses freeze early, and a still slower cooling hardly changes that. But each plan
gets some part of the map right, and grafts bring those parts together.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import BoolArray
from mprp_gis.solvers.search import tasks
from mprp_gis.solvers.search.budget import Budget
from mprp_gis.solvers.search.construction import complete
from mprp_gis.solvers.search.cooling import cool
from mprp_gis.solvers.search.crossover import Member, cross
from mprp_gis.solvers.search.merit import merit_of
from mprp_gis.solvers.search.runner import Runner
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import new_table
from mprp_gis.solvers.search.stops import FlatStop, read_stops, write_stops

_FEWEST_MEMBERS, _MOST_MEMBERS = 4, 12
_FEWEST_STOPS = 25  # Smaller plans are solved by cooling again and again.
_MOST_SITES = 5_000  # Beyond this, copying plans would take longer than mending seams.
_LAST_SHARE = 0.05  # of the budget, for the best member alone
_SEAM_WIDTH = 3  # neighbours
_PATCH_SITES = (5, 30)
_TEMPERATURES = 6
# Heat alone makes a seam's profit vary by the temperature times the root of its sites. Of the
# children that win in the end, about nine in ten lag by less than this many times that.
_LAG = 1.5


class _Trial(NamedTuple):
    """A thread's plan, and the positions of its parents among the members."""

    plan: Search
    host: int
    donor: int


def population_size(s: Search, budget: Budget) -> int:
    """Return how many plans to breed; 0 where cooling one plan slowly does better."""
    stops = s.routes["stops"].sum()
    # One thread's iterations count, since more threads speed up a single cooling just as well.
    effort = budget.expected_iterations / max(stops, 1)
    # A day of several trips is too large a piece to graft, and some rules tie all routes together.
    is_knit = s.facts.tips or s.uses.days or s.uses.balance or s.uses.changes
    if is_knit or stops < _FEWEST_STOPS or len(s.sites) > _MOST_SITES:
        return 0
    size = np.clip(math.sqrt(effort / s.tuning.member_effort), _FEWEST_MEMBERS, _MOST_MEMBERS)
    return int(size) if effort >= s.tuning.breeding_effort else 0


def breed(runner: Runner, size: int, rng: np.random.Generator) -> Iterator[None]:
    """Spend the budget on a population that shrinks to two. Yield after every step."""
    plans, budget = [annealer.plan for annealer in runner.annealers], runner.budget
    tuning = plans[0].tuning
    members: list[Member] = []
    founded = budget.spent + (1 - budget.spent) * tuning.founding_share
    for until in np.linspace(budget.spent, founded, math.ceil(size / len(plans)) + 1)[1:]:
        # Only one founder goes on from the first plan, since cooling keeps much of its start.
        for s in plans[0 if members else 1 :]:
            write_stops(s, new_table(FlatStop, 0))
            complete(s)
        yield from cool(runner, tuning.hot, tuning.settled, until)
        members += map(Member.of, plans)

    size = len(members)
    while (spent := budget.spent) < 1 - _LAST_SHARE:
        members.sort(key=lambda member: member.merit, reverse=True)
        del members[math.ceil(size * (2 / size) ** ((spent - founded) / (1 - founded))) :]
        _generation(runner, members, rng)
        yield

    best_stops = read_stops(runner.leader.best)
    for s in plans:
        write_stops(s, best_stops)
    yield from cool(runner, tuning.settled, tuning.cold / 2, 1)


def _generation(runner: Runner, members: list[Member], rng: np.random.Generator) -> None:
    """Give each thread a graft to mend, or a patch of one member to do afresh."""
    tuning = runner.annealers[0].plan.tuning
    patching = rng.random() < tuning.patch
    trials = [
        _Trial(annealer.plan, *rng.permutation(len(members))[:2]) for annealer in runner.annealers
    ]
    for s, host, donor in trials:
        seam = cross(s, members[host], members[host if patching else donor], rng)
        if not seam.any():
            # A graft that fits exactly needs no mending, and annealing might spoil it.
            _admit(members, s, host, donor)
            seam[s.neighbours[rng.integers(len(seam)), : rng.integers(*_PATCH_SITES)]] = True
        _focus_on(s, seam)
    iterations = tuning.seam_effort * np.mean([s.thread.seeds for s, _, _ in trials])
    warm = tuning.patch_heat if patching else tuning.seam_heat
    for hops in np.geomspace(warm, tuning.cold, _TEMPERATURES):
        runner.run_batch(hops, math.ceil(iterations / _TEMPERATURES))
        if not any(_may_catch_up(s, members[host]) for s, host, _ in trials):
            break
    for s, host, donor in trials:
        s.thread.seeds = 0
        _admit(members, s, host, donor)


def _focus_on(s: Search, seam: BoolArray) -> None:
    """Centre all ruins on or beside a seam, and serve the required sites that it has lost."""
    seam[s.neighbours[seam, :_SEAM_WIDTH]] = True
    s.thread.seeds, s.thread.temperature = seam.sum(), 0
    s.seeds[: s.thread.seeds] = np.flatnonzero(seam)
    tasks.run(s, tasks.SERVE_REQUIRED, 0, len(s.sites))


def _may_catch_up(s: Search, host: Member) -> bool:
    """Tell whether a child lags by no more than further cooling is likely to make up."""
    allowance = _LAG * s.thread.temperature * math.sqrt(s.thread.seeds)
    return bool((-s.thread.missed, 0.0, s.thread.profit + allowance) > host.merit)


def _admit(members: list[Member], s: Search, *parents: int) -> None:
    """Let a child replace the parent that it resembles, if it is better. That keeps variety."""
    if merit_of(s) > min(members[i].merit for i in parents):
        child = Member.of(s)
        rival = min(parents, key=lambda i: child.distance_to(members[i]))
        if child.merit > members[rival].merit and all(map(child.distance_to, members)):
            members[rival] = child
