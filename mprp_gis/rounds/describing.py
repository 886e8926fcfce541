"""Put a solution back on the ground."""

from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame

from mprp_gis import travel
from mprp_gis.instance import Instance
from mprp_gis.instance.settings import defaults_of, settings_of
from mprp_gis.model.solution import Solution, gap_of
from mprp_gis.rounds import reasons
from mprp_gis.rounds.figures import money
from mprp_gis.rounds.rounds import Rounds
from mprp_gis.rounds.stops import path_of, routes_table, stops_table
from mprp_gis.rounds.summary import Remarks, Summary
from mprp_gis.scenario.loading import FORMAT
from mprp_gis.support.earth import WGS84

_OUR_FIELDS = (
    "vehicle trip seq kind site_id place time quantity load minutes km opens closes snap_m "
    "reason certain required geometry"
)
_OSM_CREDIT = "© OpenStreetMap contributors"


def describe(
    instance: Instance, solution: Solution, remarks: Remarks, *, given: bool = False
) -> Rounds:
    """Return a solution's tables. `remarks` join the summary; `given` rounds are not our choice."""
    fields = _own_fields(instance.sites.fields)
    legs = {
        instance.trucks[route.vehicle].name: instance.travel.legs(path_of(instance.problem, route))
        for route in solution.routes
    }
    routes = routes_table(instance, solution.routes, legs)
    skipped = _skipped_table(instance, solution, fields, given)
    notes = [] if solution.routes or given else [_why_empty(instance, solution, skipped)]
    return Rounds(
        routes=routes,
        stops=stops_table(instance, solution.routes, fields),
        skipped=skipped,
        fields=list(fields.columns),
        legs=legs,
        places=_places_table(instance),
        streets=instance.travel.streets(),
        streets_credit=_streets_credit(instance.scenario.roads),
        input_crs=instance.sites.crs,
        title=Path(instance.sites.name).stem if instance.sites.files else "Pickup rounds",
        summary={**_summary(instance, solution, routes, skipped), "notes": notes, **remarks},
    )


def _streets_credit(roads: object) -> str:
    """Credit OpenStreetMap for its own formats. A layer of lines is named by its file."""
    if roads is None or hasattr(roads, "columns"):
        return ""
    return roads.name if isinstance(roads, Path) and travel.is_line_layer(roads) else _OSM_CREDIT


def _own_fields(fields: pd.DataFrame) -> pd.DataFrame:
    """Number the user's fields that clash with ours. Many formats ignore the case of a name."""
    ours = set(_OUR_FIELDS.split())
    taken = ours | {str(name).casefold() for name in fields.columns}
    names = []
    for name in map(str, fields.columns):
        if name.casefold() in ours:
            numbered = (f"{name}_{number}" for number in range(2, len(taken) + 2))
            name = next(other for other in numbered if other.casefold() not in taken)
            taken.add(name.casefold())
        names.append(name)
    return pd.DataFrame(fields).set_axis(names, axis=1)


def _skipped_table(
    instance: Instance, solution: Solution, fields: pd.DataFrame, given: bool
) -> GeoDataFrame:
    problem, table = instance.problem, instance.sites.table
    served = [stop.place for route in solution.routes for stop in route.stops]
    left = np.setdiff1d(problem.sites, served)
    why = instance.left_out.copy()
    why[instance.rows[left]] = reasons.certain_reasons(problem, left)
    certain = why != ""
    left = left[~certain[instance.rows[left]]]
    why[instance.rows[left]] = (
        reasons.NOT_GIVEN if given else reasons.reasons_in_plan(problem, solution, left)
    )
    ours = {"site_id": table["site_id"], "reason": why, "certain": certain}
    ours |= {name: table[name] for name in ("required", "quantity")}
    every = pd.concat([pd.DataFrame(ours), fields], axis=1)
    return GeoDataFrame(every, geometry=table.geometry.array)[why != ""].reset_index(drop=True)


def _places_table(instance: Instance) -> GeoDataFrame:
    count, tips = len(instance.anchors), len(instance.tips)
    columns = {
        "kind": ["depot"] * (count - tips) + ["tip"] * tips,
        "name": [place.name for place in instance.anchors],
    }
    return GeoDataFrame(columns, geometry=shapely.points(instance.lonlat[:count]), crs=WGS84)


def _summary(
    instance: Instance, solution: Solution, routes: GeoDataFrame, skipped: GeoDataFrame
) -> Summary:
    return {
        "format": FORMAT,
        "version": version("mprp-gis"),
        "variant": instance.problem.variant,
        "profit": solution.profit,
        "revenue": solution.revenue,
        "cost": solution.cost,
        "distance_km": solution.distance,
        "quantity": float(sum(route.quantity for route in solution.routes)),
        "hours": float(routes["hours"].sum()),
        "vehicles_used": len(routes),
        "vehicles_available": len(instance.trucks),
        "sites_served": len(instance.sites.table) - len(skipped),
        "sites_skipped": len(skipped),
        "required_missed": skipped.loc[skipped["required"], "site_id"].tolist(),
        "bound": solution.bound,
        "gap": None if solution.bound is None else gap_of(solution.profit, solution.bound),
        "optimal": solution.optimal,
        "interrupted": solution.interrupted,
        "planar_crs": instance.travel.crs.to_string(),
        "notes": [],
        "defaults": defaults_of(instance),
        "settings": settings_of(instance),
    }


def _why_empty(instance: Instance, solution: Solution, skipped: GeoDataFrame) -> str:
    problem = instance.problem
    sites = instance.places[~skipped["certain"].to_numpy()]
    best = reasons.why_nothing_pays(problem, sites)
    if best is None:
        return "No truck goes out, because none of the sites can be served."
    place, earned, cost = best
    if solution.interrupted or earned > cost or problem.required[sites].any():
        return "No truck goes out: the search ended without a round that keeps every rule and pays."
    worth = float(problem.price[sites] @ problem.quantity[sites])
    return (
        f"No truck goes out, because nothing pays. The best single trip, "
        f"to {instance.label(place)}, earns {money(earned)} and costs {money(cost)}; "
        "the sites that can be served are "
        f"worth {money(worth)} in all. Check that --price is the money for one unit of "
        "--quantity, or give --required all to serve every site whatever it pays."
    )
