"""Routes with their times and quantities, and what they earn."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from mprp_gis.model import week
from mprp_gis.model.problem import Problem


class Stop(NamedTuple):
    """One call. `time` is the start of service; a break is at the place of the stop before it."""

    place: int
    time: float
    quantity: float = 0.0
    kind: Literal["site", "tip", "break"] = "site"


@dataclass(frozen=True, kw_only=True)
class Route:
    """One vehicle's day. `vehicle` indexes the problem's fleet; its depots are not among `stops`.

    `paid_time` is driving, service and unloading, or the whole `duration` where waiting is paid. A
    break at the start depot comes after `departure`, which is then the moment the day begins.
    `day` counts from 0.
    """

    vehicle: int
    stops: tuple[Stop, ...]
    departure: float
    arrival: float
    distance: float
    paid_time: float
    quantity: float
    revenue: float
    cost: float
    day: int = 0

    @property
    def duration(self) -> float:
        """The time from leaving to coming home."""
        return self.arrival - self.departure

    @property
    def profit(self) -> float:
        """Revenue less cost."""
        return self.revenue - self.cost


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The routes of the vehicles that go out.

    `missed` lists the required sites that no route serves. No solution that misses as few can earn
    more than `bound`. `optimal` is set only when proven, and `interrupted` after Ctrl-C.
    `overflowing` lists required sites that fill up between two days on which they can be served.
    """

    routes: tuple[Route, ...]
    missed: tuple[int, ...] = ()
    bound: float | None = None
    optimal: bool = False
    interrupted: bool = False
    overflowing: tuple[int, ...] = ()

    @property
    def revenue(self) -> float:
        """The value of all that is collected."""
        return float(sum(route.revenue for route in self.routes))

    @property
    def cost(self) -> float:
        """The cost of distance, time and vehicles."""
        return float(sum(route.cost for route in self.routes))

    @property
    def profit(self) -> float:
        """Revenue less cost."""
        return self.revenue - self.cost

    @property
    def distance(self) -> float:
        """The distance that all vehicles drive."""
        return float(sum(route.distance for route in self.routes))


def gap_of(profit: float, bound: float) -> float:
    """Return what may be left to gain, as a share. Either figure can be negative."""
    return max(bound - profit, 0.0) / (max(abs(bound), abs(profit)) or 1.0)


def merit(solution: Solution) -> tuple[int, float]:
    """Return a key by which the better solution is the greater: required sites come first."""
    return -len(solution.missed), solution.profit


def route_of(
    problem: Problem,
    vehicle: int,
    stops: Sequence[Stop],
    *,
    day: int = 0,
    departure: float | None = None,
    arrival: float | None = None,
) -> Route:
    """Total up stops whose times and quantities are given.

    Unless its `departure` and `arrival` are given too, the vehicle leaves just in time and drives
    straight home.
    """
    truck = problem.vehicles[vehicle]
    calls = [stop for stop in stops if stop.kind != "break"]
    places = np.array([truck.start, *(stop.place for stop in calls), truck.end])
    amounts = np.array([stop.quantity for stop in calls])
    driving = problem.duration(places[:-1], places[1:])
    distance = float(problem.distance(places[:-1], places[1:]).sum())
    first, last = stops[0], stops[-1]
    rest = truck.rest.duration if truck.rest else 0.0
    last_stay = rest if last.kind == "break" else problem.service[last.place]
    if departure is None:
        departure = first.time if first.kind == "break" else float(first.time - driving[0])
    if arrival is None:
        arrival = float(last.time + last_stay + driving[-1])
    working = float(driving.sum() + problem.service[places[1:-1]].sum())
    paid_time = arrival - departure if problem.pay_waiting else working
    return Route(
        vehicle=vehicle,
        day=day,
        stops=tuple(stops),
        departure=departure,
        arrival=arrival,
        distance=distance,
        paid_time=paid_time,
        quantity=float(amounts.sum()),
        revenue=float(amounts @ problem.price[places[1:-1]]),
        cost=truck.fixed_cost
        + truck.cost_per_distance * distance
        + truck.cost_per_time * paid_time,
    )


def solution_of(problem: Problem, routes: Iterable[Route]) -> Solution:
    """Gather routes by day and vehicle, and note the required sites that they fail."""
    ordered = tuple(sorted(routes, key=lambda route: (route.day, route.vehicle)))
    required = problem.distinct_sites[problem.required[problem.distinct_sites]]
    served = problem.site_of[[stop.place for route in ordered for stop in route.stops]]
    days = days_of_sites(problem, ordered) if problem.per_day is not None else {}
    overflowing = [s for s in days if problem.required[s] and week.overflow(problem, s, days[s])]
    return Solution(
        routes=ordered,
        missed=tuple(np.setdiff1d(required, served).tolist()),
        overflowing=tuple(sorted(overflowing)),
    )


def days_of_sites(problem: Problem, routes: Iterable[Route]) -> dict[int, list[int]]:
    """Return the days, in order, on which each site is served. Its first place names it."""
    days = defaultdict(set)
    for route in routes:
        for stop in route.stops:
            if stop.kind == "site":
                days[int(problem.site_of[stop.place])].add(route.day)
    return {site: sorted(its) for site, its in days.items()}
