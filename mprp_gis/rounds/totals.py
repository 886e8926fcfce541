"""Add a plan up."""

from importlib.metadata import version

import numpy as np
import pandas as pd

from mprp_gis.instance import Instance
from mprp_gis.instance.settings import defaults_of, settings_of
from mprp_gis.model.solution import Solution, gap_of
from mprp_gis.rounds.levels import Levels
from mprp_gis.rounds.shape import evenness_of, overlap_of
from mprp_gis.rounds.skipped import Left
from mprp_gis.rounds.summary import DayTotals, PartlyServed, Summary
from mprp_gis.scenario.loading import FORMAT


def summary_of(
    instance: Instance,
    solution: Solution,
    routes: pd.DataFrame,
    stops: pd.DataFrame,
    left: Left,
    levels: Levels | None,
) -> Summary:
    """Return the totals of a plan, as yet without notes."""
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
        "evenness": evenness_of(solution),
        "overlap": overlap_of(stops),
        "planar_crs": instance.travel.crs.to_string(),
        "notes": [],
        "defaults": defaults_of(instance),
        "settings": settings_of(instance),
    }
    if instance.scenario.door_to_door:
        totals["collecting_km"] = float(routes["collect_km"].sum())
        totals["partly_served"] = _partly_served(left)
    if instance.scenario.days:
        totals["by_day"] = _by_day(instance, routes)
    if levels is not None:
        totals["overflow"] = float(levels.spilt.sum()) + _spilt_out_of_reach(instance)
        totals["required_overflowing"] = _overflowing(instance, levels)
    return totals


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


def _partly_served(left: Left) -> list[PartlyServed]:
    rows = zip(left.partly["site_id"].tolist(), left.partly["reason"], strict=True)
    return [PartlyServed(site_id=site_id, reason=reason) for site_id, reason in rows]


def _by_day(instance: Instance, routes: pd.DataFrame) -> list[DayTotals]:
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


def _spilt_out_of_reach(instance: Instance) -> float:
    """Return what is lost at the rows that are left out of the problem, as far as they say."""
    table = instance.sites.table[instance.places < 0]
    room = 0.0 if instance.problem.repeats else table["quantity"] - table["initial"]
    return float((table["per_day"] * instance.problem.days - room).clip(lower=0).sum())


def _overflowing(instance: Instance, levels: Levels) -> list[str | int]:
    """List the required sites that run over."""
    rows = np.unique(levels.pieces.get_level_values("row")[levels.spilt > 0])
    table = instance.sites.table.iloc[rows]
    return list(table.loc[table["required"], "site_id"].tolist())
