"""A tighter bound, from the best relaxed trips. It improves for as long as it is given."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mprp_gis.solvers.bound.trips import scales
from mprp_gis.solvers.bound.trips.ascent import Ascent
from mprp_gis.solvers.bound.trips.effort import (
    EFFORTS,
    FEWEST_ROUNDS,
    Effort,
    load_states,
    usual_step,
)
from mprp_gis.solvers.bound.trips.kinds import kinds_of
from mprp_gis.solvers.bound.trips.market import Market, Prices
from mprp_gis.solvers.bound.trips.network import Networks
from mprp_gis.solvers.bound.trips.pricing import Pricing
from mprp_gis.solvers.bound.visits import Visits
from mprp_gis.support import compiling

ROUGH_ROUNDS, FINE_ROUNDS, MOST_ROUNDS = 100, 200, 600
_HEAD_START = 0.3  # the part of the steps' decline that a run from good prices leaves out
_CLOCK_FINENESS = 6  # steps to the shortest service
_BUSY = 1.5  # a guess at the time that a stop takes, over its service
_CANDIDATES_WITH_WINDOWS = 4  # for each listed leg, since windows rule out many


class Run(NamedTuple):
    """The least bound of a run, and the prices that gave it."""

    bound: float
    prices: Prices
    by_clock: bool
    slowness: float  # the time that a round took, over the estimate


@dataclass
class Tightening:
    """Rough runs by load and by the clock, then a fine run of the one that did better.

    They end at the `deadline`, or as soon as a bound `is_enough`.
    """

    visits: Visits
    missed: int
    deadline: float
    is_enough: Callable[[float], bool]

    def least_bound(self) -> float:
        """Return the least of the bounds met on the way; each of them is valid."""
        rough = EFFORTS[0]
        by_clock = _clock_binds(self.visits) and self._affords(rough, True, FEWEST_ROUNDS, math.inf)
        best = self.run(rough, by_clock)
        if self._affords(rough, not by_clock, ROUGH_ROUNDS * best.slowness, best.bound):
            best = min(best, self.run(rough, not by_clock), key=lambda run: run.bound)
        for effort in reversed(EFFORTS):
            rounds = (FINE_ROUNDS if effort != rough else ROUGH_ROUNDS / 2) * best.slowness
            if self._affords(effort, best.by_clock, rounds, best.bound):
                return min(best.bound, self.run(effort, best.by_clock, best.prices).bound)
        return best.bound

    def _affords(self, effort: Effort, by_clock: bool, rounds: float, bound: float) -> bool:
        seconds = (self.deadline - compiling.clock()) / rounds
        return effort.fits(self._states(effort, by_clock), seconds) and not self.is_enough(bound)

    def _states(self, effort: Effort, by_clock: bool) -> float:
        if not by_clock:
            return load_states(self.visits.problem, effort.fineness)
        tables = 2 * len(kinds_of(self.visits))
        return tables * len(self.visits.sites) * self._clock_steps(effort)

    def _clock_steps(self, effort: Effort) -> float:
        return float(np.ceil(scales.clock_steps(self.visits) * _CLOCK_FINENESS * effort.fineness))

    def _market(self, effort: Effort, by_clock: bool) -> Market:
        visits = self.visits
        has_windows = np.ptp(visits.problem.closes[visits.sites].clip(max=1e30)) > 0
        candidates = 1 + effort.listed * (_CANDIDATES_WITH_WINDOWS if has_windows else 1)
        networks = Networks(visits, candidates, effort.listed, effort.remembered)
        step, pricings = usual_step(visits.problem, effort.fineness), []
        for kind in kinds_of(visits):
            if by_clock:
                scale = scales.by_clock(visits, int(self._clock_steps(effort)))
            else:
                scale = scales.by_load(visits, kind.capacity, step)
            pricings.append(Pricing(kind, scale, networks, effort.width))
        return Market(visits, pricings, self.missed)

    def run(self, effort: Effort, by_clock: bool, prices: Prices | None = None) -> Run:
        """Improve the prices in a rough run, or in a fine one from the `prices` of a rough one."""
        market = self._market(effort, by_clock)
        ascent = Ascent(market, None if prices is None else market.cuts())
        market.pricings[0].compile()
        began = compiling.clock()
        rounds, start = (ROUGH_ROUNDS, 0.0) if prices is None else (MOST_ROUNDS, _HEAD_START)
        ascent.prices = best_prices = prices or ascent.prices
        least, count, done = math.inf, 0, 0.0
        while done < 1 and not self.is_enough(least):
            outcome = market.solve(ascent.prices, ascent.cuts)
            if outcome.bound < least:
                least, best_prices = outcome.bound, ascent.prices
            ascent.follow(outcome, start + (1 - start) * done)
            count += 1
            spent = compiling.clock() - began
            # The next round would take as long as these did.
            done = max(count / rounds, spent * (1 + 1 / count) / max(self.deadline - began, 1e-9))
        estimate = max(count, 1) * effort.seconds(self._states(effort, by_clock))
        return Run(least, best_prices, by_clock, min((compiling.clock() - began) / estimate, 4))


def _clock_binds(visits: Visits) -> bool:
    """Guess whether a vehicle runs out of time before it is full."""
    day = visits.latest[visits.sites].max() - visits.earliest[visits.sites].min()
    service = visits.problem.service[visits.sites].mean()
    return bool(day < math.inf and day * visits.amounts.mean() < _BUSY * service * visits.capacity)
