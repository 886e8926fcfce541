"""Add a plan up."""

from importlib.metadata import version

import numpy as np
import pandas as pd
import shapely

from mprp_gis.instance import Instance
from mprp_gis.instance.settings import defaults_of, settings_of
from mprp_gis.model.solution import Solution, gap_of
from mprp_gis.rounds.levels import Levels
from mprp_gis.rounds.skipped import Left
from mprp_gis.rounds.summary import DayTotals, Evenness, PartlyServed, Remarks, Summary
from mprp_gis.scenario.loading import FORMAT


def summary_of(
    instance: Instance,
    solution: Solution,
    routes: pd.DataFrame,
    left: Left,
    remarks: Remarks,
) -> Summary:
    """Return the totals that every plan has."""
    missed = pd.concat([left.table, left.partly]).sort_index().query("required")
    totals: Summary = {
        "format": FORMAT,
        "version": version("mprp-gis"),
        "variant": instance.problem.variant,
        "objective": "cost" if instance.cost_first else "profit",
        "profit": solution.profit,
        "revenue": solution.revenue,
        "cost": solution.cost,
        "distance_km": solution.distance,
        "quantity": float(sum(route.quantity for route in solution.routes)),
        "hours": float(routes["hours"].sum()),
        "vehicles_used": routes["vehicle"].nunique(),
        "vehicles_available": len(instance.trucks),
        "sites_served": len(instance.sites.table) - len(left.table),
        "sites_skipped": len(left.table),
        "required_missed": missed["site_id"].tolist(),
        "bound": solution.bound,
        "cost_bound": _cost_bound(instance, solution),
        "gap": _gap(instance, solution),
        "optimal": solution.optimal,
        "interrupted": solution.interrupted,
        "evenness": _evenness(solution),
        "overlap": None,
        "planar_crs": instance.travel.crs.to_string(),
        "notes": [],
        "defaults": defaults_of(instance),
        "settings": settings_of(instance),
    }
    return {**totals, **remarks}


def _cost_bound(instance: Instance, solution: Solution) -> float | None:
    """Return a cost that no plan can go below, where every plan earns the same."""
    problem = instance.problem
    varies = solution.missed or problem.growing or not problem.repeats or solution.overflowing
    if solution.bound is None or not instance.cost_first or (varies and not instance.earns_nothing):
        return None
    return min(max(solution.revenue - solution.bound, 0.0), solution.cost)


def _gap(instance: Instance, solution: Solution) -> float | None:
    if solution.bound is None:
        return None
    if not instance.cost_first or not solution.cost:
        return gap_of(solution.profit, solution.bound)
    return min(max(solution.bound - solution.profit, 0.0) / solution.cost, 1.0)


def _evenness(solution: Solution) -> Evenness | None:
    if len(solution.routes) < 2:
        return None
    minutes = [route.duration for route in solution.routes]
    return Evenness(
        shortest_hours=min(minutes) / 60,
        longest_hours=max(minutes) / 60,
        spread_minutes=max(minutes) - min(minutes),
    )


def overlap_of(stops: pd.DataFrame) -> float | None:
    """Return the share of stops inside the convex hull of another round's of the same day."""
    stops = stops[stops["row"] >= 0]
    if stops.groupby("day")["route"].nunique().max() < 2 or stops.empty:
        return None
    # Counted from the first stop, longitudes do not jump at the date line.
    east = (stops["lon"] - stops["lon"].iloc[0] + 180) % 360
    positions = np.column_stack([east, stops["lat"]])
    route, day = pd.factorize(stops["route"])[0], stops["day"].to_numpy()
    hulls = shapely.convex_hull(shapely.multipoints(positions, indices=route))
    day_of = day[np.unique(route, return_index=True)[1]]
    tree, inside = shapely.STRtree(shapely.points(positions)), np.zeros(len(stops), np.bool_)
    for number, hull in enumerate(hulls):
        held = tree.query(hull, "contains") if hull.area else []
        inside[held] |= (route[held] != number) & (day[held] == day_of[number])
    return float(inside.mean())


def partly_served(left: Left) -> list[PartlyServed]:
    """List the lines of which a kerb or a piece is left."""
    rows = zip(left.partly["site_id"].tolist(), left.partly["reason"], strict=True)
    return [PartlyServed(site_id=site_id, reason=reason) for site_id, reason in rows]


def by_day(instance: Instance, routes: pd.DataFrame) -> list[DayTotals]:
    """Return the totals of each day, also of one on which no truck goes out."""
    days = [routes[routes["day"] == day + 1] for day in range(instance.problem.days)]
    return [
        DayTotals(
            day=day,
            vehicles=len(its),
            stops=int(its["stops"].sum()),
            quantity=float(its["quantity"].sum()),
            distance_km=float(its["km"].sum()),
            hours=float(its["hours"].sum()),
            cost=float(its["cost"].sum()),
        )
        for day, its in enumerate(days, 1)
    ]


def overflowing(instance: Instance, levels: Levels) -> list[str | int]:
    """List the required sites that run over."""
    rows = np.unique(levels.pieces.get_level_values("row")[levels.spilt > 0])
    table = instance.sites.table.iloc[rows]
    return list(table.loc[table["required"], "site_id"].tolist())
