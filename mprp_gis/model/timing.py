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
    `day` counts from 0.
    """

    vehicle: int
    places: Sequence[int]
    break_after: int | None = None
    times: Sequence[float] | None = None
    day: int = 0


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
    day: int = 0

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
    def shortest(self) -> float:
        """The least time from leaving to coming home, over all departures."""
        elapsed = np.cumsum(self.gaps)
        waiting = (self.opens - elapsed).max() - (self.closes - elapsed).min()
        return float(elapsed[-1] + max(waiting, 0.0))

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
    after = _best_break(problem, plain, rest) if order.break_after is None else order.break_after
    return _with_break(problem, plain, rest, after)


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
        day=order.day,
    )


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
    return replace(
        plain,
        places=np.insert(plain.places, after + 1, plain.places[after]),
        is_site=np.insert(plain.is_site, after + 1, False),
        is_tip=np.insert(plain.is_tip, after + 1, False),
        opens=np.insert(opens, after + 1, rest.earliest),
        closes=np.insert(closes, after + 1, rest.latest),
        gaps=np.insert(gaps, after + 1, stay),
    )


def _best_break(problem: Problem, plain: Timeline, rest: Break) -> int:
    """Return the position that keeps the rules and costs least, and then suits a driver best."""
    truck, calls = problem.vehicles[plain.vehicle], len(plain.places) - 2
    worked = np.cumsum(plain.gaps)[:-1] + np.append(0.0, problem.service[plain.places[1:-1]])
    spared = [_with_break(problem, plain, rest, after) for after in (calls + 1, -1)]
    positions = np.array([calls + 1, -1, *range(calls + 1)])
    lateness, arrival, duration = np.hstack(
        [
            np.transpose([(day.lateness, day.earliest[-1], day.shortest) for day in spared]),
            _effects_of_break(plain, rest, worked),
        ]
    )
    overtime = (duration - truck.max_duration * (1 + ROUNDING_ERROR)).clip(0)
    kept = _least(np.arange(len(positions)), lateness, overtime)
    if problem.growing:
        harm = np.zeros((len(positions), 2))
        harm[kept] = [_harm(problem, _with_break(problem, plain, rest, k)) for k in positions[kept]]
        kept = _least(kept, *harm.T)
    if problem.counts_duration(plain.vehicle):
        kept = _least(kept, duration)
    off_middle = np.append([0.0, 0.0], np.abs(worked - plain.gaps.sum() / 2))
    return int(positions[_least(kept, (positions == 0) * 1.0, arrival, duration, off_middle)[0]])


def _effects_of_break(plain: Timeline, rest: Break, worked: FloatArray) -> FloatArray:
    """Return the lateness, first arrival and shortest day with the break after each event.

    Every window is stated as the departures that would meet it without waiting. Those after the
    break move by its length, so the tightest on either side of each position say all.
    """
    elapsed = np.cumsum(plain.gaps)
    opens, closes = plain.opens - elapsed, plain.closes - elapsed
    opens_before = np.maximum.accumulate(opens)[:-1]
    closes_before = np.minimum.accumulate(closes)[:-1]
    opens_after = np.maximum.accumulate(opens[::-1])[-2::-1] - rest.duration
    closes_after = np.minimum.accumulate(closes[::-1])[-2::-1] - rest.duration
    starts, must_start = np.maximum(opens_before, rest.earliest - worked), rest.latest - worked
    lateness = (starts - np.minimum(must_start, closes_after)).clip(plain.lateness)
    first = np.maximum(starts, opens_after)
    waiting = (first - np.min([closes_before, must_start, closes_after], axis=0)).clip(0)
    busy = elapsed[-1] + rest.duration
    lateness[lateness <= ROUNDING_ERROR * np.abs(first + busy)] = 0.0
    return np.array([lateness, first + busy, busy + waiting])


def _harm(problem: Problem, day: Timeline) -> tuple[float, float]:
    """Return the overload that growing supply forces on a day, and the profit that it forgoes."""
    truck, sites = problem.vehicles[day.vehicle], day.places[day.is_site]
    unshared = problem.required[sites] | (not problem.split)
    least = problem.supply(sites, day.earliest[day.is_site]) * unshared
    measures = np.column_stack([least, problem.carried(sites, least)]).T
    loads = np.array([np.bincount(day.trips[day.is_site], measure) for measure in measures])
    overload = (loads.T - [truck.capacity, *truck.capacities]).clip(0).sum()
    wages = problem.pay_waiting * truck.cost_per_time * day.shortest
    revenue = problem.price[sites] @ problem.supply(sites, day.latest[day.is_site])
    return float(overload), float(wages - revenue)


def _least(rows: IntArray, *keys: FloatArray) -> IntArray:
    """Keep the rows that are least by each key in turn, but for rounding error."""
    for key in keys:
        best = key[rows].min()
        rows = rows[key[rows] <= best + 10 * ROUNDING_ERROR * abs(best)]
    return rows
