"""When each stop of one given route can begin, and where its break goes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Break

ROUNDING_ERROR = 1e-10


class Order(NamedTuple):
    """The sites and tips that a vehicle calls at, in driving order.

    A solver that has settled more may say so. `break_after` is the number of calls before the
    break: -1 for a vehicle that leaves too late to need one, and one more than there are calls for
    one that is home in time. `times`, one per call, rank the vehicles that share a growing site.
    """

    vehicle: int
    places: Sequence[int]
    break_after: int | None = None
    times: Sequence[float] | None = None


@dataclass(frozen=True)
class Timeline:
    """A day as a row of events: the departure, the calls and the break, and the arrival.

    Each event starts between `opens` and `closes`, and `gaps` after the one before it or later.
    """

    vehicle: int
    places: IntArray
    is_site: BoolArray
    is_tip: BoolArray
    opens: FloatArray
    closes: FloatArray
    gaps: FloatArray

    @cached_property
    def earliest(self) -> FloatArray:
        """The first moment at which each event can begin."""
        return self.not_before(self.opens)

    @cached_property
    def latest(self) -> FloatArray:
        """The last moment at which each event can begin, or the first where that is too late."""
        elapsed = np.cumsum(self.gaps)
        latest = np.minimum.accumulate((self.closes - elapsed)[::-1])[::-1] + elapsed
        return np.maximum(np.minimum(latest, self.closes), self.earliest)

    @property
    def lateness(self) -> float:
        """By how much the worst window is missed; 0 if all are kept."""
        late = float((self.earliest - self.closes).max())
        return late if late > ROUNDING_ERROR * np.abs(self.earliest).max() else 0.0

    @property
    def trips(self) -> IntArray:
        """The trip of each event, from 0."""
        return np.cumsum(self.is_tip, dtype=np.int64) - self.is_tip

    def not_before(self, moments: FloatArray) -> FloatArray:
        """Return the earliest schedule in which no event begins before its moment."""
        elapsed = np.cumsum(self.gaps)
        return np.maximum(np.maximum.accumulate(moments - elapsed) + elapsed, moments)

    def leaving_late(self, times: FloatArray, *, fixed: BoolArray) -> FloatArray:
        """Turn waiting on the way into a later departure. Arrival and `fixed` events stay put."""
        limits = np.where(fixed, times, np.maximum(self.closes, times))
        limits[-1] = times[-1]
        departure = (limits - np.cumsum(self.gaps)).min()
        return np.asarray(np.clip(departure + np.cumsum(self.gaps), times, limits))


def timeline(problem: Problem, order: Order) -> Timeline:
    """Lay out a day, with its break where the order has it or else where it does least harm."""
    plain = without_break(problem, order)
    rest = problem.vehicles[order.vehicle].rest
    if rest is None:
        return plain
    chosen = order.break_after
    positions = _break_positions(problem, plain, rest) if chosen is None else [chosen]
    days = (_with_break(problem, plain, rest, position) for position in positions)
    return min(days, key=lambda day: _harm(problem, day))


def without_break(problem: Problem, order: Order) -> Timeline:
    """Lay out a day as if its vehicle took no break."""
    truck = problem.vehicles[order.vehicle]
    places = np.array([truck.start, *order.places, truck.end], np.int64)
    is_call = np.ones(len(places), np.bool_)
    is_call[[0, -1]] = False
    is_tip = is_call & np.isin(places, problem.tips)
    stays = np.where(is_call, problem.service[places], 0.0)
    return Timeline(
        vehicle=order.vehicle,
        places=places,
        is_site=is_call & ~is_tip,
        is_tip=is_tip,
        opens=np.where(is_call, problem.opens[places], truck.shift[0]),
        closes=np.where(is_call, problem.closes[places], truck.shift[1]),
        gaps=np.append(0.0, stays[:-1] + problem.duration(places[:-1], places[1:])),
    )


def _break_positions(problem: Problem, plain: Timeline, rest: Break) -> list[int]:
    """List the positions worth trying, those that need no break first."""
    calls = len(plain.places) - 2
    free_at = plain.earliest[:-1] + np.append(0.0, problem.service[plain.places[1:-1]])
    # Waiting for the break at an earlier stop than need be helps only where supply grows.
    first = 0 if problem.growing else max(int(np.searchsorted(free_at, rest.earliest)) - 1, 0)
    last = min(int(np.searchsorted(free_at, rest.latest, side="right")), calls)
    return [calls + 1, -1, *range(first, last + 1)]


def _with_break(problem: Problem, plain: Timeline, rest: Break, after: int) -> Timeline:
    opens, closes, gaps = plain.opens.copy(), plain.closes.copy(), plain.gaps.copy()
    if after < 0:
        opens[0] = max(opens[0], rest.latest)
        return replace(plain, opens=opens)
    if after == len(plain.places) - 1:
        closes[-1] = min(closes[-1], rest.earliest)
        return replace(plain, closes=closes)
    stay = problem.service[plain.places[after]] if after else 0.0
    gaps[after + 1] += rest.duration - stay
    return Timeline(
        vehicle=plain.vehicle,
        places=np.insert(plain.places, after + 1, plain.places[after]),
        is_site=np.insert(plain.is_site, after + 1, False),
        is_tip=np.insert(plain.is_tip, after + 1, False),
        opens=np.insert(opens, after + 1, rest.earliest),
        closes=np.insert(closes, after + 1, rest.latest),
        gaps=np.insert(gaps, after + 1, stay),
    )


def _harm(problem: Problem, day: Timeline) -> tuple[float, float, float, float]:
    """Rank a day by lateness, forced overload, supply forgone, and then the time it ends."""
    overload = forgone = 0.0
    if problem.growing:
        sites = day.places[day.is_site]
        unshared = problem.required[sites] | (not problem.split)
        least = problem.supply(sites, day.earliest[day.is_site]) * unshared
        loads = np.bincount(day.trips[day.is_site], least)
        overload = float((loads - problem.vehicles[day.vehicle].capacity).clip(0).sum())
        forgone = -float(problem.price[sites] @ problem.supply(sites, day.latest[day.is_site]))
    # Single precision makes ties of what differs by rounding error only.
    return day.lateness, overload, float(np.float32(forgone)), float(np.float32(day.earliest[-1]))
