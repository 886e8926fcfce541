"""Shapes on which a planner would see a poor plan at once."""

from itertools import permutations

import numpy as np
import pytest
import shapely

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.steering import changed_sites
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers import solve
from mprp_gis.solvers.search.drafts.bundles import bundles_of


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


@pytest.mark.parametrize("required", [False, True])
def test_a_city_of_small_stacks_is_bundled_only_if_there_is_no_choice_within_them(required):
    spots = np.random.default_rng(0).uniform(-9, 9, (400, 2))
    points = np.vstack([[0, 0], np.repeat(spots, [12] + [2] * 399, axis=0)])
    fleet = [Vehicle(capacity=200)] * 5
    problem = Problem(coordinates=points, vehicles=fleet, quantity=1, required=required)
    assert (bundles_of(problem, problem.sites) is not None) == required


def villages(centres, size):
    spread = np.random.default_rng(1).normal(0, 0.02, (len(centres), size, 2))
    return np.vstack([[0, 0], *(np.array(centres)[:, None] + spread)])


@pytest.mark.parametrize("size", [5, 20, 150])
@pytest.mark.parametrize("rules", [{}, {"split": True}, {"days": 2, "visits": 1}])
def test_villages_that_pay_only_together_are_served_and_a_far_one_is_left(size, rules):
    points = villages([(30, 0), (32, 5), (30, 10), (-60, 0)], size)
    truck = Vehicle(capacity=1000)
    problem = Problem(coordinates=points, vehicles=[truck], quantity=1, price=30 / size, **rules)
    (route,) = best(problem).routes
    assert sorted(stop.place for stop in route.stops) == list(range(1, 3 * size + 1))


def test_many_sites_at_each_spot_take_no_more_driving_than_one():
    spots = np.random.default_rng(2).uniform(-10, 10, (25, 2))

    def distance(each):
        points = np.vstack([[0, 0], np.repeat(spots, each, axis=0)])
        trucks = [Vehicle(capacity=5000)]
        return best(
            Problem(coordinates=points, vehicles=trucks, quantity=1, required=True)
        ).distance

    assert distance(120) == pytest.approx(distance(1), rel=1e-6)


def test_districts_with_even_days_do_not_overlap():
    dice = np.random.default_rng(3)
    points = np.vstack([[0, 0], [-6, 0], dice.normal([4, 3], 2, (300, 2))])
    problem = Problem(
        coordinates=points,
        vehicles=[Vehicle(capacity=200, shift=(0, 240))] * 8,
        tips=[1],
        quantity=dice.integers(1, 12, len(points)),
        service=3,
        required=True,
        compact=True,
        balance=20,
    )
    solution = best(problem, 60_000)
    sites = [points[[s.place for s in r.stops if s.kind == "site"]] for r in solution.routes]
    hulls = [shapely.multipoints(own).convex_hull for own in sites]
    inside = sum(
        shapely.contains_xy(hulls[i], sites[j]).sum() for i, j in permutations(range(len(sites)), 2)
    )
    assert not solution.missed
    assert inside <= 0.05 * 300
    assert np.ptp([route.duration for route in solution.routes]) <= 20


def test_even_days_can_be_had_where_nothing_costs_anything():
    points = np.vstack([[0, 0], np.random.default_rng(4).uniform(-10, 10, (12, 2))])
    trucks = [Vehicle(capacity=5, cost_per_distance=0)] * 3
    solution = best(
        Problem(coordinates=points, vehicles=trucks, quantity=1, required=True, balance=8)
    )
    assert not solution.missed
    assert np.ptp([route.duration for route in solution.routes]) <= 8


@pytest.mark.parametrize("trucks", [130, 100])
def test_a_large_plan_with_no_time_starts_from_savings_within_the_fleet(trucks):
    points = np.vstack([[0, 0], np.random.default_rng(5).uniform(-10, 10, (1200, 2))])
    fleet = [Vehicle(capacity=10)] * trucks
    problem = Problem(coordinates=points, vehicles=fleet, quantity=1, required=True)
    solution = best(problem, iterations=1)
    assert len(solution.missed) == max(1200 - 10 * trucks, 0)
    # Each site needs a tenth of a trip out and back, and at most about a step to the next.
    assert solution.distance < np.hypot(*points.T).sum() / 5 + 1200 * 0.45


def test_a_long_trip_on_one_way_streets_becomes_a_postmans_tour():
    """Every kerb of a grid can be passed with no empty driving, which small ruins do not find."""
    side = 9
    grid = [(x, y) for x in range(side) for y in range(side)]
    kerbs = np.array([(a, b) for a in grid for b in grid if np.abs(np.subtract(a, b)).sum() == 1])
    tails, heads = np.vstack([[0, 0], kerbs[:, 0]]), np.vstack([[0, 0], kerbs[:, 1]])
    ways = np.abs(heads[:, None] - tails).sum(axis=2) + np.abs(heads - tails).sum(axis=1)[:, None]
    np.fill_diagonal(ways, 0)
    problem = Problem(distances=ways, vehicles=[Vehicle(capacity=999)], quantity=1, required=True)
    assert best(problem, iterations=300).distance == len(kerbs)


def test_yesterdays_districts_stand_where_changes_have_a_price():
    points = np.vstack([[0, 0], np.random.default_rng(6).uniform(-10, 10, (200, 2))])
    trucks = [Vehicle(capacity=55)] * 4
    terms = {"coordinates": points, "vehicles": trucks, "quantity": 1, "required": True}
    rounds = np.array_split(1 + np.argsort(points[1:, 0]), 4)
    problem = Problem(**terms, compact=True, cost_per_change=5)
    strips = [Order(truck, sites.tolist()) for truck, sites in enumerate(rounds)]
    found = solve(problem, start=best_schedule(problem, strips), iterations=20_000, threads=1)
    assert len(changed_sites(problem, strips, found)) <= 6
