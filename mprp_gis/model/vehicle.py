"""A vehicle: what it holds, what it costs, and the limits of its day."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real

from mprp_gis.support.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Break:
    """A rest of `duration` that starts between `earliest` and `latest`, where the vehicle stands.

    A vehicle that is home by `earliest`, or that leaves at `latest` or after, needs none.
    """

    duration: float
    earliest: float
    latest: float

    def __post_init__(self) -> None:
        if not isinstance(self.duration, Real) or not 0 <= float(self.duration) < math.inf:
            raise InputError(f"A break cannot last {self.duration!r}. Give a number, 0 or more.")
        are_numbers = all(isinstance(time, Real) for time in (self.earliest, self.latest))
        if not are_numbers or not -math.inf < self.earliest <= self.latest < math.inf:
            raise InputError(
                f"A break cannot start between {self.earliest!r} and {self.latest!r}. "
                "Give two finite numbers, the earlier one first."
            )


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """One vehicle. Vehicles that differ in name only are equal.

    `start` and `end` are places of the problem; without an `end` it returns to its start.
    `cost_per_time` is paid while driving, serving and unloading. Waiting and the break are free,
    unless the problem has `pay_waiting`.
    `max_stops` counts calls at sites, and `max_load` all that the day's trips collect.
    `max_duration` runs from leaving to coming home. `capacities` has one for each of the problem's
    further `loads`. Over several days, the vehicle works `on_days`, from 0, or else on all.
    """

    capacity: float
    start: int = 0
    end: int = None  # type: ignore[assignment]  # It becomes the start.
    shift: tuple[float, float] = (0.0, math.inf)
    cost_per_distance: float = 1.0
    cost_per_time: float = 0.0
    fixed_cost: float = 0.0
    rest: Break | None = None
    max_distance: float = math.inf
    max_stops: float = math.inf
    max_load: float = math.inf
    name: str = field(default="", compare=False)
    max_duration: float = math.inf
    capacities: Sequence[float] = ()
    on_days: Sequence[int] | None = None

    def __post_init__(self) -> None:
        if self.end is None:
            object.__setattr__(self, "end", self.start)
        for name in ("capacity", "cost_per_distance", "cost_per_time", "fixed_cost"):
            value = getattr(self, name)
            if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
                raise self._error(f"{name} is {value!r}. Give a finite number, 0 or more.")
        for name in ("capacity", "max_distance", "max_stops", "max_load", "max_duration"):
            value = getattr(self, name)
            if not isinstance(value, Real) or not float(value) > 0:
                raise self._error(f"{name} is {value!r}. Give a number above 0.")
        shift = tuple(self.shift) if isinstance(self.shift, Iterable) else ()
        is_pair = len(shift) == 2 and all(isinstance(time, Real) for time in shift)
        if not is_pair or not -math.inf < shift[0] <= shift[1] or shift[0] == math.inf:
            raise self._error(f"shift is {self.shift!r}. Give its start and its end as numbers.")
        object.__setattr__(self, "shift", shift)
        if not isinstance(self.rest, Break | None):
            raise self._error(f"rest is {self.rest!r}. Give a Break.")
        object.__setattr__(self, "capacities", self._checked_capacities())
        object.__setattr__(self, "on_days", self._checked_days())

    def works_on(self, day: int) -> bool:
        """Return whether the vehicle may go out on a day."""
        return self.on_days is None or day in self.on_days

    def _checked_capacities(self) -> tuple[float, ...]:
        if isinstance(self.capacities, Collection) and all(map(_is_room, self.capacities)):
            return tuple(map(float, self.capacities))
        raise self._error(f"capacities is {self.capacities!r}. List numbers, 0 or more.")

    def _checked_days(self) -> tuple[int, ...] | None:
        if self.on_days is None:
            return None
        if isinstance(self.on_days, Collection) and all(map(_is_day, self.on_days)):
            return tuple(sorted(set(map(int, self.on_days))))
        raise self._error(f"on_days is {self.on_days!r}. List days, counted from 0.")

    def _error(self, text: str) -> InputError:
        return InputError(f"Vehicle {self.name}: {text}" if self.name else f"A vehicle's {text}")


def _is_room(value: object) -> bool:
    return isinstance(value, Real) and float(value) >= 0


def _is_day(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 0
