"""Shapes on which a planner would see a poor plan at once."""

import numpy as np
import pytest

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers import solve


def best(problem, iterations=20_000):
    return solve(problem, iterations=iterations, threads=1, seed=1)


@pytest.mark.parametrize(("large_costs", "size"), [(3000, 40), (5000, 10)])
def test_the_fleet_is_of_the_size_of_truck_that_costs_least(large_costs, size):
    points = np.vstack([[0, 0], np.random.default_rng(0).uniform(-10, 10, (120, 2))])
    small = Vehicle(capacity=10, fixed_cost=1000)
    large = Vehicle(capacity=40, fixed_cost=large_costs)
    fleet = [small] * 20 + [large] * 5
    problem = Problem(coordinates=points, vehicles=fleet, quantity=1, required=True)
    used = [fleet[route.vehicle].capacity for route in best(problem).routes]
    assert used == [size] * (120 // size)
