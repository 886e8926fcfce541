"""The tables that describe a plan, and all that an export may know of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pyproj import CRS

    from mprp_gis.model.problem import FloatArray


@dataclass(frozen=True, kw_only=True, eq=False)
class Rounds:
    """A plan on the ground. Positions are WGS84, and clock times are HH:MM:SS, past 24 next day.

    `routes` has a line per vehicle used: `vehicle`, `stops`, `trips`, `quantity`, `km`, `hours`,
    `revenue`, `cost`, `profit`, `start`, `end` and `capacity`.

    `stops` has a point per call, each vehicle's day between two depot rows: `vehicle`, `trip`,
    `seq`, `kind`, `site_id`, `place` (a depot's or tip's name), `time`, `quantity`, `load`,
    `minutes` (of the stay), `km` (so far), `opens`, `closes`, and `snap_m` on roads. Only sites
    have a `quantity` above 0; `load` is what is on board on leaving.

    `skipped` has a row per site left: `site_id`, `reason`, `certain`, `required` and `quantity`.

    `stops` and `skipped` also hold the user's own `fields`. `legs` has, by vehicle, a lon/lat array
    for each consecutive pair of its stops. `places` has the `kind` and `name` of each depot and
    tip. `summary` becomes plan.json.
    """

    routes: GeoDataFrame
    stops: GeoDataFrame
    skipped: GeoDataFrame
    fields: list[str]
    legs: dict[str, list[FloatArray]]
    places: GeoDataFrame
    streets: GeoDataFrame | None
    streets_credit: str
    input_crs: CRS
    title: str
    summary: dict[str, Any]
