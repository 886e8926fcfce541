from itertools import pairwise

import numpy as np
import pytest

from mprp_gis.model import week
from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.support.errors import InputError
from tests.problems import on_a_line, ruled_problem
from tests.solvers.oracles import allowed_days

WEEKDAYS = {"truck": {"on_days": range(5)}}


def one_site(days, **arguments):
    return on_a_line([0, 1], days=days, **{"quantity": 100, "required": True} | arguments)


def days_within_spacing(problem, site):
    """Yield each set of days that `week.spacing` leaves a site."""
    limits, count = week.spacing(problem), None if problem.visits is None else problem.visits[site]
    open_days = np.flatnonzero(limits.open_days[site]).tolist()
    following = dict(pairwise([*open_days, *(day + problem.days for day in open_days[:1])]))

    def may_follow(day, later):
        is_forced = count is None and later == following[day]
        return is_forced or limits.shortest_gap[site] <= later - day <= limits.longest_gap[site]

    def continued(days):
        closes = not problem.repeats or may_follow(days[-1], days[0] + problem.days)
        if closes and count in (None, len(days)) and days[-1] >= limits.last_from[site]:
            yield days
        if count is None or len(days) < count:
            for day in open_days:
                if day > days[-1] and may_follow(days[-1], day):
                    yield from continued((*days, day))

    for first in open_days:
        if first <= limits.first_by[site]:
            yield from continued((first,))


def patterns(days, **arguments):
    return {"".join(map(str, its)) for its in days_within_spacing(one_site(days, **arguments), 1)}


def served(problem, *days):
    return best_schedule(problem, [Order(0, [1], day=day) for day in days])


def test_visits_are_evenly_spread():
    assert patterns(4, visits=2) == {"02", "13"}
    assert patterns(3) == {"0", "1", "2"}
    assert patterns(7, visits=2) == {"03", "04", "14", "15", "25", "26", "36"}
    assert patterns(7, visits=3, **WEEKDAYS) == {"024"}


def test_visits_are_as_even_as_the_open_days_allow():
    assert patterns(7, visits=5, **WEEKDAYS) == {"01234"}
    assert patterns(7, visits=2, on_days=[None, [0, 1, 2]]) == {"02"}
    assert patterns(7, visits=3, on_days=[None, [0, 1]]) == set()


def test_a_visit_takes_what_has_gathered_since_the_last_one_of_the_week_before():
    problem = one_site(7, per_day=20)
    solution = served(problem, 5, 1)
    assert [(route.day, route.quantity) for route in solution.routes] == [(1, 60), (5, 80)]
    assert (audit(problem, solution), solution.overflowing) == ([], ())


def test_an_optional_site_loses_what_overflows():
    problem = one_site(7, per_day=20, required=False)
    assert (served(problem, 3).revenue, audit(problem, served(problem, 3))) == (100, [])
    assert (week.overflow(problem, 1, [3]), week.overflow(problem, 1, [])) == (40, 140)


def test_a_required_site_overflows_only_where_no_day_could_prevent_it():
    assert patterns(4, per_day=50) == {"02", "13", "012", "013", "023", "123", "0123"}
    assert min(patterns(7, per_day=50, **WEEKDAYS), key=len) == "024"
    problem = one_site(7, per_day=50, **WEEKDAYS)
    solution = served(problem, 0, 2, 4)
    assert (audit(problem, solution), solution.overflowing) == ([], (1,))


def test_a_gap_that_just_fills_a_site_is_allowed():
    assert "0" in patterns(3, quantity=0.3, per_day=0.1)


def test_from_readings_the_plan_starts_at_those_levels_and_does_not_repeat():
    problem = one_site(4, per_day=30, initial=60)
    assert [route.quantity for route in served(problem, 1, 2).routes] == [90, 30]


def test_from_readings_a_site_ends_no_fuller_than_it_began_or_than_half():
    def single_days(initial):
        return {its for its in patterns(7, per_day=10, initial=initial) if len(its) == 1}

    assert single_days(0) == {"2", "3", "4", "5", "6"}
    assert single_days(60) == {"1", "2", "3", "4"}


def test_a_required_site_that_needs_no_visit_is_not_missed():
    assert served(one_site(3, visits=0)).missed == ()
    assert served(one_site(3, per_day=10, initial=20)).missed == ()
    assert served(one_site(3, per_day=10, initial=21)).missed == (1,)


@pytest.mark.parametrize("seed", range(30))
def test_the_patterns_are_the_days_that_the_audit_allows(seed):
    problem = ruled_problem(seed, sites=3, days=True, per_day=seed % 3 > 0, on_days=seed % 2)
    for site in problem.distinct_sites.tolist():
        is_open = week.spacing(problem).open_days[site]
        allowed = {tuple(days) for days in allowed_days(problem, site) if is_open[[*days]].all()}
        assert set(days_within_spacing(problem, site)) == allowed - {()}


@pytest.mark.parametrize(
    ("days", "arguments", "message"),
    [
        (0, {}, "`days` is 0"),
        (2.5, {}, "`days` is 2.5"),
        (63, {}, "from 1 to 62"),
        (2, {"visits": 3}, "Place 1: `visits` must be a whole number"),
        (2, {"visits": 1.5}, "whole number"),
        (2, {"per_day": -1}, "`per_day` is negative"),
        (2, {"visits": 1, "per_day": 1}, "Give one of them"),
        (2, {"on_days": [None, [2]]}, "Place 1: `on_days`.*from 0 to 1"),
        (2, {"on_days": [[0]]}, "for each place"),
        (2, {"truck": {"on_days": [1, 2]}}, "`on_days` has day 2"),
        (2, {"truck": {"on_days": "Mo"}}, "counted from 0"),
        (2, {"split": True}, "`split` cannot be combined"),
        (2, {"growing": True}, "`growing` cannot be combined"),
        (2, {"initial": 5}, "needs `per_day`"),
        (2, {"per_day": 1, "initial": 101}, "`initial` is above"),
    ],
)
def test_days_that_make_no_sense_are_refused(days, arguments, message):
    with pytest.raises(InputError, match=message):
        one_site(days, **arguments)
