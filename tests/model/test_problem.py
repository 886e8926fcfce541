import dataclasses
import math

import numpy as np
import pytest

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.support.errors import InputError
from tests.problems import on_a_line


def test_a_problem_cannot_be_changed_nor_be_changed_through_its_inputs():
    quantity = np.array([0.0, 5.0])
    problem = on_a_line([0, 1], quantity=quantity)
    quantity[1] = 9
    assert problem.quantity[1] == 5
    with pytest.raises(ValueError, match="read-only"):
        problem.quantity[1] = 9
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.split = True


def test_a_read_only_matrix_is_not_copied():
    matrix = np.ones((2, 2))
    matrix.flags.writeable = False
    assert Problem(distances=matrix, quantity=1, vehicles=[Vehicle(capacity=1)]).distances is matrix


def test_depots_and_tips_are_not_sites():
    problem = on_a_line([0, 1, 2, 3], quantity=7, service=2, tips=[3], truck={"end": 2})
    assert problem.sites.tolist() == [1]
    assert problem.quantity.tolist() == [0, 7, 0, 0]
    assert problem.service.tolist() == [0, 2, 0, 0]


@pytest.mark.parametrize(("rounding", "length"), [("none", 2.58), ("round", 3), ("dimacs", 2.5)])
def test_rounding(rounding, length):
    problem = on_a_line([0, 2.58], quantity=1, rounding=rounding, speed=2)
    assert problem.distance(0, 1) == pytest.approx(length)
    assert problem.duration(1, 0) == pytest.approx(length / 2)


def test_supply_grows_from_the_initial_stock_to_the_quantity():
    problem = on_a_line(
        [0, 1, 2], quantity=100, initial=20, opens=[0, 10, 5], closes=[99, 50, 5], growing=True
    )
    assert problem.supply(1, [10, 20, 50]).tolist() == [20, 40, 100]
    assert problem.supply(2, 5) == 100


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"quantity": [0, 1, -1]}, "Place 2: `quantity` is negative"),
        ({"quantity": [0, math.nan, 1]}, "Place 1: `quantity`"),
        ({"quantity": [1, 1]}, "2 values for 3 places"),
        ({"quantity": "much"}, "numbers only"),
        ({"price": math.inf}, "`price`"),
        ({"opens": [0, 9, 0], "closes": 5}, "Place 1: it closes before it opens"),
        ({"growing": True}, "needs a time at which it is full"),
        ({"growing": True, "closes": 9, "initial": 2}, "`initial` is above"),
        ({"tips": [3]}, "place 3"),
        ({"tips": 2}, "`tips` must be a list"),
        ({"tips": iter([2])}, "`tips` must be a list"),
        ({"required": [0, 1, math.nan]}, "Place 2: `required`"),
        ({"required": None}, "Place 1: `required`"),
        ({"speed": 0}, "`speed`"),
        ({"speed": "30"}, "`speed`"),
        ({"vehicles": []}, "must be a list"),
        ({"distances": np.ones((3, 2))}, "shape"),
        ({"distances": -np.eye(3)}, "from place 0 to 0"),
        ({"durations": np.ones((3, 3))}, "Give `coordinates`, or `distances`"),
    ],
)
def test_bad_problems_are_refused_with_the_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        on_a_line([0, 1, 2], **{"quantity": 1, **arguments})


@pytest.mark.parametrize(
    "options",
    [
        {"capacity": 0},
        {"fixed_cost": -1},
        {"shift": (5, 4)},
        {"shift": "06:00-14:00"},
        {"rest": 30},
        {"max_stops": math.nan},
    ],
)
def test_bad_vehicles_are_refused_by_name(options):
    with pytest.raises(InputError, match=f"Vehicle Blue: {next(iter(options))}"):
        Vehicle(**{"capacity": 1, "name": "Blue", **options})


def test_a_break_window_must_open_before_it_closes():
    with pytest.raises(InputError, match="earlier one first"):
        Break(duration=1, earliest=5, latest=4)


@pytest.mark.parametrize("wrong", [{"duration": "30"}, {"earliest": "11:00"}, {"latest": None}])
def test_a_break_takes_numbers(wrong):
    with pytest.raises(InputError, match="number"):
        Break(**{"duration": 30, "earliest": 660, "latest": 720} | wrong)


def test_a_vehicle_without_an_end_returns_to_its_start():
    truck = Vehicle(capacity=1, start=1)
    problem = Problem(coordinates=[(0, 0), (1, 0)], quantity=1, vehicles=[truck])
    assert (truck.end, problem.sites.tolist()) == (1, [0])
