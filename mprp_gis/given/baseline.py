"""The rounds that a search starts from, and what a new plan gains over them."""

import logging
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely

from mprp_gis.given.matching import match
from mprp_gis.instance import Instance
from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import best_schedule
from mprp_gis.model.solution import Solution
from mprp_gis.rounds.summary import Gain
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_SAME_SPOT_DEGREES = 2e-6  # About 20 cm; our files keep positions to 1 cm.
_FAULTS_NAMED = 5


@dataclass(frozen=True)
class Baseline:
    """Earlier rounds on today's sites, with the best times and quantities that they allow."""

    solution: Solution
    broken_rules: int

    def gain(self, solution: Solution) -> Gain:
        """Compare a new solution with these rounds."""
        return {
            "profit": self.solution.profit,
            "distance_km": self.solution.distance,
            "vehicles_used": len(self.solution.routes),
            "broken_rules": self.broken_rules,
            "gain": solution.profit - self.solution.profit,
        }


def baseline_of(instance: Instance, table: pd.DataFrame) -> Baseline:
    """Carry earlier rounds over to today, without the sites and trucks that have gone."""
    table = table.assign(site_id=_todays_ids(instance, table), quantity=np.nan)
    days, faults = match(instance, table, mend=True)
    if faults and not days:
        raise InputError(
            f"--start-from: nothing in these rounds matches the layer. {faults[0]}. "
            "Give the --id that they were made with."
        )
    for fault in faults[:_FAULTS_NAMED]:
        logger.warning("--start-from: left out. %s.", fault)
    if len(faults) > _FAULTS_NAMED:
        logger.warning("--start-from: %d are left out in all; check lists them.", len(faults))
    solution = best_schedule(instance.problem, [day.order() for day in days])
    return Baseline(solution, len(audit(instance.problem, solution)) + len(solution.missed))


def _todays_ids(instance: Instance, table: pd.DataFrame) -> Any:
    """Follow sites by position where ids are row numbers, which shift as rows come and go."""
    sites = instance.sites.table
    located = table[(table["kind"] == "site") & table["lon"].notna()].drop_duplicates("site_id")
    if sites["site_id"].dtype.kind != "i" or located.empty:
        return table["site_id"]
    spots = shapely.points(located[["lon", "lat"]].to_numpy())
    pairs = shapely.STRtree(sites.geometry.array).query(spots, "dwithin", _SAME_SPOT_DEGREES)
    if not pairs.size:  # The positions are not the layer's own, so they tell nothing.
        return table["site_id"]
    old_ids, new_ids = located["site_id"].tolist(), sites["site_id"].astype(str).tolist()
    candidates = defaultdict(list)
    for old, new in sorted(zip(*pairs.tolist(), strict=True)):
        candidates[old_ids[old]].append(new_ids[new])
    # Among several sites at one spot, an unchanged number has the first claim.
    renamed = {old: old for old in old_ids if old in candidates[old]}
    claimed = set(renamed)
    for old in old_ids:
        if old not in renamed:
            free = (new for new in candidates[old] if new not in claimed)
            renamed[old] = next(free, f"{old} (gone)")
            claimed.add(renamed[old])
    return table["site_id"].map(renamed).fillna(table["site_id"])
