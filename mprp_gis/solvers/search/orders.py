"""Translate between the kernels' linked visits and the model's orders."""

from collections.abc import Iterator, Sequence

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order
from mprp_gis.model.solution import Route, Stop
from mprp_gis.solvers.search.kernels.state import NONE, Search
from mprp_gis.solvers.search.stops import STOP, paths_of, write_stops


def orders_of(s: Search) -> list[Order]:
    """Return the plan's routes. Where supply grows, their times and breaks count too."""
    orders = []
    for r, path in paths_of(s).items():
        route, calls = s.routes[r], s.visits[path]
        order = Order(r, s.places["number"][calls["place"]].tolist())
        if s.rules.growing:
            whole_path = [route.start, *path, route.end]
            break_after = -1 if route.rest_after == NONE else whole_path.index(route.rest_after)
            order = order._replace(break_after=break_after, times=calls["time"].tolist())
        orders.append(order)
    return orders


def write_routes(s: Search, problem: Problem, routes: Sequence[Route]) -> None:
    """Make given routes the plan, without the stops that are unwanted or break a rule."""
    numbers = s.places["number"].tolist()
    sites = {number: i for i, number in enumerate(numbers[: len(s.calls)])}
    tips = {number: len(numbers) - len(problem.tips) + i for i, number in enumerate(problem.tips)}
    places = {"site": sites, "tip": tips}
    rows = [
        (route.vehicle, places[stop.kind][stop.place], stop.quantity, stop.time)
        for route in routes
        for stop in _unloading_when_full(problem, route)
        if stop.place in places.get(stop.kind, ())
    ]
    stops = np.array(rows, STOP)
    at = s.places[stops["place"]]
    stops["amount"] = np.where(at["whole"], at["quantity"], stops["amount"])
    stops["amount"][stops["place"] >= len(s.calls)] = 0
    write_stops(s, stops)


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
