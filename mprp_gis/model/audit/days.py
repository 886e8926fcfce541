"""The visits to a site over several days: how many, how far apart, and what each takes."""

from collections.abc import Iterator
from functools import cache

from mprp_gis.model.audit.violation import TOLERANCE, Rule, Slack, Violation
from mprp_gis.model.audit.visits import Visit
from mprp_gis.model.problem import Problem

_Fault = tuple[Visit, Rule, float | None, float | None]


def check_site(
    problem: Problem, site: int, visits: list[Visit], slack: Slack
) -> Iterator[Violation]:
    """Find visits on the wrong days, or that take another amount than has gathered."""
    faults: list[_Fault] = []
    daily: list[Visit] = []
    for visit in visits:
        if daily and visit.day == daily[-1].day:
            faults.append((visit, "repeat_visit", None, None))
        else:
            daily.append(visit)
    before = daily[-1].day - problem.days if problem.repeats else 0
    days = [before, *(visit.day for visit in daily)]
    gaps = {visit: visit.day - days[i] for i, visit in enumerate(daily)}
    full = float(problem.quantity[site])
    if problem.per_day is None:
        gathered = dict.fromkeys(daily, full)
        faults += _spread(problem, site, gaps)
    else:
        gathered = {visit: float(problem.per_day[site]) * gap for visit, gap in gaps.items()}
        gathered[daily[0]] += float(problem.initial[site])
        faults += _levels(problem, site, gaps, gathered) if problem.required[site] else []
    for visit, amount in gathered.items():
        if abs(visit.quantity - min(amount, full)) > slack.quantity:
            rule: Rule = "over_supply" if visit.quantity > min(amount, full) else "not_emptied"
            faults.append((visit, rule, visit.quantity, min(amount, full)))
    for visit, rule, value, limit in faults:
        yield visit.breaks(rule, value, limit)._replace(day=visit.day)


def _spread(problem: Problem, site: int, gaps: dict[Visit, int]) -> Iterator[_Fault]:
    """Find a wrong number of visits, or a gap that the site's open days do not excuse."""
    assert problem.visits is not None
    count, days = int(problem.visits[site]), problem.days
    longest, shortest = max(gaps, key=gaps.__getitem__), min(gaps, key=gaps.__getitem__)
    if len(gaps) != count:
        yield next(iter(gaps)), "visit_count", len(gaps), count
    elif gaps[longest] - gaps[shortest] > 1:
        open_days = _open_days(problem, site)
        for limit in range(1, gaps[longest]):
            if _can_spread(days, open_days, count, range(1, limit + 1)):
                yield longest, "uneven_visits", gaps[longest], limit
                return
        for limit in range(gaps[longest], gaps[shortest], -1):
            if _can_spread(days, open_days, count, range(limit, gaps[longest] + 1)):
                yield shortest, "uneven_visits", gaps[shortest], limit
                return


@cache
def _can_spread(days: int, open_days: frozenset[int], count: int, gaps: range) -> bool:
    for first in open_days:
        reached = {first}
        for _ in range(count):
            reached = {d + gap for d in reached for gap in gaps if (d + gap) % days in open_days}
        if first + days in reached:
            return True
    return False


def _levels(
    problem: Problem, site: int, gaps: dict[Visit, int], gathered: dict[Visit, float]
) -> Iterator[_Fault]:
    """Find a required site that overflows or ends too full, where another visit could be made."""
    assert problem.per_day is not None
    full, visits = float(problem.quantity[site]), list(gaps)
    for visit in visits:
        if gathered[visit] > full * (1 + TOLERANCE):
            is_start = visit is visits[0] and not problem.repeats
            passed = range(0 if is_start else visit.day - gaps[visit] + 1, visit.day)
            if _open_days(problem, site) & {day % problem.days for day in passed}:
                yield visit, "overflow", gathered[visit], full
    left = float(problem.per_day[site]) * (problem.days - visits[-1].day)
    most = max(float(problem.initial[site]), full / 2)
    too_full = not problem.repeats and left > most * (1 + TOLERANCE)
    if too_full and any(day > visits[-1].day for day in _open_days(problem, site)):
        yield visits[-1], "left_full", left, most


def _open_days(problem: Problem, site: int) -> frozenset[int]:
    allowed = problem.allowed[problem.access[site]]
    weeks = [truck.on_days for truck, may in zip(problem.vehicles, allowed, strict=True) if may]
    return frozenset(
        day
        for day in range(problem.days)
        if any(problem.on_days[place, day] for place in problem.places_of(site))
        and any(week is None or day in week for week in weeks)
    )
