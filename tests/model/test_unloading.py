from itertools import product

import numpy as np
import pytest

from mprp_gis import Problem, Vehicle
from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.unloading import with_tips

TIPS = [1, 2]


def on_a_line(*east, truck=None, **fields):
    """The depot is at 0, and the tips at 2 and -9."""
    places = [(km, 0) for km in (0, 2, -9, *east)]
    trucks = [Vehicle(capacity=100, **(truck or {}))]
    return Problem(coordinates=places, vehicles=trucks, tips=TIPS, **{"quantity": 50, **fields})


def cost_of(problem, places):
    solution = best_schedule(problem, [Order(0, places)])
    return np.inf if audit(problem, solution) else solution.cost


@pytest.mark.parametrize("seed", range(12))
def test_the_cuts_are_the_cheapest_that_fit_in_every_measure(seed):
    random = np.random.default_rng(seed)
    problem = Problem(
        coordinates=random.uniform(0, 10, (8, 2)),
        vehicles=[Vehicle(capacity=100, capacities=[10], cost_per_time=0.5)],
        tips=TIPS,
        quantity=random.uniform(5, 60, 8),
        loads=random.uniform(0, 7, (8, 1)),
        service=[0, 1, 4, 0, 0, 0, 0, 0],
    )
    sites = range(3, 8)
    every = [
        [place for pair in zip(sites, tips, strict=True) for place in pair if place]
        for tips in product([0, *TIPS], repeat=5)
        if tips[-1]
    ]
    least = min(cost_of(problem, places) for places in every)
    assert cost_of(problem, with_tips(problem, Order(0, sites))) == pytest.approx(least)


def test_a_rounds_own_tips_stay_where_they_end_a_trip():
    problem = on_a_line(1, 3, 4, 5)
    assert with_tips(problem, Order(0, [1, 3, 2, 2, 4, 5, 6])) == [3, 2, 4, 1, 5, 6, 1]


def test_given_amounts_take_the_place_of_the_sites_own():
    order = Order(0, [3, 4, 5])
    assert with_tips(on_a_line(3, 4, 5), order, [10, np.nan, 10]) == [3, 4, 5, 1]


@pytest.mark.parametrize(
    "fields",
    [{"closes": [99, 1, 99, 99]}, {"days": 2, "on_days": [None, [0], None, None]}],
)
def test_a_tip_that_is_closed_is_passed_by(fields):
    order = Order(0, [3], day=fields.get("days", 1) - 1)
    assert with_tips(on_a_line(3, **fields), order) == [3, 2]


def test_a_short_day_comes_before_a_cheap_one():
    problem = on_a_line(3, truck={"max_duration": 30}, service=[0, 40, 0, 0])
    assert with_tips(problem, Order(0, [3])) == [3, 2]
