"""Labels: ways of making a route's first calls, with all that decides how they can go on."""

import math
from collections.abc import Sequence
from itertools import islice
from operator import le
from typing import NamedTuple, Self

from mprp_gis.model.problem import Problem
from mprp_gis.model.timing import Order

MAX_LABELS = 12  # for each place of a call, before the break and after it
_ROUNDING_ERROR = 1e-9


class Leg(NamedTuple):
    """Some driving or service. The lesser of two is the cheaper, quicker or shorter."""

    cost: float
    time: float
    distance: float

    def then(self, other: "Leg") -> "Leg":
        """Return the sum of two legs."""
        return Leg(self.cost + other.cost, self.time + other.time, self.distance + other.distance)


class Label(NamedTuple):
    """Windows are kept as the departures that would meet them, from `opens` to `closes`."""

    work: Leg
    opens: float
    closes: float
    place: int
    has_rested: bool
    rested: float = 0.0
    late: float = 0.0
    before: "Label | None" = None

    @property
    def busy(self) -> float:
        """All the time so far but waiting."""
        return self.work.time + self.rested

    @property
    def duration(self) -> float:
        """The least time since leaving, over all departures."""
        return self.busy + max(self.opens - self.closes, 0.0)

    def within(self, opens: float, closes: float) -> Self:
        """Begin something inside a window, or as soon after it as can be."""
        first = max(self.opens, opens - self.busy)
        late = first + self.busy - closes
        late = self.late + (late if late > _ROUNDING_ERROR * abs(closes) else 0.0)
        return self._replace(late=late, opens=first, closes=min(self.closes, closes - self.busy))

    def calls(self) -> list[int]:
        """Return the places between the depots of a label that is home."""
        places, label = [], self.before
        while label and label.before:
            places.append(label.place)
            label = label.before
        return places[::-1]


class Rules:
    """How the labels of one order are extended and compared."""

    def __init__(
        self, problem: Problem, order: Order, stated: Sequence[float], slack: float
    ) -> None:
        self.problem, self.truck = problem, problem.vehicles[order.vehicle]
        self._stated, self._slack, self._break_after = stated, slack, order.break_after
        self._counts_duration = problem.counts_duration(order.vehicle)
        # Stated times leave room for the break already, or else no choice of places will.
        is_free = order.break_after is not None or all(map(math.isnan, stated))
        self._rest = self.truck.rest if is_free else None

    def stay(self, place: int) -> Leg:
        """Return the service at a place."""
        service = float(self.problem.service[place])
        return Leg(self.truck.cost_per_time * service, service, 0.0)

    def leaving(self) -> list[Label]:
        """Return the ways to begin: with the break ahead, taken at the depot, or out of date."""
        start = Label(Leg(0.0, 0.0, 0.0), *self.truck.shift, self.truck.start, not self._rest)
        labels = self.resting([start], 0)
        if self._rest and self._break_after in (None, -1):
            labels.append(start.within(self._rest.latest, math.inf)._replace(has_rested=True))
        return labels

    def resting(self, labels: list[Label], calls: int) -> list[Label]:
        """Add the ways that take their break after so many calls."""
        rest = self._rest
        if not rest or self._break_after not in (None, calls):
            return labels
        begun = [it.within(rest.earliest, rest.latest) for it in labels if not it.has_rested]
        return labels + [it._replace(has_rested=True, rested=rest.duration) for it in begun]

    def calling(self, label: Label, leg: Leg, place: int, call: int) -> Label:
        """Drive on to a place, and serve it."""
        there = label._replace(work=label.work.then(leg), place=place, before=label)
        opens, closes = float(self.problem.opens[place]), float(self.problem.closes[place])
        if math.isnan(time := self._stated[call]):
            there = there.within(opens, closes)
        else:
            outside = max(max(opens - time, time - closes) - self._slack, 0.0)
            there = there.within(time, time + self._slack)
            there = there._replace(late=there.late + outside, opens=time - there.busy)
        return there._replace(work=there.work.then(self.stay(place)))

    def coming_home(self, label: Label, leg: Leg) -> Label:
        """Drive to the end of the day, which with no break must come before one is due."""
        due = self.truck.shift[1]
        if self._rest and not label.has_rested:
            due = min(due, self._rest.earliest)
        return label._replace(work=label.work.then(leg), before=label).within(-math.inf, due)

    def best_of(self, labels: list[Label]) -> list[Label]:
        """Keep the best few labels that no other beats in all that counts, and the soonest."""
        if len(labels) == 1:
            return labels
        kept: list[Label] = []
        for has_rested in (False, True):
            front: dict[tuple[float, ...], Label] = {}
            for label in sorted(
                (it for it in labels if it.has_rested == has_rested), key=self.rank
            ):
                marks = self._marks(label)
                if not any(all(map(le, other, marks)) for other in front):
                    front[marks] = label
            kept += islice(front.values(), MAX_LABELS)
            if len(front) > MAX_LABELS:
                kept.append(min(front.values(), key=lambda it: (it.late, it.opens + it.busy)))
        return kept

    def rank(self, label: Label) -> tuple[float, ...]:
        """Return a way's lateness and excess distance, then its cost, duration and distance."""
        truck, work, margin = self.truck, label.work, 1 + _ROUNDING_ERROR
        overtime = max(label.duration - truck.max_duration * margin - self._slack, 0.0)
        too_far = max(work.distance - truck.max_distance * margin, 0.0)
        wages = (
            truck.cost_per_time * (label.duration - work.time) if self.problem.pay_waiting else 0
        )
        figures = label.late + overtime, too_far, work.cost + wages, label.duration, work.distance
        # Nine digits make ties of what differs by rounding error only.
        return tuple(float(f"{figure:.9g}") for figure in figures)

    def is_unhindered(self, label: Label) -> bool:
        """Return whether a way keeps all rules, and costs no more than its driving and service."""
        pays_for_rest = self.problem.pay_waiting and label.duration > label.work.time
        return not any(self.rank(label)[:2]) and not pays_for_rest and label.opens <= label.closes

    def _marks(self, label: Label) -> tuple[float, ...]:
        marks = [label.late, label.work.cost, label.opens + label.busy]
        if self._counts_duration:
            marks += [label.busy, label.duration, -label.closes]
        if self.truck.max_distance < math.inf:
            marks.append(label.work.distance)
        return tuple(marks)
