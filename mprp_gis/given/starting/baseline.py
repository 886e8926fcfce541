"""The rounds that a search starts from, and what a new plan gains over them."""

import logging
from dataclasses import dataclass

import pandas as pd

from mprp_gis.given.folders import GivenRounds
from mprp_gis.given.matching import Match, match
from mprp_gis.given.starting.holding import hold
from mprp_gis.given.starting.rest import Rest
from mprp_gis.given.starting.same_trucks import on_their_trucks
from mprp_gis.given.trucks import with_names_of
from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import best_schedule
from mprp_gis.model.solution import Solution
from mprp_gis.rounds.summary import Gain
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_FAULTS_NAMED = 5


@dataclass(frozen=True, eq=False)
class Baseline:
    """Earlier rounds on today's sites, with the best times and quantities that they allow.

    The trucks of `instance` have the names that they had then. `earlier` lists each call at a site:
    its `row` today (-1 if it has gone), `site_id`, `vehicle` and `day`. Held rounds leave a `rest`.
    """

    instance: Instance
    solution: Solution
    broken_rules: int
    earlier: pd.DataFrame
    rest: Rest | None

    @property
    def problem(self) -> Problem:
        """What is to be solved."""
        return self.rest.problem if self.rest else self.instance.problem

    @property
    def start(self) -> Solution:
        """The solution of `problem` that the search begins with."""
        return self.rest.start if self.rest else self.solution

    def completed(self, solution: Solution) -> Solution:
        """Turn a solution of `problem` into the plan: rounds on their trucks, the held ones too."""
        solution = on_their_trucks(self.problem, self.start, solution)
        return self.rest.completed(solution) if self.rest else solution

    def gain(self, solution: Solution) -> Gain:
        """Compare a new solution with these rounds."""
        return {
            "profit": self.solution.profit,
            "distance_km": self.solution.distance,
            "vehicles_used": len({route.vehicle for route in self.solution.routes}),
            "broken_rules": self.broken_rules,
            "gain": solution.profit - self.solution.profit,
        }


def baseline_of(instance: Instance, given: GivenRounds) -> Baseline:
    """Carry earlier rounds over to today, without the sites and trucks that have gone."""
    matched = match(instance, given, mend=True)
    _warn_of_losses(matched)
    instance = with_names_of(instance, matched.rounds)
    solution = best_schedule(instance.problem, [its.order() for its in matched.rounds])
    broken = len(audit(instance.problem, solution)) + len(solution.missed)
    names = {its.name: instance.trucks[its.vehicle].name for its in matched.rounds}
    calls = matched.stops.query("kind == 'site'").replace({"vehicle": names})
    earlier = calls[["site_row", "site_id", "vehicle", "day"]].rename(columns={"site_row": "row"})
    rest = hold(instance, matched.rounds, solution) if instance.scenario.hold else None
    return Baseline(instance, solution, broken, earlier.reset_index(drop=True), rest)


def _warn_of_losses(matched: Match) -> None:
    faults = [fault for fault in matched.faults if fault.rule != "wrong_side"]
    if faults and not matched.rounds:
        raise InputError(
            f"--start-from: nothing in these rounds matches the layer. {faults[0]}. "
            "Give the --id that they were made with."
        )
    gone = {f.site_id: None for f in faults if f.rule == "unknown_site" and f.site_id}
    if len(gone) > _FAULTS_NAMED:  # Sites come and go every day, which is worth only a line.
        logger.warning(
            "--start-from: left out, as no longer in the layer (%d): %s.",
            *(len(gone), listed(gone, most=8)),
        )
        faults = [fault for fault in faults if fault.site_id not in gone]
    for fault in faults[:_FAULTS_NAMED]:
        logger.warning("--start-from: left out. %s.", fault)
    if len(faults) > _FAULTS_NAMED:
        logger.warning("--start-from: %d are left out in all; check lists them.", len(faults))
