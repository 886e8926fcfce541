"""Translate between the kernels' linked visits and the model's orders."""

from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, order_of
from mprp_gis.model.solution import Route, Solution, Stop
from mprp_gis.model.unloading import with_tips
from mprp_gis.solvers.search.rules import breaks, changes
from mprp_gis.solvers.search.state.fleet import working_days
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import Table, new_table
from mprp_gis.solvers.search.stops import FlatStop, paths_of, write_stops

_OF_PATTERNS = ("repeat_visit", "visit_count", "uneven_visits", "overflow", "left_full")


def orders_of(s: Search) -> list[Order]:
    """Return the plan's routes. Where supply grows, their times and breaks count too."""
    orders = []
    for r, path in paths_of(s).items():
        route, calls = s.routes[r], s.visits[path]
        places = s.places["number"][calls["place"]].tolist()
        order = Order(int(route.vehicle), places, day=int(route.day))
        if s.uses.growth:
            break_after = breaks.calls_before(route, path)
            order = order._replace(break_after=break_after, times=calls["time"].tolist())
        orders.append(order)
    return orders


def write_routes(s: Search, problem: Problem, solution: Solution) -> None:
    """Make given routes the plan, without the stops that are unwanted or break a rule."""
    stops = _flat_stops(s, problem, solution)
    at = s.places[stops["place"]]
    if s.uses.days:
        faults = audit(problem, solution)
        off_pattern = np.array([f.place for f in faults if f.rule in _OF_PATTERNS], np.int64)
        stops = stops[~np.isin(problem.site_of[at["number"]], problem.site_of[off_pattern])]
    else:
        stops["amount"] = np.where(at["whole"], at["quantity"], stops["amount"])
    write_stops(s, stops)


def remember_routes(s: Search, problem: Problem, solution: Solution) -> None:
    """Have sites charged for leaving the routes that they have in a solution."""
    stops = _flat_stops(s, problem, solution)
    site = s.places["site"][stops["place"]].astype(np.int64)
    changes.remember(s, stops["route"][site < len(s.sites)], site[site < len(s.sites)])


def _flat_stops(s: Search, problem: Problem, solution: Solution) -> Table[FlatStop]:
    """Return a solution's calls at tips, and at the sites that are wanted."""
    # A tip at a depot is listed twice, and its later place is the tip.
    places = {number: place for place, number in enumerate(s.places["number"].tolist())}
    routes = {day: r for r, day in enumerate(working_days(problem))}
    rows = [
        (routes[route.vehicle, route.day], places[stop.place], stop.quantity, stop.time)
        for route in solution.routes
        for stop in _unloading_when_full(problem, route)
        if stop.place in places and (route.vehicle, route.day) in routes
    ]
    stops = new_table(FlatStop, len(rows))
    np.asarray(stops)[:] = sorted(rows, key=itemgetter(0))
    return stops


def _unloading_when_full(problem: Problem, route: Route) -> Iterator[Stop]:
    """Yield a route's calls, with the tips that it lacks."""
    calls = [stop for stop in route.stops if stop.kind != "break"]
    sites = (stop for stop in calls if stop.kind == "site")
    order, amounts = order_of(route), [call.quantity for call in calls]
    for place in with_tips(problem, order, amounts) if problem.tips else order.places:
        yield Stop(place, 0.0, kind="tip") if place in problem.tips else next(sites)
