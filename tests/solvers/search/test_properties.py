"""What must hold on any problem, checked on random mixes of all features."""

import signal

import numpy as np
import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import merit
from mprp_gis.solvers import solve
from tests.problems import on_a_line, random_problem


@pytest.mark.parametrize("seed", range(120))
def test_solutions_pass_the_audit_and_stay_below_their_bound(seed):
    problem = random_problem(seed, sites=5 + seed % 40, vehicles=1 + seed % 6)
    solution = solve(problem, iterations=400, threads=1 + seed % 2, seed=seed)
    assert audit(problem, solution) == []
    assert solution.profit <= solution.bound + 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_threads_on_districts_of_one_plan_repeat_exactly(seed):
    problem = random_problem(seed, sites=500, vehicles=30)
    first, second = (solve(problem, iterations=600, threads=3, seed=4) for _ in range(2))
    assert len(first.routes) >= 12
    assert first == second


def test_another_seed_gives_another_plan():
    problem = random_problem(1, sites=100, vehicles=8)
    assert len({solve(problem, iterations=100, threads=1, seed=s).profit for s in (1, 2)}) == 2


@pytest.mark.parametrize("seed", range(30))
def test_no_site_that_pays_by_itself_is_left_beside_an_idle_vehicle(seed):
    problem = random_problem(seed, sites=25, vehicles=25)
    solution = solve(problem, iterations=0, threads=1)
    served = {stop.place for route in solution.routes for stop in route.stops}
    idle = set(range(25)) - {route.vehicle for route in solution.routes}
    kinds = {problem.vehicles[vehicle]: vehicle for vehicle in idle}
    assert kinds
    for site in set(problem.sites.tolist()) - served:
        for vehicle in kinds.values():
            for tail in [[tip] for tip in problem.tips] or [[]]:
                alone = best_schedule(problem, [Order(vehicle, [site, *tail])])
                wanted = problem.required[site] or alone.profit > 1e-6
                assert not wanted or audit(problem, alone)


@pytest.mark.parametrize("seed", range(30))
def test_a_start_is_never_made_worse(seed):
    problem = random_problem(seed, sites=30, vehicles=4)
    good = solve(problem, iterations=1500, threads=1)
    again = solve(problem, iterations=20, threads=1, start=good)
    assert merit(again) >= (merit(good)[0], good.profit - 1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_a_start_that_breaks_the_rules_is_repaired(seed):
    problem = random_problem(seed, sites=20)
    rng = np.random.default_rng(seed)
    start = [Order(v, rng.choice([*problem.sites, *problem.tips], 9).tolist()) for v in range(3)]
    begun = best_schedule(problem, start)
    assert audit(problem, begun)
    assert audit(problem, solve(problem, iterations=0, threads=1, start=begun)) == []


def test_a_start_is_kept_and_new_sites_join_it():
    problem = on_a_line([0, 1, 2, 3], vehicles=3, quantity=10)
    begun = best_schedule(problem, [Order(2, [1, 3])])
    solution = solve(problem, iterations=0, threads=1, start=begun)
    assert [(o.vehicle, sorted(o.places)) for o in map(order_of, solution.routes)] == [
        (2, [1, 2, 3])
    ]


def test_an_interrupt_returns_the_best_plan_so_far():
    reported = []

    def press_ctrl_c(share, profit):
        reported.append(profit)
        if share > 0.5:
            signal.raise_signal(signal.SIGINT)

    problem = random_problem(3, sites=40, required=False)
    solution = solve(problem, iterations=2000, threads=2, progress=press_ctrl_c)
    assert solution.interrupted
    assert len(reported) < 60
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert solution.profit >= reported[-1] - 1e-6 > 0
