"""How full each site is on each morning of a plan for several days."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mprp_gis.instance import Instance
from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.solution import Route


@dataclass(frozen=True)
class Levels:
    """What each piece holds before each day's visit, and what spills from it over all the days.

    A piece is a `row`'s share in a site, and so the whole row unless that is a line.
    """

    pieces: pd.MultiIndex
    site_of: IntArray
    mornings: FloatArray
    spilt: FloatArray

    def of_members(self, members: pd.DataFrame, days: IntArray) -> FloatArray:
        """Return what some members of places hold, each on a day."""
        keys = pd.MultiIndex.from_arrays([self.site_of[members["place"]], members["row"]])
        return np.asarray(self.mornings[self.pieces.get_indexer(keys), days])

    def of_rows(self) -> pd.DataFrame:
        """Return the mornings of each row of the layer that is in the problem."""
        return pd.DataFrame(self.mornings).groupby(self.pieces.get_level_values("row")).sum()


def levels_of(instance: Instance, routes: Sequence[Route]) -> Levels | None:
    """Follow the sites through the days, if they fill."""
    problem, table, members = instance.problem, instance.sites.table, instance.layout.members
    if problem.per_day is None:
        return None
    pieces = members[problem.site_of[members["place"]] == members["place"]]
    holds, gain, level = (
        table[name].to_numpy()[pieces["row"]] * pieces["share"].to_numpy()
        for name in ("quantity", "per_day", "initial")
    )
    emptied = np.zeros((problem.size, problem.days), np.bool_)
    for route in routes:
        emptied[problem.site_of[[stop.place for stop in route.stops]], route.day] = True
    emptied = emptied[pieces["place"]]
    mornings, spilt = np.zeros((2, len(pieces), problem.days))
    # A plan that repeats is gone through twice: the first time brings the levels that it leaves.
    level = holds if problem.repeats else level
    for day in [*range(problem.days)] * (1 + problem.repeats):
        mornings[:, day] = level
        gathered = np.where(emptied[:, day], 0.0, level) + gain
        level = np.minimum(gathered, holds)
        spilt[:, day] = np.where(gathered > holds * (1 + 1e-9), gathered - holds, 0.0)
    keys = pd.MultiIndex.from_frame(pieces[["place", "row"]])
    return Levels(keys, problem.site_of, mornings, spilt.sum(axis=1))
