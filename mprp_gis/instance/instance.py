"""The link between the user's rows and the numbered places of a Problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypedDict

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from mprp_gis.layers import Place, Sites, Truck
from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.travel import Travel


class Statement(TypedDict):
    """The arguments of Problem, but for those of travel."""

    vehicles: list[Vehicle]
    tips: Sequence[int]
    quantity: ArrayLike
    price: ArrayLike
    opens: ArrayLike
    closes: ArrayLike
    service: ArrayLike
    initial: ArrayLike
    required: ArrayLike
    split: bool
    growing: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Instance:
    """Sites, trucks and tips, with the travel between them, in km and minutes.

    The points of `travel` are the depots, the tips and then the usable sites. A tip is a place of
    its own even at a depot, because it has its own hours and takes time.
    """

    scenario: Scenario
    sites: Sites
    trucks: Sequence[Truck]
    tips: Sequence[Place]
    travel: Travel

    @cached_property
    def problem(self) -> Problem:
        """What the solvers are given."""
        return Problem(**self.travel.problem_arguments(), **self.statement())

    @cached_property
    def anchors(self) -> list[Place]:
        """The first places of the problem: the depots, and then the tips."""
        return [*depots_of(self.trucks), *self.tips]

    @cached_property
    def rows(self) -> IntArray:
        """The row of each place in the table of sites; -1 for depots and tips."""
        return self._rows_of_points()[self.travel.kept]

    @cached_property
    def places(self) -> IntArray:
        """The place of each row; -1 for a site that is left out of the problem."""
        places = np.full(len(self.sites.table), -1)
        places[self.rows[len(self.anchors) :]] = np.arange(len(self.anchors), len(self.rows))
        return places

    @cached_property
    def left_out(self) -> NDArray[np.object_]:
        """Why each row is left out of the problem; "" for those that are in it."""
        reasons = np.array(self.sites.table["reason"], dtype=object)
        skipped = self.travel.skipped
        reasons[self._rows_of_points()[list(skipped)]] = list(skipped.values())
        return reasons

    @cached_property
    def lonlat(self) -> FloatArray:
        """The position of each place."""
        return points_of(self.anchors, self.sites)[self.travel.kept]

    @property
    def site_count(self) -> int:
        """How many rows are in the problem."""
        return int((self.left_out == "").sum())

    def label(self, place: int) -> str:
        """Return what the user calls a place."""
        if place < len(self.anchors):
            name = self.anchors[place].name
            return f"the {name}" if name in ("depot", "tip") else name
        return f"site {self.sites.table['site_id'].iloc[self.rows[place]]}"

    def statement(self) -> Statement:
        """Return the arguments of Problem, but for those of travel."""
        depots = {depot: place for place, depot in enumerate(depots_of(self.trucks))}
        start, end = horizon_of(self.trucks)
        at_anchors = {
            "opens": [_or(place.opens, start) for place in self.anchors],
            "closes": [_or(place.closes, end) for place in self.anchors],
            "service": [0.0] * len(depots)
            + [_or(tip.service_minutes, self.scenario.tip_minutes) for tip in self.tips],
        }
        table = self.sites.table.iloc[self.rows[len(self.anchors) :]]

        def column(name: str) -> FloatArray:
            return np.append(at_anchors.get(name, [0.0] * len(self.anchors)), table[name])

        return Statement(
            vehicles=[_vehicle(truck, depots) for truck in self.trucks],
            tips=range(len(depots), len(self.anchors)),
            quantity=column("quantity"),
            price=column("price"),
            opens=column("opens"),
            closes=column("closes"),
            service=column("service"),
            initial=column("initial"),
            required=column("required"),
            split=self.scenario.split,
            growing=self.scenario.growing,
        )

    def _rows_of_points(self) -> IntArray:
        usable = np.flatnonzero(self.sites.table["reason"] == "")
        return np.append(np.full(len(self.anchors), -1), usable)


def depots_of(trucks: Sequence[Truck]) -> list[Place]:
    """List each place where a truck starts or ends, once."""
    return list(dict.fromkeys(place for truck in trucks for place in (truck.start, truck.end)))


def horizon_of(trucks: Sequence[Truck]) -> tuple[float, float]:
    """Return the start of the first shift and the end of the last."""
    return min(truck.shift[0] for truck in trucks), max(truck.shift[1] for truck in trucks)


def points_of(anchors: Sequence[Place], sites: Sites) -> FloatArray:
    """Return the longitude and latitude of depots and tips, and then of the usable sites."""
    usable = sites.table.geometry[sites.table["reason"] == ""]
    return np.vstack([[(p.lon, p.lat) for p in anchors], shapely.get_coordinates(usable.array)])


def _or(value: float | None, default: float) -> float:
    return default if value is None else value


def _vehicle(truck: Truck, depots: dict[Place, int]) -> Vehicle:
    rest = truck.rest and Break(
        duration=truck.rest[0], earliest=truck.rest[1], latest=truck.rest[2]
    )
    return Vehicle(
        name=truck.name,
        capacity=truck.capacity,
        start=depots[truck.start],
        end=depots[truck.end],
        shift=truck.shift,
        cost_per_distance=truck.cost_per_km,
        cost_per_time=truck.cost_per_hour / 60,
        fixed_cost=truck.cost_per_vehicle,
        rest=rest,
        max_distance=truck.max_km,
        max_stops=truck.max_stops,
        max_load=truck.max_load,
    )
