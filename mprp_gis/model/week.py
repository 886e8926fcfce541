"""The days on which a site may be served, and what each visit then takes.

A gap is the number of days from one visit to the next. A plan that repeats has one more, from its
last visit round to its first.
"""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.problem import Problem

_ROUNDING = 1 + 1e-9


class Spacing(NamedTuple):
    """What limits the days of each place's site.

    With `per_day`, a gap may pass `longest_gap` if no open day lies inside it.
    """

    open_days: BoolArray  # by place and day: the site is open, and a vehicle for it works
    shortest_gap: IntArray
    longest_gap: IntArray
    first_by: IntArray  # the last day for the first visit
    last_from: IntArray  # the first day for the last visit


_SPACINGS: WeakKeyDictionary[Problem, Spacing] = WeakKeyDictionary()


def spacing(problem: Problem) -> Spacing:
    """Return the limits on the days of all sites of a periodic problem."""
    if problem not in _SPACINGS:
        working = [[v.works_on(day) for day in range(problem.days)] for v in problem.vehicles]
        is_open = np.zeros_like(problem.on_days)
        np.logical_or.at(is_open, problem.site_of, problem.on_days)
        is_open = is_open[problem.site_of] & (problem.allowed @ np.array(working))[problem.access]
        _SPACINGS[problem] = (_by_rate if problem.visits is None else _by_count)(problem, is_open)
    return _SPACINGS[problem]


def amounts(problem: Problem, site: int, days: Sequence[int]) -> list[float]:
    """Return what visits on these days, in order, take from a site."""
    full = float(problem.quantity[site])
    if problem.per_day is None:
        return [full] * len(days)
    return [min(gathered, full) for gathered in _gathered(problem, site, days, days)]


def overflow(problem: Problem, site: int, days: Sequence[int]) -> float:
    """Return how much a site loses over the plan, if it is served on these days."""
    if problem.per_day is None:
        return 0.0
    if problem.repeats and not days:
        return float(problem.per_day[site]) * problem.days
    full = float(problem.quantity[site])
    gathered = _gathered(problem, site, days, days if problem.repeats else [*days, problem.days])
    return float(sum(amount - full for amount in gathered if amount > full * _ROUNDING))


def _gathered(
    problem: Problem, site: int, days: Sequence[int], mornings: Sequence[int]
) -> list[float]:
    """Return what has come to a site by each of some mornings, since the one before it."""
    assert problem.per_day is not None
    before = days[-1] - problem.days if problem.repeats else 0
    gains = [float(problem.per_day[site]) * (b - a) for a, b in pairwise([before, *mornings])]
    gains[0] += float(problem.initial[site])
    return gains


def _by_rate(problem: Problem, is_open: BoolArray) -> Spacing:
    """Keep required sites from overflowing, and from ending fuller than they began or than half."""
    assert problem.per_day is not None
    days, rate = problem.days, problem.per_day * problem.required

    def days_to_gain(room: FloatArray) -> IntArray:
        lasts = np.where(rate > 0, room / np.where(rate > 0, rate, 1.0), days)
        return np.asarray(np.floor(lasts.clip(max=days) * _ROUNDING), np.int64)

    first_by, last_from = np.full(problem.size, days - 1), np.zeros(problem.size, np.int64)
    if not problem.repeats:
        first_open, last_open = is_open.argmax(axis=1), days - 1 - is_open[:, ::-1].argmax(axis=1)
        room = problem.quantity * _ROUNDING - problem.initial
        first_by = days_to_gain(room).clip(first_open, days - 1)
        may_keep = np.maximum(problem.initial, problem.quantity / 2)
        last_from = np.minimum(days - days_to_gain(may_keep), last_open)
    longest = days_to_gain(problem.quantity).clip(1)
    return Spacing(is_open, np.ones_like(longest), longest, first_by, last_from)


def _by_count(problem: Problem, is_open: BoolArray) -> Spacing:
    assert problem.visits is not None
    masks = is_open @ (1 << np.arange(problem.days))
    cases = zip(masks.tolist(), problem.visits.tolist(), strict=True)
    shortest, longest = np.array([_evenest(problem.days, *case) for case in cases]).T.copy()
    last_day = np.full(problem.size, problem.days - 1)
    return Spacing(is_open, shortest, longest, last_day, np.zeros_like(last_day))


@cache
def _evenest(days: int, open_days: int, visits: int) -> tuple[int, int]:
    """Make the longest gap as short as a bit set of days allows, and then the shortest long."""
    if not 0 < visits <= open_days.bit_count():
        return 1, days

    def can_be_kept(shortest: int, longest: int) -> bool:
        twice = open_days | open_days << days
        for first in range(days):
            reached = open_days & 1 << first
            for _ in range(visits):
                before, reached = reached, 0
                for gap in range(shortest, longest + 1):
                    reached |= before << gap & twice
            if reached >> (first + days) & 1:
                return True
        return False

    longest = next(gap for gap in range(-(-days // visits), days + 1) if can_be_kept(1, gap))
    return next(gap for gap in range(days // visits, 0, -1) if can_be_kept(gap, longest)), longest
