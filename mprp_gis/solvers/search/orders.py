"""Translate between the kernels' linked visits and the model's orders."""

from collections.abc import Iterator, Sequence

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, order_of
from mprp_gis.model.solution import Route, Stop
from mprp_gis.model.unloading import with_tips
from mprp_gis.solvers.search.rules import breaks
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import new_table
from mprp_gis.solvers.search.stops import FlatStop, paths_of, write_stops


def orders_of(s: Search) -> list[Order]:
    """Return the plan's routes. Where supply grows, their times and breaks count too."""
    orders = []
    for r, path in paths_of(s).items():
        route, calls = s.routes[r], s.visits[path]
        order = Order(r, s.places["number"][calls["place"]].tolist())
        if s.uses.growth:
            break_after = breaks.calls_before(route, path)
            order = order._replace(break_after=break_after, times=calls["time"].tolist())
        orders.append(order)
    return orders


def write_routes(s: Search, problem: Problem, routes: Sequence[Route]) -> None:
    """Make given routes the plan, without the stops that are unwanted or break a rule."""
    numbers = s.places["number"].tolist()
    sites = {number: i for i, number in enumerate(numbers[: len(s.sites)])}
    tips = {number: len(numbers) - len(problem.tips) + i for i, number in enumerate(problem.tips)}
    places = {"site": sites, "tip": tips}
    rows = [
        (route.vehicle, places[stop.kind][stop.place], stop.quantity, stop.time)
        for route in routes
        for stop in _unloading_when_full(problem, route)
        if stop.place in places.get(stop.kind, ())
    ]
    stops = new_table(FlatStop, len(rows))
    np.asarray(stops)[:] = rows
    at = s.places[stops["place"]]
    stops["amount"] = np.where(at["whole"], at["quantity"], stops["amount"])
    stops["amount"][stops["place"] >= len(s.sites)] = 0
    write_stops(s, stops)


def _unloading_when_full(problem: Problem, route: Route) -> Iterator[Stop]:
    """Yield a route's calls, with the tips that it lacks."""
    calls = [stop for stop in route.stops if stop.kind != "break"]
    sites = (stop for stop in calls if stop.kind == "site")
    order, amounts = order_of(route), [call.quantity for call in calls]
    for place in with_tips(problem, order, amounts) if problem.tips else order.places:
        yield Stop(place, 0.0, kind="tip") if place in problem.tips else next(sites)
