"""What one day's visits take from a site: no more than is there, and all where they must."""

from collections.abc import Iterator

from mprp_gis.model.audit.violation import Slack, Violation
from mprp_gis.model.audit.visits import Visit
from mprp_gis.model.problem import Problem


def check_site(
    problem: Problem, site: int, visits: list[Visit], slack: Slack
) -> Iterator[Violation]:
    """Find visits that take too much, leave something behind, or come again without `split`."""
    taken = 0.0
    margin = slack.quantity * len(visits)
    for number, visit in enumerate(visits):
        if number and not problem.split:
            yield visit.breaks("repeat_visit")
        taken += visit.quantity
        if taken > _supply(problem, visit.place, visit.time + slack.time) + margin:
            yield visit.breaks("over_supply", taken, _supply(problem, visit.place, visit.time))
    must_empty = problem.required[site] or not problem.split
    if must_empty and taken < _supply(problem, visit.place, visit.time - slack.time) - margin:
        yield visit.breaks("not_emptied", taken, _supply(problem, visit.place, visit.time))


def _supply(problem: Problem, place: int, time: float) -> float:
    opens, closes = problem.opens[place], problem.closes[place]
    if not problem.growing or opens == closes or time >= closes:
        return float(problem.quantity[place])
    share = max(time - opens, 0.0) / (closes - opens)
    return float((1 - share) * problem.initial[place] + share * problem.quantity[place])
