"""The tables that describe a plan, and all that an export may know of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import datetime

    import shapely
    from geopandas import GeoDataFrame
    from pyproj import CRS

    from mprp_gis.model.problem import FloatArray
    from mprp_gis.rounds.summary import Summary
    from mprp_gis.travel.base import Manoeuvre


class Leg(NamedTuple):
    """A drive from the stop whose `seq` is `origin` to that at `destination`, on a lon/lat `line`.

    It `arrives` before any wait. A leg that is `collecting` runs along a stretch of kerb, and
    serves the stops from `origin` to `destination` on its way.
    """

    origin: int
    destination: int
    line: FloatArray
    km: float
    leaves: float
    arrives: float
    collecting: bool = False
    manoeuvres: tuple[Manoeuvre, ...] = ()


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

    `routes` has a line for each truck and day. `stops` has each such round from depot to depot,
    in the same order, and `legs` what it drives. `skipped` has the rows that are not served. Both
    `stops` and `skipped` end with the user's own `fields`; docs/outputs.md lists our columns.

    `places` has the `kind` and `name` of each depot and tip, and `site_lines` the line of each id
    that is a street. `summary` becomes plan.json. `headline` and `remarks` say it in words, and
    lead with the cost if `cost_first`. `currency` and `unit` name money and quantity.
    """

    routes: GeoDataFrame
    stops: GeoDataFrame
    skipped: GeoDataFrame
    fields: list[str]
    legs: list[list[Leg]]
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
    site_lines: dict[str, shapely.Geometry] = field(default_factory=dict)
