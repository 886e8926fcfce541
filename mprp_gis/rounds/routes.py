"""The table of routes: a line with its totals for each truck that goes out, and each day."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame
from numpy.typing import ArrayLike

from mprp_gis.instance import Instance
from mprp_gis.model.solution import Route
from mprp_gis.rounds.columns import DECIMALS, clock_times, measures_of
from mprp_gis.rounds.rounds import Leg
from mprp_gis.support.earth import WGS84


def routes_table(
    instance: Instance, routes: Sequence[Route], stops: pd.DataFrame, legs: list[list[Leg]]
) -> GeoDataFrame:
    """Return a row for each route, given the table of their stops."""
    trucks = [instance.trucks[route.vehicle] for route in routes]
    of_route = (stops["seq"] == 0).cumsum() - 1

    def total(of_stops: pd.Series) -> ArrayLike:
        return np.bincount(of_route, of_stops, len(routes)).astype(float)

    def figure(name: str) -> ArrayLike:
        return np.array([getattr(route, name) for route in routes], np.float64)

    columns = {
        "vehicle": pd.Series([truck.name for truck in trucks], dtype=str),
        **({"day": np.array(figure("day"), int) + 1} if instance.scenario.days else {}),
        "stops": np.array(total(stops["kind"] == "site"), int),
        "trips": np.array([_trips(route) for route in routes], int),
        "quantity": figure("quantity"),
        "km": figure("distance"),
        **({"collect_km": _collecting_km(legs)} if instance.scenario.door_to_door else {}),
        "hours": np.divide(figure("duration"), 60),
        **{name: figure(name) for name in ("revenue", "cost", "profit")},
        "start": pd.Series(clock_times(figure("departure")), dtype=str),
        "end": pd.Series(clock_times(figure("arrival")), dtype=str),
        "capacity": np.array([truck.capacity for truck in trucks], float),
    }
    for number, measure in enumerate(measures_of(instance)):
        columns[measure.taken] = total(stops[measure.taken])
        columns[measure.capacity] = np.array([t.capacities[number] for t in trucks], float)
    table = pd.DataFrame(columns).round(DECIMALS)
    return GeoDataFrame(table, geometry=list(map(_line, legs)), crs=WGS84)


def _collecting_km(legs: list[list[Leg]]) -> ArrayLike:
    return np.array([sum(leg.km for leg in its if leg.collecting) for its in legs], np.float64)


def _trips(route: Route) -> int:
    kinds = [stop.kind for stop in route.stops if stop.kind != "break"]
    return 1 + kinds[:-1].count("tip")


def _line(legs: list[Leg]) -> shapely.LineString:
    points = np.vstack([leg.line for leg in legs])
    moved = points[np.append(True, (points[1:] != points[:-1]).any(axis=1))]
    return shapely.LineString(moved if len(moved) > 1 else points[:2])
