"""Each vehicle's day as rows of stops, and as a line with its totals."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame
from numpy.typing import ArrayLike, NDArray

from mprp_gis.instance import Instance
from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.model.solution import Route
from mprp_gis.support.clock import format_time
from mprp_gis.support.earth import WGS84

# Amounts and distances keep this many decimals in tables, and times are kept to the second.
DECIMALS = 6

_EVENT = np.dtype(
    [("vehicle", int), ("trip", int), ("seq", int), ("kind", "U5"), ("place", int)]
    + [(name, float) for name in ("time", "quantity", "load", "minutes", "km")]
)
_ROUTE_FIELDS = {
    "vehicle": str,
    "stops": int,
    "trips": int,
    **dict.fromkeys(("quantity", "km", "hours", "revenue", "cost", "profit"), float),
    "start": str,
    "end": str,
    "capacity": float,
}


def path_of(problem: Problem, route: Route) -> list[int]:
    """List a route's places from depot to depot."""
    truck = problem.vehicles[route.vehicle]
    return [truck.start, *(stop.place for stop in route.stops), truck.end]


def stops_table(instance: Instance, routes: Sequence[Route], fields: pd.DataFrame) -> GeoDataFrame:
    """Return a row for each event of each day. `fields` has a row for each of the user's."""
    problem = instance.problem
    events = np.concatenate([np.empty(0, _EVENT), *(_events(problem, route) for route in routes)])
    place, kind = events["place"], events["kind"]
    is_call, is_anchor = np.isin(kind, ("site", "tip")), np.isin(kind, ("depot", "tip"))
    rows = np.where(kind == "site", instance.rows[place], -1)
    names = np.array([anchor.name for anchor in instance.anchors], object)
    columns = {
        "vehicle": np.array([truck.name for truck in instance.trucks], object)[events["vehicle"]],
        **{name: events[name] for name in ("trip", "seq", "kind")},
        "site_id": _taken(instance.sites.table[["site_id"]], rows)["site_id"],
        "place": np.where(is_anchor, names[place * is_anchor], np.array(None)),
        "time": clock_times(events["time"]),
        **{name: events[name].round(DECIMALS) for name in ("quantity", "load", "minutes", "km")},
        "opens": np.where(is_call, clock_times(problem.opens[place]), np.array(None)),
        "closes": np.where(is_call, clock_times(problem.closes[place]), np.array(None)),
    }
    if instance.travel.snap_m is not None:
        columns["snap_m"] = instance.travel.snap_m[place].round(1)
    table = pd.concat([pd.DataFrame(columns), _taken(fields, rows)], axis=1)
    return GeoDataFrame(table, geometry=shapely.points(instance.lonlat[place]), crs=WGS84)


def routes_table(
    instance: Instance, routes: Sequence[Route], legs: dict[str, list[FloatArray]]
) -> GeoDataFrame:
    """Return a line with its totals for each route."""
    rows = [_totals(instance, route) for route in routes]
    table = pd.DataFrame(rows, columns=list(_ROUTE_FIELDS)).astype(_ROUTE_FIELDS).round(DECIMALS)
    return GeoDataFrame(table, geometry=[_line(legs[name]) for name in table["vehicle"]], crs=WGS84)


def clock_times(minutes: ArrayLike) -> NDArray[np.object_]:
    """Spell times as HH:MM:SS. A day has few seconds, so each is spelt once."""
    seconds, which = np.unique(np.rint(np.maximum(minutes, 0) * 60), return_inverse=True)
    return np.array([format_time(s / 60, seconds=True) for s in seconds.tolist()], object)[which]


def _events(problem: Problem, route: Route) -> NDArray[np.void]:
    rest = problem.vehicles[route.vehicle].rest
    path = np.array(path_of(problem, route))
    events = np.zeros(len(path), _EVENT)
    events["vehicle"], events["seq"], events["place"] = route.vehicle, range(len(path)), path
    events["kind"] = ["depot", *(stop.kind for stop in route.stops), "depot"]
    events["time"] = [route.departure, *(stop.time for stop in route.stops), route.arrival]
    events["quantity"][1:-1] = [stop.quantity for stop in route.stops]
    events["minutes"][1:-1] = problem.service[path[1:-1]]
    events["minutes"][events["kind"] == "break"] = rest.duration if rest else 0.0
    events["km"][1:] = problem.distance(path[:-1], path[1:]).cumsum()
    is_tip = events["kind"] == "tip"
    collected = events["quantity"].cumsum()
    events["load"] = collected - np.maximum.accumulate(collected * is_tip)
    # A tip ends its trip, and the drive home from the last one is no further trip.
    trips = 1 + is_tip.cumsum() - is_tip
    events["trip"] = trips.clip(max=trips[events["kind"] == "site"].max(initial=1))
    return events


def _totals(instance: Instance, route: Route) -> dict[str, str | float]:
    kinds = [stop.kind for stop in route.stops if stop.kind != "break"]
    start, end = clock_times([route.departure, route.arrival])
    return {
        "vehicle": instance.trucks[route.vehicle].name,
        "stops": kinds.count("site"),
        "trips": 1 + kinds[:-1].count("tip"),
        "quantity": route.quantity,
        "km": route.distance,
        "hours": (route.arrival - route.departure) / 60,
        "revenue": route.revenue,
        "cost": route.cost,
        "profit": route.profit,
        "start": start,
        "end": end,
        "capacity": instance.trucks[route.vehicle].capacity,
    }


def _line(legs: list[FloatArray]) -> shapely.LineString:
    points = np.vstack(legs)
    moved = points[np.append(True, (points[1:] != points[:-1]).any(axis=1))]
    return shapely.LineString(moved if len(moved) > 1 else points[:2])


def _taken(table: pd.DataFrame, rows: NDArray[np.int64]) -> pd.DataFrame:
    """Return these rows, empty where one is -1. Whole numbers and flags keep their kind."""
    nullable = {"i": "Int64", "u": "UInt64", "b": "boolean"}
    types = {name: nullable[t.kind] for name, t in table.dtypes.items() if t.kind in nullable}
    return table.astype(types).reindex(rows).reset_index(drop=True)
