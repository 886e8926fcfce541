"""The rows that a plan leaves, each with its reason."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from mprp_gis.instance import Instance
from mprp_gis.model.arrays import IntArray
from mprp_gis.model.solution import Solution
from mprp_gis.rounds import reasons


class Left(NamedTuple):
    """`table` has the rows of which nothing is served, and `partly` the lines of which some is.

    Both have the number of each row as their index.
    """

    table: GeoDataFrame
    partly: pd.DataFrame


def rows_left(instance: Instance, solution: Solution, *, given: bool) -> Left:
    """Return our own columns of what is not served. `given` rounds are not our choice."""
    problem, table = instance.problem, instance.sites.table
    served = problem.site_of[[stop.place for route in solution.routes for stop in route.stops]]
    by_site = _of_sites(instance, solution, np.setdiff1d(problem.distinct_sites, served), given)
    which, members = instance.layout.members_of(by_site.index)
    # Of a line's pieces, one that another plan might serve speaks for the row.
    by_row = by_site.iloc[which].set_axis(members["row"]).sort_values("certain", kind="stable")
    by_row = by_row[~by_row.index.duplicated()]
    why, certain = instance.left_out.copy(), np.ones(len(table), np.bool_)
    why[list(instance.layout.partly)] = list(instance.layout.partly.values())
    why[by_row.index], certain[by_row.index] = by_row["reason"], by_row["certain"]
    required = table["required"].to_numpy().copy()
    required[by_row.index] &= by_row["required"].to_numpy()
    columns = {
        "site_id": table["site_id"],
        **({"label": table["label"]} if instance.scenario.label else {}),
        "reason": why,
        "certain": certain,
        "required": required,
        "quantity": table["quantity"],
    }
    every = GeoDataFrame(pd.DataFrame(columns), geometry=table.geometry.array)
    is_visited = np.zeros(len(table), np.bool_)
    is_visited[instance.layout.members_of(served)[1]["row"]] = True
    return Left(every[~is_visited], every[is_visited & (why != "")])


def _of_sites(instance: Instance, solution: Solution, sites: IntArray, given: bool) -> pd.DataFrame:
    problem = instance.problem
    why = reasons.certain_reasons(problem, sites)
    certain = why != ""
    needs_none = ~certain & ~problem.required[sites]
    needs_none &= instance.layout.total(instance.sites.table["required"])[sites] > 0
    why[needs_none] = reasons.NEEDS_NO_VISIT
    others = why == ""
    why[others] = (
        reasons.NOT_GIVEN if given else reasons.reasons_in_plan(problem, solution, sites[others])
    )
    return pd.DataFrame(
        {"reason": why, "certain": certain, "required": problem.required[sites]}, sites
    )
