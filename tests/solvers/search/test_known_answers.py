"""Problems whose best plans are proven, or can be worked out on paper."""

import csv

import numpy as np
import pytest

from mprp_gis.model.problem import VARIANTS, Problem
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.model.vrplib import read_instance
from mprp_gis.solvers import solve
from tests.problems import CASES, on_a_line

OPTIMA = list(csv.DictReader((CASES / "optima.csv").read_text().splitlines()))


def best(problem, iterations=1500):
    return solve(problem, iterations=iterations, threads=1)


def places(solution):
    return [[stop.place for stop in route.stops] for route in solution.routes]


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("row", OPTIMA, ids=lambda row: row["instance"])
def test_the_proven_optima_are_reached(row, variant):
    problem = read_instance(CASES / f"{row['instance']}.vrp", variant=variant)
    assert best(problem, 20_000).profit == pytest.approx(float(row[variant]), abs=1e-4)


def test_a_site_that_does_not_pay_is_left():
    solution = best(on_a_line([0, 10, 50], quantity=[0, 30, 60]))
    assert (places(solution), solution.profit) == ([[1]], 10)


@pytest.mark.parametrize("quantity", [0, 19])
def test_the_plan_is_empty_if_nothing_pays(quantity):
    assert best(on_a_line([0, 10], quantity=quantity)).routes == ()


def test_all_three_costs_count():
    costs = {"cost_per_distance": 2, "cost_per_time": 3, "fixed_cost": 7}
    problem = on_a_line([0, 10], quantity=100, service=4, speed=2, truck=costs)
    assert best(problem).profit == 100 - 2 * 20 - 3 * 14 - 7


def test_a_site_larger_than_any_vehicle_needs_splitting():
    assert best(on_a_line([0, 10], vehicles=3, quantity=210)).routes == ()
    assert best(on_a_line([0, 10], vehicles=3, quantity=210, split=True)).profit == 160
    everything = best(on_a_line([0, 10], vehicles=3, quantity=210, split=True, required=True))
    assert (everything.profit, everything.missed) == (150, ())


def test_a_required_site_that_the_fleet_cannot_empty_is_missed_whole():
    solution = best(on_a_line([0, 10], vehicles=2, quantity=210, split=True, required=True))
    assert (solution.routes, solution.missed) == ((), (1,))


def test_as_many_required_sites_as_possible_are_served_whatever_the_others_pay():
    problem = on_a_line(
        [0, 1, 90, 91, 2], quantity=[0, 90, 50, 50, 100], price=9, required=[0, 1, 1, 1, 0]
    )
    assert best(problem).missed == (1,)


def test_a_required_site_with_nothing_in_it_is_visited():
    for split in (False, True):
        assert best(on_a_line([0, 5], quantity=0, required=True, split=split)).profit == -10


def test_a_growing_site_that_costs_to_empty_is_emptied_early():
    problem = on_a_line(
        [0, 10, 20], quantity=100, price=[0, 3, -1], opens=[0, 0, 50], closes=[0, 50, 150],
        required=[0, 0, 1], capacity=110, growing=True,
    )  # fmt: skip
    assert best(problem).profit == pytest.approx(300 - 10 - 40)


def test_a_vehicle_goes_out_for_a_cluster_that_pays_only_as_a_whole():
    cluster = 100 + np.arange(150) / 150
    for fixed_cost, served in [(1280, 150), (1300, 0)]:
        truck = Vehicle(capacity=1500, fixed_cost=fixed_cost)
        solution = best(on_a_line([0, *cluster], vehicles=[truck], quantity=10))
        assert sum(map(len, places(solution))) == served


def test_a_new_trip_is_opened_only_when_it_pays():
    problem = on_a_line([0, 10, 20, 90, 5], quantity=[0, 100, 100, 100, 0], tips=[4])
    solution = best(problem)
    assert [sorted(route) for route in places(solution)] == [[1, 2, 4, 4]]
    assert solution.profit == 200 - 50


def test_the_farther_tip_is_used_when_the_nearer_is_closed():
    problem = on_a_line([0, 10, 11, 15], quantity=100, tips=[2, 3], closes=[99, 99, 5, 99])
    assert places(best(problem)) == [[1, 3]]


def test_the_depot_can_be_a_tip_and_a_shared_site_is_visited_on_each_trip():
    problem = on_a_line([0, 10], quantity=250, tips=[0], split=True)
    assert places(best(problem)) == [[1, 0, 1, 0, 1, 0]]


def test_a_break_takes_the_time_of_the_last_site():
    day = {"shift": (0, 42), "rest": Break(duration=5, earliest=10, latest=20)}
    assert best(on_a_line([0, 10, 20], quantity=40, truck=day)).profit == 20
    assert best(on_a_line([0, 10, 20], quantity=40, truck={"shift": (0, 42)})).profit == 40


@pytest.mark.parametrize("limit", [{"max_stops": 2}, {"max_load": 70}, {"max_distance": 5}])
def test_daily_limits_hold_across_trips(limit):
    problem = on_a_line([0, 1, 2, 3], quantity=30, tips=[0], truck=limit)
    assert best(problem).revenue == 60


def test_each_job_gets_the_vehicle_that_suits_it():
    small, large = Vehicle(capacity=50), Vehicle(capacity=200, cost_per_distance=3)
    far = Vehicle(capacity=50, start=4)
    problem = on_a_line(
        [0, -10, 10, 500, 501], vehicles=[large, small, far], quantity=[0, 50, 200, 50, 0]
    )
    assert places(best(problem)) == [[2], [1], [3]]


def test_one_way_travel_is_driven_the_cheap_way_round():
    ring = (np.arange(6) - np.arange(6)[:, None]) % 6
    problem = Problem(distances=ring, quantity=10, vehicles=[Vehicle(capacity=100)])
    assert places(best(problem)) == [[1, 2, 3, 4, 5]]


def test_sums_that_meet_their_limits_exactly_fit():
    problem = on_a_line(
        [0, 0.1, 0.2, 0.3], quantity=0.1, price=100, capacity=0.3, truck={"shift": (0, 0.6)}
    )
    assert best(problem).revenue == pytest.approx(30)
