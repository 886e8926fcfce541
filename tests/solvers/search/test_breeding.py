"""Grafts between plans, and the search that breeds by them."""

import numpy as np
import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers import solve
from mprp_gis.solvers.search import course, layout, tasks
from mprp_gis.solvers.search.crossover import Member, cross
from mprp_gis.solvers.search.merit import merit_of
from mprp_gis.solvers.search.orders import orders_of, write_routes
from mprp_gis.solvers.search.places import wanted_sites
from mprp_gis.solvers.search.stops import read_stops, write_stops
from mprp_gis.solvers.search.tuning import Tuning
from tests.problems import on_a_line, random_problem
from tests.solvers.search.test_kernels import hot_search

EAGER = Tuning(long_route=0.5, breeding_effort=10, seam_effort=3)


def laid_out(problem, *routes):
    s = layout.empty_search(problem, wanted_sites(problem), Tuning())
    solution = best_schedule(problem, [Order(*route) for route in enumerate(routes)])
    write_routes(s, problem, solution)
    return s


@pytest.mark.parametrize("seed", range(40))
def test_a_plan_is_the_same_after_a_round_through_its_stops(seed):
    problem = random_problem(seed, sites=30, vehicles=4, growing=False)
    s, other = hot_search(problem, seed), hot_search(problem, seed + 1)
    for plan in (s, other):
        tasks.run(plan, tasks.ANNEAL, 0, 200)
    write_stops(other, read_stops(s))
    assert orders_of(other) == orders_of(s)
    assert s.uses.amounts or merit_of(other) == pytest.approx(merit_of(s))


@pytest.mark.parametrize("seed", range(40))
def test_a_graft_keeps_every_rule(seed):
    problem = random_problem(seed, sites=40, vehicles=6)
    s, parents, rng = hot_search(problem, seed), [], np.random.default_rng(seed)
    for _ in range(2):
        tasks.run(s, tasks.ANNEAL, 0, 300)
        parents.append(Member.of(s))
    for _ in range(5):
        cross(s, *parents, rng)
        assert audit(problem, best_schedule(problem, orders_of(s))) == []


def test_grafts_join_the_good_halves_of_two_plans():
    problem = on_a_line([0, 1, 2, 3, 4, -1, -2, -3, -4], vehicles=2, quantity=10)
    good_east = Member.of(laid_out(problem, [1, 2, 3, 4], [7, 5, 8, 6]))
    good_west = Member.of(laid_out(problem, [5, 6, 7, 8], [3, 1, 4, 2]))
    s, rng, profits = laid_out(problem), np.random.default_rng(0), set()
    for _ in range(20):
        assert not cross(s, good_east, good_west, rng).any()
        profits.add(merit_of(s).value)
    assert good_east.merit.value == good_west.merit.value == 80 - 8 - 12
    assert profits == {80 - 8 - 8, 80 - 12 - 12}


@pytest.fixture
def breeds(monkeypatch):
    """Have even short searches breed, and list the populations' sizes."""
    sizes, breed = [], course.breed

    def noting_size(runner, size, rng):
        sizes.append(size)
        return breed(runner, size, rng)

    monkeypatch.setattr(course, "tuning_for", lambda _: EAGER)
    monkeypatch.setattr(course, "breed", noting_size)
    return sizes


@pytest.mark.parametrize("seed", range(12))
def test_breeding_repeats_exactly_on_any_threads(seed, breeds):
    problem = random_problem(seed, sites=80, vehicles=20, tips=False, costs=False, limits=False)
    first, second = (solve(problem, iterations=1500, threads=1 + seed % 3) for _ in range(2))
    assert len(breeds) == 2
    assert first == second


@pytest.mark.parametrize("share", [0.1, 0.8])
def test_an_interrupted_search_returns_a_punctual_plan_as_good_as_it_reported(share, breeds):
    rng, reported = np.random.default_rng(0), []
    opens = rng.uniform(0, 500, 61)
    problem = Problem(
        coordinates=rng.uniform(0, 100, (61, 2)),
        vehicles=[Vehicle(capacity=1000, shift=(0, 700))] * 2,
        quantity=30,
        price=5,
        opens=opens,
        closes=opens + 80,
    )

    def give_up(spent, profit):
        reported.append(profit)
        if spent > share:
            raise KeyboardInterrupt

    solution = solve(problem, iterations=15_000, threads=1, progress=give_up)
    assert solution.interrupted
    assert solution.profit >= reported[-1] - 1e-6
    assert reported[-1] > solve(problem, iterations=0, threads=1).profit


def test_a_short_search_cools_one_plan(breeds):
    problem = random_problem(0, sites=80, vehicles=20, tips=False, costs=False)
    solve(problem, iterations=100, threads=1)
    assert breeds == []


def test_a_second_thread_does_not_turn_a_short_cooling_into_breeding(breeds):
    problem = on_a_line(range(41), vehicles=4, quantity=10, required=True)
    solve(problem, iterations=300, threads=2)
    assert breeds == []
    solve(problem, iterations=400, threads=2)
    assert breeds == [4]
