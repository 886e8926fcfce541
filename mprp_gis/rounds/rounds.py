"""The tables that describe a plan, and all that an export may know of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import datetime

    from geopandas import GeoDataFrame
    from pyproj import CRS

    from mprp_gis.model.problem import FloatArray
    from mprp_gis.rounds.summary import Summary


class Measure(NamedTuple):
    """A further measure of the load: the user's field, and the columns that we give it.

    `taken` is in `stops` and `routes`, `load` in `stops`, and `capacity` in `routes`.
    """

    name: str
    taken: str
    load: str
    capacity: str


class Week(NamedTuple):
    """The days of a plan for several.

    Where sites fill, `levels` has what each holds on each day before any visit, and `holds` what
    it holds when full. Both have a row for each of `site_ids`.
    """

    names: list[str]
    site_ids: list[str]
    levels: FloatArray | None = None
    holds: FloatArray | None = None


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
    tip. `summary` becomes plan.json. `headline` and `remarks` say it in words, and lead with the
    cost if `cost_first`. `currency` and `unit` are what the user calls money and quantity.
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
    summary: Summary
    headline: str = ""
    remarks: list[str] = field(default_factory=list)
    cost_first: bool = False
    currency: str = ""
    unit: str = ""
    date: datetime.date | None = None
    measures: list[Measure] = field(default_factory=list)
    week: Week | None = None
