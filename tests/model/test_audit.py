import math
import typing
from dataclasses import replace

import pytest

from mprp_gis.model.audit import Rule, Violation, audit
from mprp_gis.model.solution import Solution, Stop, route_of
from mprp_gis.model.vehicle import Break
from tests.problems import on_a_line

FIRST, SECOND = Stop(1, 10, 30), Stop(2, 22, 40)
REST, TIP = Stop(2, 24, kind="break"), Stop(3, 39, kind="tip")
LUNCH = Break(duration=5, earliest=20, latest=30)


def faults(stops=(FIRST, SECOND, REST, TIP), route=None, solution=None, truck=None, **changes):
    """Audit a sound day with some changes: two sites, a break, a tip, and home at 71."""
    arguments = {"quantity": [0, 30, 40, 0], "service": [0, 2, 2, 2], "tips": [3], **changes}
    truck = {"rest": LUNCH, **(truck or {})}
    problem = on_a_line([0, 10, 20, 30], vehicles=2, truck=truck, **arguments)
    day = replace(route_of(problem, 0, stops), **(route or {}))
    return audit(problem, Solution(**{"routes": (day,), **(solution(day) if solution else {})}))


def shared_with(*stops):
    return lambda day: {"routes": (day, replace(day, vehicle=1, stops=stops or day.stops))}


def again_on(later):
    return lambda day: {"routes": (day, replace(day, day=later))}


EMPTY_HANDED = [FIRST._replace(quantity=0), SECOND._replace(quantity=0), REST, TIP]
FILLING = {"days": 2, "per_day": [0, 16, 20, 0], "initial": [0, 30, 40, 0]}
BROKEN = [
    ("unknown_vehicle", {"route": {"vehicle": 2}}),
    ("vehicle_twice", {"solution": lambda day: {"routes": (day, day)}}),
    ("unknown_place", {"stops": [FIRST, SECOND, REST, TIP._replace(kind="site")]}),
    ("unknown_place", {"stops": [FIRST, SECOND, REST._replace(place=1), TIP]}),
    ("bad_number", {"stops": [FIRST._replace(quantity=-1), SECOND, REST, TIP]}),
    ("bad_number", {"stops": [FIRST, SECOND._replace(time=math.nan), REST, TIP]}),
    ("too_soon", {"stops": [FIRST, SECOND._replace(time=21.99), REST, TIP]}),
    ("too_soon", {"stops": [FIRST, SECOND, REST, TIP._replace(time=38)]}),
    ("too_soon", {"route": {"arrival": 70}}),
    ("before_opening", {"opens": [0, 11, 0, 0]}),
    ("after_closing", {"closes": [99, 99, 99, 38]}),
    ("before_shift", {"truck": {"shift": (1, 99)}}),
    ("after_shift", {"truck": {"shift": (0, 70)}}),
    ("over_capacity", {"capacity": 69.99}),
    ("not_unloaded", {"stops": [FIRST, SECOND, REST]}),
    ("no_break", {"stops": [FIRST, SECOND, TIP]}),
    ("extra_break", {"truck": {"rest": None}}),
    ("break_window", {"truck": {"rest": replace(LUNCH, earliest=25)}}),
    ("max_distance", {"truck": {"max_distance": 59}}),
    ("max_stops", {"truck": {"max_stops": 1}}),
    ("max_load", {"truck": {"max_load": 69}}),
    ("over_supply", {"quantity": [0, 29, 40, 0]}),
    ("over_supply", {"solution": shared_with(), "split": True}),
    ("over_supply", {"growing": True, "closes": [99, 11, 22, 99], "split": True}),
    ("not_emptied", {"quantity": [0, 31, 40, 0]}),
    ("not_emptied", {"quantity": [0, 31, 40, 0], "split": True, "required": True}),
    ("max_duration", {"truck": {"max_duration": 70}}),
    ("over_capacity", {"loads": [0, 5, 6, 0], "truck": {"capacities": [10.99]}}),
    ("wrong_vehicle", {"served_by": [None, [0, 1], [1], None]}),
    ("repeat_visit", {"alternatives": [[1, 2]], "quantity": 0, "stops": EMPTY_HANDED}),
    ("wrong_total", {"pay_waiting": True, "route": {"paid_time": 66}}),
    ("unknown_day", {"route": {"day": 1}}),
    ("day_off", {"days": 2, "truck": {"on_days": [1]}}),
    ("closed_day", {"days": 2, "on_days": [None, None, None, [1]]}),
    ("visit_count", {"days": 2, "visits": [0, 2, 1, 0]}),
    ("uneven_visits", {"days": 4, "visits": 2, "solution": again_on(1)}),
    ("over_supply", {"days": 2, "per_day": [0, 14, 20, 0]}),
    ("not_emptied", {"days": 2, "quantity": 99, "per_day": [0, 16, 20, 0]}),
    ("overflow", {"days": 2, "per_day": [0, 16, 20, 0], "required": True}),
    ("left_full", {**FILLING, "quantity": [0, 50, 99, 0], "required": True}),
    ("wrong_total", {"route": {"cost": 59}}),
    ("wrong_total", {"route": {"revenue": math.nan}}),
    ("wrong_total", {"solution": lambda _: {"missed": (1,)}}),
    ("required_missed", {"solution": lambda _: {"routes": ()}, "required": True}),
    (
        "repeat_visit",
        {"stops": [FIRST, Stop(1, 12, 0), Stop(1, 20, kind="break"), Stop(3, 45, kind="tip")]},
    ),
    (
        "repeat_visit",
        {
            "stops": [FIRST, Stop(1, 12, 0), Stop(1, 20, kind="break"), Stop(3, 45, kind="tip")],
            "split": True,
        },
    ),
]


def test_the_sound_day_passes():
    assert faults() == []
    assert faults(split=True, quantity=99) == []
    assert faults(loads=[0, 5, 6, 0], truck={"capacities": [11], "max_duration": 71}) == []
    assert faults(days=4, visits=2, solution=again_on(2)) == []
    assert faults(**FILLING, quantity=[0, 64, 99, 0], required=True) == []


def test_days_that_leave_no_choice_excuse_a_gap():
    assert faults(days=4, visits=2, solution=again_on(1), truck={"on_days": [0, 1]}) == []
    assert faults(days=2, per_day=[0, 16, 20, 0], required=True, truck={"on_days": [0]}) == []


def test_uneven_days_are_reported_only_when_asked_for():
    problem = on_a_line([0, 10, 30], vehicles=2, quantity=1, balance=39)
    routes = route_of(problem, 0, [Stop(1, 10, 1)]), route_of(problem, 1, [Stop(2, 30, 1)])
    assert audit(problem, Solution(routes=routes)) == []
    assert audit(problem, Solution(routes=routes), with_balance=True) == [
        Violation("balance", value=40, limit=39)
    ]


@pytest.mark.parametrize(("rule", "change"), BROKEN)
def test_each_broken_rule_is_caught_and_no_other(rule, change):
    assert {fault.rule for fault in faults(**change)} == {rule}


def test_every_rule_has_a_case():
    assert {rule for rule, _ in BROKEN} | {"balance"} == set(typing.get_args(Rule))


def test_an_overfull_trip_is_named_by_the_stop_that_overfills_it():
    assert faults(capacity=20) == [Violation("over_capacity", 0, 0, 1, 70, 20)]
