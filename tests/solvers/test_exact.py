import _thread
import threading

import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.solvers.exact import check_supported
from mprp_gis.solvers.paper import solve_paper
from mprp_gis.support.errors import InputError
from tests.problems import on_a_line
from tests.solvers.oracles import brute_force, exact, exact_problem, plain_problem, small_cases

QUICK = [0, 2, 4, 6, 17, 45, 47]


@pytest.mark.parametrize("case", QUICK)
def test_it_proves_the_known_optima(case):
    problem, optimum = list(small_cases())[case]
    solution = exact(problem)
    assert solution.optimal
    assert solution.profit == solution.bound == pytest.approx(optimum, abs=1e-3)


@pytest.mark.parametrize("seed", range(24))
def test_it_agrees_with_brute_force(seed):
    switches = {"split": bool(seed & 1), "growing": bool(seed & 2)}
    problem = plain_problem(seed, sites=3, vehicles=2, service=True, prices=True, **switches)
    solution, best = exact(problem), brute_force(problem)
    assert solution.optimal
    assert not audit(problem, solution)
    assert len(solution.missed) == len(best.missed)
    assert solution.profit == pytest.approx(best.profit, abs=1e-4)


@pytest.mark.parametrize("seed", [*range(1, 24, 3), 41])
def test_it_agrees_with_brute_force_under_the_depots_rules_and_with_alternatives(seed):
    problem = exact_problem(seed, sites=2, vehicles=2)
    solution, best = exact(problem, ties=True), brute_force(problem)
    assert (solution.optimal, len(solution.missed)) == (True, len(best.missed))
    assert not audit(problem, solution)
    assert solution.profit == pytest.approx(best.profit, abs=1e-4)


def tied(problem, *routes):
    """Return the plan that is proven from a start which already earns the most."""
    start = best_schedule(problem, [Order(*route) for route in enumerate(routes)])
    solution = exact(problem, start, ties=True)
    assert (solution.optimal, solution.profit) == (True, pytest.approx(start.profit))
    return solution


def test_a_tie_goes_to_fewer_vehicles():
    problem = on_a_line([0, -10, 10], vehicles=2, quantity=50)
    assert len(tied(problem, [1], [2]).routes) == 1


def test_a_tie_goes_to_the_shorter_day_before_the_shorter_way():
    windows = {"opens": [0, 0, 60, 0], "closes": [999, 10, 999, 999], "service": [0, 0, 0, 20]}
    problem = on_a_line([0, 10, 20, 5], quantity=1, truck={"cost_per_distance": 0}, **windows)
    (route,) = tied(problem, [1, 2, 3]).routes
    assert (route.duration, route.distance) == (80, 50)


def test_a_tie_in_time_goes_to_the_shorter_way():
    windows = {"opens": [0, 0, 0, 0, 200], "closes": [999, 1, 999, 999, 999]}
    free = [Vehicle(capacity=9, cost_per_distance=0)]
    problem = on_a_line([0, 1, 10, 20, 30], quantity=1, vehicles=free, **windows)
    assert tied(problem, [1, 3, 2, 4]).distance == 60


def test_empty_sites_at_one_spot_still_need_a_trip():
    solution = exact(on_a_line([0, 10, 10, 10], quantity=0, required=True))
    assert (solution.profit, solution.missed, solution.optimal) == (-20, (), True)


def test_three_vehicles_at_one_moment_share_one_stock():
    window = {"opens": 0, "closes": 100, "truck": {"shift": (0, 51)}}
    problem = on_a_line(
        [0, 1], vehicles=3, capacity=20, quantity=100, split=True, growing=True, **window
    )
    solution = exact(problem)
    assert (solution.profit, solution.optimal) == (pytest.approx(50 - 3 * 2), True)


@pytest.mark.parametrize("required", [False, True])
def test_with_nothing_in_reach_the_empty_plan_is_proven(required):
    solution = exact(on_a_line([0, 10], quantity=5, closes=1, required=required))
    assert (solution.routes, solution.bound, solution.optimal) == ((), 0, True)


@pytest.mark.parametrize("unit", [1e-5, 1e6])
def test_units_do_not_matter(unit):
    problem = on_a_line(
        [0, unit, 2 * unit],
        vehicles=2,
        capacity=30 * unit,
        quantity=[0, 40 * unit, 20 * unit],
        split=True,
    )
    solution = exact(problem)
    assert (solution.profit, solution.optimal) == (pytest.approx(54 * unit), True)


@pytest.fixture
def hard():
    problem = plain_problem(1, sites=25, split=True, windows=False, limits=False, required=False)
    return problem, solve_paper(problem, epsilon=0.5)


@pytest.mark.parametrize("time_limit", [0, 0.5])
def test_at_the_time_limit_it_keeps_the_start_and_claims_no_proof(hard, time_limit):
    problem, start = hard
    solution = exact(problem, start, time_limit)
    assert not solution.optimal
    assert solution.profit >= start.profit > 0
    assert solution.bound is None or solution.bound > solution.profit


def test_ctrl_c_returns_the_best_so_far(hard):
    problem, start = hard
    threading.Timer(0.5, _thread.interrupt_main).start()
    solution = exact(problem, start)
    assert (solution.interrupted, solution.optimal) == (True, False)
    assert solution.profit >= start.profit


@pytest.mark.parametrize(
    ("places", "arguments", "message"),
    [
        (3, {"tips": [2]}, "--tip"),
        (3, {"truck": {"rest": Break(duration=1, earliest=1, latest=2)}}, "--break"),
        (3, {"days": 2}, "--days"),
        (3, {"balance": 0}, "--balance"),
        (3, {"compact": True}, "--compact"),
        (3, {"cost_per_change": 1}, "--cost-per-change"),
        (202, {"alternatives": [range(1, 202)]}, "at most 200 places"),
        (102, {}, "at most 100 sites"),
        (52, {"vehicles": 4, "split": True}, "at most 50 sites"),
        (3, {"vehicles": 21, "split": True, "growing": True, "closes": 9}, "at most 20 vehicles"),
    ],
)
def test_it_refuses_by_name(places, arguments, message):
    with pytest.raises(InputError, match=message):
        check_supported(on_a_line(range(places), quantity=1, **arguments))
