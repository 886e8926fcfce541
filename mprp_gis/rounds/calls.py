"""The calls of all routes as one table: each round from depot to depot, in driving order."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mprp_gis.instance import Instance
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Route

_CALL = np.dtype(
    [("route", int), ("day", int), ("trip", int), ("kind", "U5"), ("place", int)]
    + [(name, float) for name in ("time", "quantity", "minutes", "km", "length_km")]
    + [(name, float) for name in ("drive_km", "drive_minutes")]
)


def path_of(problem: Problem, route: Route) -> list[int]:
    """List a route's places from depot to depot."""
    truck = problem.vehicles[route.vehicle]
    return [truck.start, *(stop.place for stop in route.stops), truck.end]


def calls_of(instance: Instance, routes: Sequence[Route]) -> pd.DataFrame:
    """Return a row for each call at a depot, a site or a tip, and for each break.

    `route` counts the routes given. `km` is the distance so far, `length_km` that of a stretch
    which is served, and `drive_km` and `drive_minutes` are of the way from the call before.
    """
    calls = [_calls(instance, number, route) for number, route in enumerate(routes)]
    return pd.DataFrame(np.concatenate([np.empty(0, _CALL), *calls]))


def _calls(instance: Instance, number: int, route: Route) -> NDArray[np.void]:
    problem = instance.problem
    rest = problem.vehicles[route.vehicle].rest
    path = np.array(path_of(problem, route))
    calls = np.zeros(len(path), _CALL)
    calls["route"], calls["day"], calls["place"] = number, route.day, path
    calls["kind"] = ["depot", *(stop.kind for stop in route.stops), "depot"]
    calls["time"] = [route.departure, *(stop.time for stop in route.stops), route.arrival]
    calls["quantity"][1:-1] = [stop.quantity for stop in route.stops]
    calls["minutes"][1:-1] = problem.service[path[1:-1]]
    calls["minutes"][calls["kind"] == "break"] = rest.duration if rest else 0.0
    is_site, is_tip = calls["kind"] == "site", calls["kind"] == "tip"
    lengths = instance.layout.length_km[path]
    calls["length_km"] = lengths * is_site
    # The distance from a stretch includes that stretch, unless it is to the break at its end.
    calls["drive_km"][1:] = (problem.distance(path[:-1], path[1:]) - lengths[:-1]).clip(0)
    calls["drive_minutes"][1:] = problem.duration(path[:-1], path[1:])
    calls["km"][1:] = (calls["length_km"][:-1] + calls["drive_km"][1:]).cumsum()
    # A tip ends its trip, and the drive home from the last one is no further trip.
    trips = 1 + is_tip.cumsum() - is_tip
    calls["trip"] = trips.clip(max=trips[is_site].max(initial=1))
    return calls
