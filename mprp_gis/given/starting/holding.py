"""Hold the rounds that --hold names as they are, by solving only the rest."""

import logging
import re
from collections.abc import Sequence

from mprp_gis.given.faults import Fault, broken_rules
from mprp_gis.given.rounds import Round
from mprp_gis.given.spelling import positions_of_trucks
from mprp_gis.given.starting.rest import Rest, rest_of
from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution, solution_of
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_SEPARATOR = re.compile("[,;]")


def hold(instance: Instance, rounds: Sequence[Round], solution: Solution) -> Rest:
    """Return what the held ones among some rounds leave. They must keep every rule."""
    problem = instance.problem
    if problem.split and problem.growing:
        raise InputError("--hold cannot be combined with both --split and --growing. Drop one.")
    names = [name for words in instance.scenario.hold for name in _names_in(words, rounds)]
    named = [_rounds_named(rounds, name) for name in names]
    chosen = [its for some, _ in named for its in some]
    keys = {(its.vehicle, its.day) for its in chosen}
    held = [route for route in solution.routes if (route.vehicle, route.day) in keys]
    others = [route for route in solution.routes if (route.vehicle, route.day) not in keys]
    # Over a week, a visit's amount and spacing depend on the other rounds.
    judged = solution if problem.periodic else solution_of(problem, held)
    theirs = {(its.name, its.day) for its in chosen}
    for fault in broken_rules(instance, rounds, judged):
        if (fault.vehicle, (fault.day or 1) - 1) in theirs and not _others_may_mend(problem, fault):
            raise InputError(f"--hold: {fault}. Mend that round, or do not hold it.")
    logger.info("Held as they are: the rounds of %s.", listed(names))
    return rest_of(problem, held, others, {some[0].vehicle for some, is_all in named if is_all})


def _others_may_mend(problem: Problem, fault: Fault) -> bool:
    return problem.split and fault.rule == "not_emptied"


def _names_in(words: str, rounds: Sequence[Round]) -> list[str]:
    """Part a list such as 1,2, unless a truck's own name has a comma or a semicolon."""
    if any(_SEPARATOR.search(its.name) for its in rounds):
        return [words]
    return [name.strip() for name in _SEPARATOR.split(words) if name.strip()] or [words]


def _rounds_named(rounds: Sequence[Round], name: str) -> tuple[list[Round], bool]:
    """Find the rounds of TRUCK or the one of TRUCK@DAY, and say whether it is the whole truck."""
    trucks = list(dict.fromkeys(its.name for its in rounds))
    short, _, day = name.rpartition("@")
    truck = name if positions_of_trucks([name], trucks) or not day.strip().isdecimal() else short
    found = positions_of_trucks([truck], trucks)
    named = [its for its in rounds if truck in found and its.name == trucks[found[truck]]]
    if not named:
        raise InputError(
            f'--hold: the rounds of --start-from have no "{name}". Their trucks are '
            f"{listed(trucks)}. Give TRUCK, or TRUCK@DAY for one day of a week."
        )
    named = [its for its in named if truck == name or its.day + 1 == int(day)]
    if not named:
        raise InputError(
            f'--hold: truck "{truck}" has no round on day {day}. Give a day that it has.'
        )
    return named, truck == name
