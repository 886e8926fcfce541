import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import Solution
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.solvers import bound, solve
from mprp_gis.solvers.bound import depths, upper_bound
from mprp_gis.solvers.bound.nearest import in_matrices
from tests.problems import on_a_line, on_streets, random_problem, ruled_problem, with_short_cuts
from tests.solvers.oracles import (
    best_week,
    exact,
    exact_problem,
    nothing,
    plain_problem,
    small_cases,
)


def bounds(problem, solution):
    """The bound as usual, and with so few listed legs that the floor for the rest matters."""
    blind = Solution(routes=(), missed=solution.missed)
    yield upper_bound(problem, blind)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bound, "EFFORTS", {np.inf: bound._Effort(3, 1, periods=3, rounds=30)})
        yield upper_bound(problem, blind)


def test_no_bound_is_below_a_known_optimum():
    for problem, optimum in small_cases():
        assert upper_bound(problem, nothing(problem)) >= optimum - 1e-3


@pytest.mark.parametrize("seed", range(40))
def test_no_bound_is_below_the_exact_optimum(seed):
    problem = plain_problem(seed, sites=4, vehicles=2)
    best = exact(problem)
    assert min(bounds(problem, best)) >= best.profit - 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_it_holds_under_the_depots_rules_and_with_alternatives(seed):
    problem = exact_problem(seed, sites=3, vehicles=2)
    best = exact(problem)
    assert min(bounds(problem, best)) >= best.profit - 1e-6


@pytest.mark.parametrize("seed", range(10))
def test_it_holds_on_streets_with_no_matrix(seed):
    problem = on_streets(seed, sites=4)
    best = exact(problem)
    assert min(bounds(problem, best)) >= best.profit - 1e-6


@pytest.mark.parametrize("seed", range(10))
def test_it_holds_over_several_days(seed):
    problem = ruled_problem(seed, sites=2, vehicles=1, days=True, tips=False)
    missed, profit = best_week(problem)
    assert min(bounds(problem, Solution(routes=(), missed=(0,) * -missed))) >= profit - 1e-6


def test_a_site_with_alternatives_earns_and_costs_once():
    problem = on_a_line([0, 10, -30], quantity=100, alternatives=[[2, 1]], required=True)
    assert upper_bound(problem, Solution(routes=())) == pytest.approx(80, rel=0.01)


@pytest.mark.parametrize("how_often", [{"visits": 3}, {"per_day": 50}])
def test_every_visit_of_a_week_is_paid_for(how_often):
    problem = on_a_line([0, 10], quantity=100, price=0, required=True, days=6, **how_often)
    assert upper_bound(problem, Solution(routes=())) == pytest.approx(-60, rel=0.02)


@pytest.mark.parametrize("seed", range(30))
def test_no_bound_is_below_the_search_with_any_feature(seed):
    problem = random_problem(seed, sites=2 + seed % 9, tips=seed % 3 > 0)
    best = solve(problem, iterations=1_000, threads=1)
    assert min(bounds(problem, best)) >= best.profit - 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_it_holds_on_matrices_with_short_cuts_through_sites(seed):
    problem = with_short_cuts(seed, sites=4, shift_end=70, quantities=[0, 20, 45], split=seed % 2)
    best = exact(problem)
    assert min(bounds(problem, best)) >= best.profit - 1e-6


@pytest.mark.parametrize("count", [1, 5, 20])
def test_the_nearest_in_matrices_are_those_that_sorting_finds(count):
    tables = np.random.default_rng(count).random((2, 25, 25))
    sites = np.arange(3, 23)
    cells = tables[:, sites[:, None], sites]
    sides = in_matrices(list(tables), sites, count)
    for found, legs in zip(sides, (cells, cells.transpose(0, 2, 1)), strict=True):
        order = legs[0].argsort()
        ranked = np.take_along_axis(legs, order[None], axis=2)
        assert np.array_equal(found.near, order[:, :count])
        assert np.array_equal(found.lengths, ranked[..., :count])
        assert np.array_equal(found.floor, ranked[..., count:].min(axis=2, initial=np.inf))


@pytest.mark.parametrize("sweeps", [1, 12])
def test_depths_are_shortest_paths_both_ways(monkeypatch, sweeps):
    monkeypatch.setattr(depths, "MAX_SWEEPS", sweeps)
    matrix = np.random.default_rng(0).uniform(1, 100, (30, 30))
    problem = Problem(distances=matrix, vehicles=[Vehicle(capacity=1)], quantity=1)
    paths = shortest_path(matrix)
    out, back = depths.depths(problem, [0, 4], [7])
    assert out[0] == pytest.approx(paths[[0, 4]].min(axis=0))
    assert back[0] == pytest.approx(paths[:, 7])


@pytest.mark.parametrize("most_places", [0, 100])
@pytest.mark.parametrize(("rounding", "step"), [("round", 1.49), ("dimacs", 0.199)])
def test_it_holds_where_rounding_makes_small_steps_cheap(monkeypatch, rounding, step, most_places):
    monkeypatch.setattr(depths, "MAX_ROUNDED_PLACES", most_places)
    problem = on_a_line(np.arange(10) * step, quantity=[0] * 9 + [100], rounding=rounding)
    solution = best_schedule(problem, [Order(0, [1, 3, 5, 7, 9, 8, 6, 4, 2])])
    by_steps = best_schedule(problem, [Order(0, range(1, 10))])
    assert min(bounds(problem, solution)) >= max(solution.profit, by_steps.profit) - 1e-9


def test_full_loads_cost_their_round_trips():
    problem = on_a_line([0, 10, 20], vehicles=5, quantity=[0, 200, 100], split=True)
    assert upper_bound(problem, nothing(problem)) == pytest.approx(300 - 80, rel=0.01)


def test_a_far_tip_is_paid_for_though_the_depot_is_near():
    problem = on_a_line([0, 1, 2, 30], tips=[3], quantity=100)
    solution = best_schedule(problem, [Order(0, [1, 3, 2, 3])])
    assert not audit(problem, solution)
    assert solution.profit <= upper_bound(problem, solution) < solution.profit + 10


def test_the_working_day_limits_the_visits():
    truck = {"shift": (0, 130), "rest": Break(duration=30, earliest=40, latest=60)}
    problem = on_a_line([0] * 41, capacity=1e6, truck=truck, quantity=7, service=10)
    assert 70 <= upper_bound(problem, nothing(problem)) < 72


def test_a_vehicle_cannot_be_everywhere_late():
    truck = {"shift": (0, 100)}
    problem = on_a_line([0] * 41, capacity=1e6, truck=truck, quantity=100, service=5, growing=True)
    assert sum(range(0, 100, 5)) <= upper_bound(problem, nothing(problem)) < 1_150


def test_required_sites_are_paid_for_unless_as_many_are_missed():
    problem = on_a_line([0, -10, 50], vehicles=2, quantity=100, price=0, required=True)
    for missed, profit in [((), -120), ((1,), -20), ((1, 2), 0)]:
        found = upper_bound(problem, Solution(routes=(), missed=missed))
        assert profit - 1e-9 <= found <= profit * 0.97


def test_where_nothing_pays_the_bound_is_nothing():
    problem = on_a_line([0, 50, 60], quantity=1, price=-1)
    assert upper_bound(problem, nothing(problem)) == 0


def test_a_small_fleet_is_not_credited_with_a_large_supply():
    problem = on_a_line([0, 2], vehicles=2, quantity=1e9, split=True)
    assert 192 - 1e-6 <= upper_bound(problem, nothing(problem)) < 200
