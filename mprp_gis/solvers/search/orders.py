"""Translate between the kernels' linked visits and the model's orders."""

from collections.abc import Iterator, Sequence

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order
from mprp_gis.model.solution import Route, Stop
from mprp_gis.solvers.search.kernels.state import NONE, Search


def orders_of(s: Search) -> list[Order]:
    """Return the plan's routes. Where supply grows, their times and breaks count too."""
    following = s.visits["next"].tolist()
    orders = []
    for route in s.routes[s.routes["stops"] > 0]:
        path = [int(route.start)]
        while path[-1] != route.end:
            path.append(following[path[-1]])
        calls = s.visits[path[1:-1]]
        order = Order(int(route.vehicle), s.places["number"][calls["place"]].tolist())
        if s.rules.growing:
            break_after = -1 if route.rest_after == NONE else path.index(route.rest_after)
            order = order._replace(break_after=break_after, times=calls["time"].tolist())
        orders.append(order)
    return orders


def write_routes(s: Search, problem: Problem, routes: Sequence[Route]) -> None:
    """Link given routes into an empty plan. The kernels then remove what breaks a rule."""
    numbers = s.places["number"].tolist()
    sites = {number: i for i, number in enumerate(numbers[: len(s.calls)])}
    tips = {number: len(numbers) - len(problem.tips) + i for i, number in enumerate(problem.tips)}
    free_tips = iter(range(s.rules.first_tip_visit, len(s.visits)))
    for route in routes:
        path = [s.routes[route.vehicle].start]
        for stop in _unloading_when_full(problem, route):
            if stop.kind == "tip" and (v := next(free_tips, None)) is not None:
                s.visits[v].place = tips[stop.place]
            elif stop.kind == "site" and stop.place in sites:
                v = _claim_visit(s, sites[stop.place], stop)
            else:
                v = None
            path += [] if v is None else [v]
        path.append(s.routes[route.vehicle].end)
        s.visits["route"][path] = route.vehicle
        s.visits["next"][path[:-1]], s.visits["prev"][path[1:]] = path[1:], path[:-1]


def _claim_visit(s: Search, site: int, stop: Stop) -> int | None:
    calls, place = s.calls[site], s.places[site]
    if calls.end == calls.limit:
        return None
    visit = s.visits[calls.end]
    visit.least = visit.amount = place.quantity if place.whole else stop.quantity
    visit.time = stop.time
    calls.end += 1
    return int(calls.end) - 1


def _unloading_when_full(problem: Problem, route: Route) -> Iterator[Stop]:
    """Add the nearest tip wherever a route would overflow, or come home loaded.

    The route's own tips stay, and the search moves the new ones to better places.
    """

    def tip_after(stop: Stop) -> Stop:
        tip = problem.tips[int(np.argmin(problem.distance(stop.place, problem.tips)))]
        return Stop(tip, stop.time, kind="tip")

    room = capacity = problem.vehicles[route.vehicle].capacity * (1 + 1e-9)
    last_site = None
    for stop in route.stops:
        if problem.tips and last_site and stop.quantity > room:
            yield tip_after(last_site)
            room = capacity
        yield stop
        if stop.kind == "site":
            room, last_site = room - stop.quantity, stop
        elif stop.kind == "tip":
            room, last_site = capacity, None
    if problem.tips and last_site:
        yield tip_after(last_site)
