"""The validated, immutable statement of what is to be solved."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.fields import numbers
from mprp_gis.model.fields.alternatives import Groups, check_agreement, groups_of
from mprp_gis.model.fields.days import check_combination, day_fields, needs_a_visit
from mprp_gis.model.fields.fleet import further_loads, site_mask
from mprp_gis.model.fields.numbers import SetsByPlace, refuse_places, sealed
from mprp_gis.model.fields.travel import travel_fields
from mprp_gis.model.vehicle import Vehicle

if TYPE_CHECKING:
    from mprp_gis.model.paths import Paths

__all__ = ["VARIANTS", "BoolArray", "FloatArray", "IntArray", "Problem", "Rounding"]

Rounding = Literal["none", "round", "dimacs"]

VARIANTS = {
    "mprp": {"split": False, "growing": False},
    "mprp-m": {"split": True, "growing": False},
    "mprp-vs": {"split": False, "growing": True},
    "mprp-mvs": {"split": True, "growing": True},
}


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """Places, the travel between them, and a fleet, in any consistent units.

    Give either planar `coordinates`, or a matrix of `distances` with optional `durations`; without
    `durations`, time is distance over `speed`. Every place is a site unless a vehicle starts or
    ends there, or `tips` lists it. `quantity` to `required` each take one value for all sites or
    one per place. At a tip, `opens`, `closes` and `service` describe the unloading.

    With `growing`, a site fills at a steady rate from `initial` when it opens to `quantity` when
    it closes. With `split`, several vehicles may take any part of what is there. Each list in
    `alternatives` names places that are one site: serving any of them serves it.

    `loads` holds further measures, which the vehicles' `capacities` limit, and `served_by` the
    vehicles that may serve each site. With `pay_waiting`, time costs from leaving to coming home.
    `balance`, `compact` and `cost_per_change` steer the search, and are no part of the cost.

    Over several `days`, a site has so many evenly spread `visits`, or gains `per_day` until it
    holds `quantity`, and is served only `on_days`. The plan repeats unless `initial` is given.
    """

    coordinates: FloatArray | None
    distances: FloatArray | None
    durations: FloatArray | None
    paths: "Paths | None"  # given as `distances`, where a matrix would be too large
    speed: float
    rounding: Rounding
    vehicles: tuple[Vehicle, ...]
    tips: tuple[int, ...]
    sites: IntArray
    quantity: FloatArray
    price: FloatArray
    opens: FloatArray
    closes: FloatArray
    service: FloatArray
    initial: FloatArray
    required: BoolArray
    split: bool
    growing: bool
    alternatives: Groups
    site_of: IntArray  # the first place of each place's group, by which a site is known
    loads: FloatArray  # by place and further measure
    access: IntArray  # each place's row in `allowed`
    allowed: BoolArray  # a column per vehicle; row 0 allows all
    pay_waiting: bool
    balance: float | None
    compact: bool
    cost_per_change: float
    days: int
    visits: IntArray | None
    per_day: FloatArray | None
    on_days: BoolArray  # by place and day
    repeats: bool

    def __init__(
        self,
        *,
        coordinates: ArrayLike | None = None,
        distances: "ArrayLike | Paths | None" = None,
        durations: ArrayLike | None = None,
        speed: float = 1.0,
        rounding: Rounding = "none",
        vehicles: Sequence[Vehicle],
        tips: Sequence[int] = (),
        quantity: ArrayLike,
        price: ArrayLike = 1.0,
        opens: ArrayLike | None = None,
        closes: ArrayLike | None = None,
        service: ArrayLike = 0.0,
        initial: ArrayLike | None = None,
        required: ArrayLike = False,
        split: bool = False,
        growing: bool = False,
        alternatives: Sequence[Sequence[int]] = (),
        loads: ArrayLike | None = None,
        served_by: SetsByPlace | None = None,
        pay_waiting: bool = False,
        balance: float | None = None,
        compact: bool = False,
        cost_per_change: float = 0.0,
        days: int = 1,
        visits: ArrayLike | None = None,
        per_day: ArrayLike | None = None,
        on_days: SetsByPlace | None = None,
    ) -> None:
        size, travel = travel_fields(coordinates, distances, durations, speed, rounding)
        is_site = site_mask(size, vehicles, tips)
        groups, site_of = groups_of(alternatives, is_site)
        access, allowed = numbers.sets("served_by", served_by, is_site, len(vehicles), "vehicles")
        has_service = is_site | (not np.isscalar(service))
        if opens is None:
            opens = min(vehicle.shift[0] for vehicle in vehicles)
        if closes is None:
            closes = max(vehicle.shift[1] for vehicle in vehicles)
        vars(self).update(
            travel,
            vehicles=tuple(vehicles),
            tips=tuple(dict.fromkeys(int(tip) for tip in tips)),
            sites=sealed(np.flatnonzero(is_site)),
            quantity=numbers.amounts("quantity", quantity, is_site),
            price=numbers.of_sites("price", price, is_site),
            opens=numbers.of_places("opens", opens, size),
            closes=numbers.of_places("closes", closes, size),
            service=numbers.amounts("service", service, has_service),
            initial=numbers.amounts("initial", 0.0 if initial is None else initial, is_site),
            split=bool(split),
            growing=bool(growing),
            alternatives=groups,
            site_of=site_of,
            loads=further_loads(loads, vehicles, is_site),
            access=access,
            allowed=allowed,
            pay_waiting=bool(pay_waiting),
            balance=None if balance is None else numbers.not_negative("balance", balance),
            compact=bool(compact),
            cost_per_change=numbers.not_negative("cost_per_change", cost_per_change),
            repeats=per_day is None or initial is None,
            **day_fields(days, visits, per_day, on_days, vehicles, is_site),
        )
        is_asked = np.isin(site_of, site_of[numbers.flags("required", required, is_site)])
        vars(self).update(required=sealed(is_asked & needs_a_visit(self)))
        if self.periodic:
            check_combination(self)
        _check_places(self, is_site)
        check_agreement(self)

    def __repr__(self) -> str:
        sites, days = len(self.distinct_sites), f", {self.days} days" if self.days > 1 else ""
        return f"<Problem {self.variant}: {sites} sites, {len(self.vehicles)} vehicles{days}>"

    @property
    def size(self) -> int:
        """The number of places: sites, depots and tips."""
        return len(self.quantity)

    @property
    def variant(self) -> str:
        """The paper's name for this problem."""
        switches = {"split": self.split, "growing": self.growing}
        return next(name for name, its in VARIANTS.items() if its == switches)

    @property
    def periodic(self) -> bool:
        """Whether a plan must choose the days on which each site is served."""
        return self.visits is not None or self.per_day is not None

    @cached_property
    def distinct_sites(self) -> IntArray:
        """Each site once, by its first place. `sites` has all of their places."""
        return sealed(self.sites[self.site_of[self.sites] == self.sites])

    @cached_property
    def kinds(self) -> IntArray:
        """A number from 0 for each vehicle, the same for those that are interchangeable."""
        known: dict[tuple[Vehicle, bytes], int] = {}
        keys = zip(self.vehicles, (column.tobytes() for column in self.allowed.T), strict=True)
        return sealed(np.array([known.setdefault(key, len(known)) for key in keys]))

    @cached_property
    def _groups(self) -> dict[int, tuple[int, ...]]:
        return {group[0]: group for group in self.alternatives}

    def places_of(self, place: int) -> tuple[int, ...]:
        """Return a place with its alternatives."""
        return self._groups.get(int(self.site_of[place]), (int(place),))

    def may_serve(self, vehicle: ArrayLike, place: ArrayLike) -> BoolArray:
        """Return whether vehicles are allowed at places; arrays broadcast."""
        row = self.access[np.asarray(place, np.int64)]
        return np.asarray(self.allowed[row, np.asarray(vehicle, np.int64)])

    def counts_duration(self, vehicle: int) -> bool:
        """Return whether the length of a vehicle's day is paid, limited or to be evened out."""
        is_limited = self.vehicles[vehicle].max_duration < np.inf
        return self.pay_waiting or is_limited or self.balance is not None

    def carried(self, place: ArrayLike, amount: ArrayLike) -> FloatArray:
        """Return the further measures of amounts, on a last axis. They go in proportion.

        A site with no quantity has nothing to divide by, and a visit carries all of its measures.
        """
        place = np.asarray(place, np.int64)
        full = self.quantity[place]
        share = np.where(full > 0, np.divide(amount, np.where(full > 0, full, 1.0)), 1.0)
        return np.asarray(self.loads[place] * share[..., None])

    def distance(self, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
        """Return the distance between places; arrays of places broadcast."""
        origin, destination = np.asarray(origin, np.int64), np.asarray(destination, np.int64)
        if self.paths is not None:
            return self.paths.distance(origin, destination)
        if self.distances is not None:
            return np.asarray(self.distances[origin, destination])
        assert self.coordinates is not None
        step = self.coordinates[origin] - self.coordinates[destination]
        length: FloatArray = np.sqrt(step[..., 0] * step[..., 0] + step[..., 1] * step[..., 1])
        if self.rounding == "round":
            return np.floor(length + 0.5)
        return np.floor(length * 10) / 10 if self.rounding == "dimacs" else length

    def duration(self, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
        """Return the driving time between places; arrays of places broadcast."""
        if self.paths is not None:
            return self.paths.duration(origin, destination)
        if self.durations is None:
            return self.distance(origin, destination) / self.speed
        origin, destination = np.asarray(origin, np.int64), np.asarray(destination, np.int64)
        return np.asarray(self.durations[origin, destination])

    def growth(self, site: ArrayLike) -> FloatArray:
        """Return what sites gain per unit of time while they are open."""
        site = np.asarray(site, np.int64)
        length = self.closes[site] - self.opens[site]
        gain = self.quantity[site] - self.initial[site]
        grows = (length > 0) & self.growing
        return np.where(grows, gain / np.where(grows, length, 1.0), 0.0)

    def supply(self, site: ArrayLike, time: ArrayLike) -> FloatArray:
        """Return what sites hold at a time, if nothing has been taken from them."""
        site = np.asarray(site, np.int64)
        rate = self.growth(site)
        elapsed = np.clip(time, self.opens[site], self.closes[site]) - self.opens[site]
        grown = self.initial[site] + rate * np.where(rate > 0, elapsed, 0.0)
        full = self.quantity[site]
        return np.asarray(np.where(rate > 0, np.minimum(grown, full), full))


def _check_places(problem: Problem, is_site: BoolArray) -> None:
    grows = is_site & problem.growing
    refuse_places(~np.isfinite(problem.price), "`price` is not a finite number. Give one.")
    refuse_places(~np.isfinite(problem.opens), "`opens` is not a finite time. Give one.")
    is_window = problem.opens <= problem.closes
    refuse_places(~is_window, "it closes before it opens. Correct its window.")
    refuse_places(
        grows & np.isinf(problem.closes),
        "growing supply needs a time at which it is full. Give a window, or an end of shift.",
    )
    refuse_places(
        grows & (problem.initial > problem.quantity),
        "`initial` is above `quantity`, which is all it holds when it closes. Lower it.",
    )
