"""Choose among a site's windows where supply grows, and so a later one may earn more."""

import math

from mprp_gis.given.rounds import Call, Round
from mprp_gis.model.alternatives import best_alternatives
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import best_schedule

_MOST_TRIALS = 8


def in_richest_windows(problem: Problem, given: Round) -> Round:
    """Try a round that states no times in the last windows from some call on, and keep the best."""
    visits = given.visits
    if not problem.growing or not all(math.isnan(call.time) for call in visits):
        return given
    every, last = [call.choices for call in visits], [_last(problem, call) for call in visits]
    turns = [at for at in range(len(visits)) if last[at] != every[at]]
    if not turns:
        return given
    trials, depot = [given], problem.vehicles[given.vehicle].start
    for at in turns[:: math.ceil(len(turns) / _MOST_TRIALS)]:
        order = best_alternatives(problem, given.order(), choices=[*every[:at], *last[at:]])
        trials.append(given.at(order.places, depot))
    return min(trials, key=lambda trial: _rank(problem, trial))


def _last(problem: Problem, call: Call) -> tuple[int, ...]:
    opens = max(problem.opens[place] for place in call.choices)
    return tuple(place for place in call.choices if problem.opens[place] == opens)


def _rank(problem: Problem, given: Round) -> tuple[int, float]:
    solution = best_schedule(problem, [given.order()])
    return len(audit(problem, solution)), -solution.profit
