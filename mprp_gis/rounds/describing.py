"""Put a solution back on the ground."""

import datetime
from pathlib import Path

import pandas as pd
import shapely
from geopandas import GeoDataFrame

from mprp_gis import travel
from mprp_gis.instance import Instance
from mprp_gis.model.solution import Solution
from mprp_gis.rounds import wording
from mprp_gis.rounds.calls import calls_of
from mprp_gis.rounds.changes import compare
from mprp_gis.rounds.columns import measures_of, own_fields, taken
from mprp_gis.rounds.legs import legs_of
from mprp_gis.rounds.levels import Levels, levels_of
from mprp_gis.rounds.notes import notes_on
from mprp_gis.rounds.rounds import Rounds, Week
from mprp_gis.rounds.routes import routes_table
from mprp_gis.rounds.skipped import rows_left
from mprp_gis.rounds.stops import stops_of, stops_table
from mprp_gis.rounds.summary import Remarks, Summary
from mprp_gis.rounds.totals import summary_of
from mprp_gis.rounds.visits import visits_of
from mprp_gis.support.earth import WGS84

_OSM_CREDIT = "© OpenStreetMap contributors"


def describe(
    instance: Instance,
    solution: Solution,
    remarks: Remarks,
    *,
    given: bool = False,
    earlier: pd.DataFrame | None = None,
) -> Rounds:
    """Return a solution's tables.

    `remarks` join the summary. `given` rounds are not our choice, and `earlier` lists the calls
    of those that the search started from.
    """
    scenario, sites = instance.scenario, instance.sites
    calls, levels = calls_of(instance, solution.routes), levels_of(instance, solution.routes)
    visits = visits_of(instance, calls, levels)
    legs = legs_of(instance.travel, calls, visits)
    bare_stops = stops_of(visits, legs)
    stops = stops_table(instance, solution.routes, bare_stops)
    routes = routes_table(instance, solution.routes, stops, legs)
    left = rows_left(instance, solution, given=given)
    skipped = left.table.reset_index(drop=True)
    totals = summary_of(instance, solution, routes, bare_stops, left, levels)
    summary: Summary = {**totals, **remarks}
    if earlier is not None:
        now = bare_stops.assign(vehicle=stops["vehicle"])
        compared = compare(earlier, now, left.table.index, days=bool(scenario.days))
        stops, skipped = _joined(stops, compared.of_stops), _joined(skipped, compared.of_skipped)
        summary["changes"] = compared.counts
    summary["notes"] = notes_on(instance, solution, summary, given=given)
    fields = own_fields(sites.fields, [*stops.columns, *skipped.columns])
    return Rounds(
        routes=routes,
        stops=_joined(stops, taken(fields, bare_stops["row"])),
        skipped=_joined(skipped, fields.iloc[left.table.index].reset_index(drop=True)),
        fields=list(fields.columns),
        legs=legs,
        places=_places_table(instance),
        streets=instance.travel.streets(),
        streets_credit=_streets_credit(scenario.roads),
        input_crs=sites.crs,
        title=Path(sites.name).stem if sites.files else "Pickup rounds",
        summary=summary,
        headline=wording.headline(summary),
        remarks=wording.remarks(summary),
        cost_first=instance.cost_first,
        currency=scenario.currency or "",
        unit=scenario.unit or "",
        date=datetime.date.fromisoformat(scenario.date) if scenario.date else None,
        measures=measures_of(instance),
        site_lines=_site_lines(instance),
        week=_week(instance, levels) if scenario.days else None,
    )


def _joined(table: GeoDataFrame, more: pd.DataFrame) -> GeoDataFrame:
    """Add columns before the geometry."""
    columns = pd.concat([pd.DataFrame(table.drop(columns="geometry")), more], axis=1)
    return GeoDataFrame(columns, geometry=table.geometry.array)


def _places_table(instance: Instance) -> GeoDataFrame:
    depots = len(instance.anchors) - len(instance.tips)
    places = dict.fromkeys(
        ("depot" if number < depots else "tip", place.name, shapely.Point(place.lon, place.lat))
        for number, place in enumerate(instance.anchors)
    )
    return GeoDataFrame(list(places), columns=["kind", "name", "geometry"], crs=WGS84)


def _site_lines(instance: Instance) -> dict[str, shapely.Geometry]:
    lines = instance.sites.table[instance.is_line]
    return dict(zip(lines["site_id"].astype(str), lines["line"], strict=True))


def _streets_credit(roads: object) -> str:
    """Credit OpenStreetMap for its own formats. A layer of lines is named by its file."""
    if roads is None or hasattr(roads, "columns"):
        return ""
    return roads.name if isinstance(roads, Path) and travel.is_line_layer(roads) else _OSM_CREDIT


def _week(instance: Instance, levels: Levels | None) -> Week:
    days, date = instance.problem.days, instance.scenario.date
    names = [wording.day_name(day + 1, date) for day in range(days)]
    table = instance.sites.table[instance.places >= 0]
    site_ids = table["site_id"].astype(str).tolist()
    if levels is None:
        return Week(names, site_ids)
    return Week(names, site_ids, levels.of_rows().to_numpy(), table["quantity"].to_numpy())
