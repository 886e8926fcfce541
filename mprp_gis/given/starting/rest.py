"""The problem that some rounds leave: the other trucks, and the other sites."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import Route, Solution, route_of, solution_of
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.support.errors import InputError

_ROUNDING = 1e-9


class _Part(NamedTuple):
    """A site of the rest. One that held rounds serve too is there for an `amount`, or one `day`."""

    site: int
    amount: float | None = None
    day: int | None = None


@dataclass(frozen=True)
class Rest:
    """What `held` rounds leave of a `whole` problem, with the numbers that its parts had there."""

    whole: Problem
    held: Sequence[Route]
    problem: Problem
    start: Solution
    places: Sequence[int]
    vehicles: Sequence[int]

    def completed(self, solution: Solution) -> Solution:
        """Join a solution of the rest to the held rounds. Its bound says nothing of the whole."""
        routes = [
            route_of(
                self.whole,
                self.vehicles[route.vehicle],
                [stop._replace(place=self.places[stop.place]) for stop in route.stops],
                day=route.day,
                departure=route.departure,
                arrival=route.arrival,
            )
            for route in solution.routes
        ]
        joined = solution_of(self.whole, [*self.held, *routes])
        if audit(self.whole, joined):
            raise InputError(
                "--hold: the other trucks cannot do their part of the sites that they share with "
                "the held rounds. Hold fewer rounds, or add a truck."
            )
        return replace(joined, interrupted=solution.interrupted)


def rest_of(
    whole: Problem, held: Sequence[Route], others: Sequence[Route], off: Container[int] = ()
) -> Rest:
    """Return what is left to plan, with the `others` of the earlier rounds as its start.

    The vehicles that are `off` get no further round, not even on a day on which they have none.
    """
    trucks = {n: truck for n, truck in _free_trucks(whole, held).items() if n not in off}
    if not trucks:
        raise InputError("--hold leaves no truck to plan for. To score the rounds, use check.")
    ends = [place for truck in trucks.values() for place in (truck.start, truck.end)]
    anchors = [_Part(place) for place in dict.fromkeys([*ends, *whole.tips])]
    parts = [*anchors, *_parts(whole, held, others)]
    copies = [(place, part) for part in parts for place in whole.places_of(part.site)]
    number = {(place, part.day): new for new, (place, part) in enumerate(copies)}
    fleet = {
        old: replace(truck, start=number[truck.start, None], end=number[truck.end, None])
        for old, truck in trucks.items()
    }
    problem, vehicles = _restated(whole, copies, fleet), list(fleet)
    orders = []
    for route in others:
        places = [stop.place for stop in route.stops if stop.kind != "break"]
        found = [number.get((place, route.day), number.get((place, None))) for place in places]
        kept = [place for place in found if place is not None]
        orders.append(Order(vehicles.index(route.vehicle), kept, day=route.day))
    start = best_schedule(problem, [o for o in orders if set(o.places) - set(problem.tips)])
    return Rest(whole, held, problem, start, [place for place, _ in copies], vehicles)


def _free_trucks(whole: Problem, held: Sequence[Route]) -> dict[int, Vehicle]:
    busy = {(route.vehicle, route.day) for route in held}
    trucks = {}
    for number, truck in enumerate(whole.vehicles):
        working = [day for day in range(whole.days) if truck.works_on(day)]
        free = [day for day in working if (number, day) not in busy]
        if free:
            trucks[number] = truck if free == working else replace(truck, on_days=tuple(free))
    return trucks


def _parts(whole: Problem, held: Sequence[Route], others: Sequence[Route]) -> list[_Part]:
    """List the sites that are left. One that is shared over a week keeps its days."""
    taken: dict[int, float] = defaultdict(float)
    for stop in (stop for route in held for stop in route.stops if stop.kind == "site"):
        taken[int(whole.site_of[stop.place])] += stop.quantity
    parts = [_Part(site) for site in whole.distinct_sites.tolist() if site not in taken]
    if whole.split:
        left = {site: float(whole.quantity[site]) - amount for site, amount in taken.items()}
        parts += [_Part(s, left[s]) for s in left if left[s] > _ROUNDING * whole.quantity[s]]
    for route in others if whole.periodic else ():
        visits = [
            (int(whole.site_of[stop.place]), stop) for stop in route.stops if stop.kind == "site"
        ]
        parts += [_Part(site, stop.quantity, route.day) for site, stop in visits if site in taken]
    return parts


def _restated(
    whole: Problem, copies: Sequence[tuple[int, _Part]], fleet: dict[int, Vehicle]
) -> Problem:
    places = np.array([place for place, _ in copies])
    pairs = np.ix_(places, places) if whole.distances is not None else ()
    amounts = [whole.quantity[p] if part.amount is None else part.amount for p, part in copies]
    is_visit = np.array([part.day is not None for _, part in copies])
    groups = defaultdict(list)
    for new, (_, part) in enumerate(copies):
        groups[part].append(new)
    open_days = [
        [day for day in np.flatnonzero(whole.on_days[place]).tolist() if part.day in (None, day)]
        for place, part in copies
    ]
    allowed = [np.flatnonzero(row[list(fleet)]).tolist() for row in whole.allowed]
    matrix = None if whole.distances is None else whole.distances[pairs]
    has_levels = whole.growing or not whole.repeats
    return Problem(
        coordinates=None if whole.coordinates is None else whole.coordinates[places],
        distances=matrix if whole.paths is None else whole.paths.take(places),
        durations=None if whole.durations is None else whole.durations[pairs],
        speed=whole.speed,
        vehicles=list(fleet.values()),
        tips=np.flatnonzero(np.isin(places, whole.tips)).tolist(),
        quantity=amounts,
        price=whole.price[places],
        opens=whole.opens[places],
        closes=whole.closes[places],
        service=whole.service[places],
        initial=np.where(is_visit, amounts, whole.initial[places]) if has_levels else None,
        required=whole.required[places] | is_visit,
        split=whole.split,
        growing=whole.growing,
        alternatives=[group for group in groups.values() if len(group) > 1],
        loads=whole.carried(places, amounts) if whole.loads.size else None,
        served_by=[allowed[row] if row else None for row in whole.access[places].tolist()],
        pay_waiting=whole.pay_waiting,
        balance=whole.balance,
        compact=whole.compact,
        cost_per_change=whole.cost_per_change,
        days=whole.days,
        visits=None if whole.visits is None else np.where(is_visit, 1, whole.visits[places]),
        per_day=None
        if whole.per_day is None
        else np.where(is_visit, amounts, whole.per_day[places]),
        on_days=open_days if whole.periodic else None,
    )
