"""What edits by hand have changed in a plan of ours, and what they cost."""

from collections import defaultdict

from mprp_gis.checking.scoring import solution_of_rounds
from mprp_gis.given.folders import GivenRounds
from mprp_gis.given.matching import Match, match
from mprp_gis.given.quiet import unheard
from mprp_gis.given.spelling import caseless
from mprp_gis.instance import Instance
from mprp_gis.model.solution import Solution
from mprp_gis.rounds.summary import Edits
from mprp_gis.scenario.numbers import as_number

_TOTALS = ("profit", "cost", "distance_km")


def edits_of(
    instance: Instance, given: GivenRounds, matched: Match, solution: Solution
) -> Edits | None:
    """Compare edited rounds with their plan, if they have one.

    Its stops are scored again where we have them, so that other options count on neither side.
    """
    if given.before is None:
        totals = [as_number(given.summary.get(name)) for name in _TOTALS]
        known = [total for total in totals if total is not None]
        is_edited = matched.stops["edited"].any() or given.has_lost_stops
        return _changes(solution, *known) if is_edited and len(known) == len(totals) else None
    if not given.differs:
        return None
    with unheard("mprp_gis.given"):
        before = match(instance, GivenRounds(given.before), mend=False)
    planned = solution_of_rounds(instance.problem, before.rounds)
    then, now = _rounds_of_sites(instance, before), _rounds_of_sites(instance, matched)
    ids = instance.sites.table["site_id"].astype(str).tolist()
    edits = _changes(solution, planned.profit, planned.cost, planned.distance)
    edits["moved"] = [ids[row] for row in now if row in then and now[row] - then[row]]
    edits["added"] = [ids[row] for row in now if row not in then]
    edits["removed"] = [ids[row] for row in then if row not in now]
    return edits


def _changes(solution: Solution, profit: float, cost: float, distance: float) -> Edits:
    return Edits(
        profit=solution.profit - profit,
        cost=solution.cost - cost,
        distance_km=solution.distance - distance,
    )


def _rounds_of_sites(instance: Instance, matched: Match) -> dict[int, set[tuple[str, int]]]:
    """Return the trucks and days that serve each row of the sites."""
    rounds = defaultdict(set)
    for its in matched.rounds:
        places = [call.place for call in its.calls if call.kind == "site"]
        for row in instance.layout.members_of(places)[1]["row"].tolist():
            rounds[row].add((caseless(its.name), its.day))
    return rounds
