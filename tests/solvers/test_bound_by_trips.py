"""The bound from relaxed trips: never below the best plan, however coarse, and close to it."""

import math

import numpy as np
import pytest

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers import solve
from mprp_gis.solvers.bound import trips, upper_bound
from mprp_gis.solvers.bound.trips import Tightening, cuts
from mprp_gis.solvers.bound.trips.effort import Effort
from mprp_gis.solvers.bound.trips.scales import clock_steps
from mprp_gis.solvers.bound.visits import Visits
from tests.problems import on_a_line, on_streets, ruled_problem, with_short_cuts
from tests.solvers.oracles import best_week, exact, exact_problem, small_cases

# The coarse ones skip visits, leap by legs that are not listed, and run out of room for labels.
EFFORTS = Effort(0.05, 8, 4, 2), Effort(0.2, 2, 2, 1), Effort(2, 12, 8, 8)


@pytest.fixture(autouse=True)
def _few_rounds(monkeypatch):
    monkeypatch.setattr(trips, "ROUGH_ROUNDS", 40)
    monkeypatch.setattr(trips, "MOST_ROUNDS", 40)


def least_bound(problem, missed=0, efforts=EFFORTS):
    visits = Visits(problem, 1)
    if not len(visits.sites):
        return 0.0
    runs = [(effort, False) for effort in efforts]
    if clock_steps(visits) < 200:
        runs += [(effort, True) for effort in efforts if effort.fineness > 1 / 6]
    tightening = Tightening(visits, missed, math.inf, lambda bound: False)
    return min(tightening.run(*run).bound for run in runs)


def with_cuts(problem, effort):
    tightening = Tightening(Visits(problem, 1), 0, math.inf, lambda bound: False)
    return tightening.run(effort, False, tightening.run(effort, False).prices).bound


def assert_holds(problem, best):
    assert least_bound(problem, len(best.missed)) >= best.profit - 1e-6


def test_it_is_a_little_above_the_known_optima():
    cases = list(small_cases())[::5]
    ratios = [least_bound(problem, efforts=EFFORTS[-1:]) / optimum for problem, optimum in cases]
    assert min(ratios) >= 1 - 1e-5
    assert np.median(ratios) < 1.1


@pytest.mark.parametrize("seed", range(25))
def test_it_holds_against_the_exact_method(seed):
    problem = exact_problem(seed, sites=3, vehicles=2)
    assert_holds(problem, exact(problem))


@pytest.mark.parametrize("seed", range(4))
def test_it_holds_on_streets(seed):
    problem = on_streets(seed, sites=4)
    assert_holds(problem, exact(problem))


@pytest.mark.parametrize("seed", range(10))
def test_it_holds_against_an_enumeration_of_weeks(seed):
    problem = ruled_problem(seed, sites=2, vehicles=1, days=True, tips=seed % 2)
    missed, profit = best_week(problem)
    assert least_bound(problem, -missed) >= profit - 1e-6


@pytest.mark.parametrize("seed", range(30))
def test_it_holds_against_the_search_under_any_rules(seed):
    problem = ruled_problem(seed, sites=2 + seed % 9, vehicles=1 + seed % 4)
    assert_holds(problem, solve(problem, iterations=1_000, threads=1))


@pytest.mark.parametrize("seed", range(10))
def test_it_holds_where_small_sites_are_short_cuts(seed):
    problem = with_short_cuts(
        seed, sites=5, shift_end=90, quantities=[0, 1, 20, 45], service=5, required=seed % 2
    )
    assert_holds(problem, solve(problem, iterations=2_000, threads=1))


@pytest.mark.parametrize("seed", range(8))
def test_it_holds_with_cuts(monkeypatch, seed):
    monkeypatch.setattr(cuts, "EVERY", 3)
    problem = Problem(
        coordinates=np.random.default_rng(seed).uniform(0, 50, (9, 2)),
        vehicles=[Vehicle(capacity=100)] * 6,
        quantity=np.random.default_rng(seed).choice([2, 30, 45], 9),
        required=np.arange(9) < 9 - seed % 3,
        price=0.1,
    )
    best = solve(problem, iterations=2_000, threads=1)
    assert all(with_cuts(problem, effort) >= best.profit - 1e-6 for effort in EFFORTS)


def test_a_village_of_a_load_and_a_half_takes_two_trips(monkeypatch):
    monkeypatch.setattr(trips, "MOST_ROUNDS", 400)
    village, town = [100, 101, 102], [-1, -2, -3, -4, -5]
    problem = on_a_line([0, *village, *town], vehicles=8, quantity=50, price=0, required=True)
    best = solve(problem, iterations=500, threads=1).profit
    assert best - 1e-6 <= with_cuts(problem, EFFORTS[-1]) < 0.95 * best
    assert least_bound(problem) > 0.85 * best


def test_each_kind_of_vehicle_pays_its_own_costs():
    small, large = Vehicle(capacity=10), Vehicle(capacity=30, cost_per_distance=4, fixed_cost=50)
    problem = on_a_line([0, 10, 10], vehicles=[small, large], quantity=[0, 10, 30], required=True)
    assert least_bound(problem) == pytest.approx(40 - 20 - 130, rel=0.02)


def test_a_truck_cannot_keep_two_appointments_far_apart():
    places = {"opens": [0, 50, 50, 60], "closes": [200, 55, 55, 65], "service": 8}
    problem = on_a_line([0, -20, 20, 21], capacity=900, quantity=100, **places)
    assert least_bound(problem) == pytest.approx(200 - 42, rel=0.02)


def test_time_for_the_bound_tightens_it_and_ends_when_it_has_settled():
    problem, optimum = next(small_cases())
    quick, tight = (solve(problem, iterations=50, bound_seconds=s).bound for s in (0, 1e6))
    assert optimum - 1e-3 <= tight < quick


def test_a_stopped_bound_is_the_quick_one():
    problem, nothing = next(small_cases())[0], Solution(routes=())
    assert upper_bound(problem, nothing, 1e6, lambda: True) == upper_bound(problem, nothing)
