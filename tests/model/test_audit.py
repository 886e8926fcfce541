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


@pytest.mark.parametrize(("rule", "change"), BROKEN)
def test_each_broken_rule_is_caught_and_no_other(rule, change):
    assert {fault.rule for fault in faults(**change)} == {rule}


def test_every_rule_has_a_case():
    assert {rule for rule, _ in BROKEN} == set(typing.get_args(Rule))


def test_an_overfull_trip_is_named_by_the_stop_that_overfills_it():
    assert faults(capacity=20) == [Violation("over_capacity", 0, 0, 1, 70, 20)]
