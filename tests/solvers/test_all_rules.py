"""The search on seeded mixes of every rule, against the audit, the exact method and enumeration."""

import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.solution import merit
from mprp_gis.solvers import solve
from tests.problems import on_streets, ruled_problem
from tests.solvers.oracles import best_week, exact, exact_problem

# These are met at the expense of profit, so the best profit is not what the search looks for.
UNSTEERED = {"balance": False, "compact": False}


def searched(problem, iterations=2_000, **options):
    return solve(problem, iterations=iterations, **{"threads": 1} | options)


def seeds(count, short):
    """Number the cases, and mark those where the search is known to end short of the optimum."""
    return [
        pytest.param(seed, marks=[pytest.mark.xfail(reason=short[seed])] if seed in short else [])
        for seed in range(count)
    ]


@pytest.mark.parametrize("seed", range(60))
def test_solutions_pass_the_audit_and_stay_below_their_bound(seed):
    problem = ruled_problem(seed, sites=5 + seed % 25, vehicles=1 + seed % 5)
    solution = searched(problem, 300, threads=1 + seed % 2, seed=seed)
    assert audit(problem, solution) == []
    assert solution.profit <= solution.bound + 1e-6


@pytest.mark.parametrize("seed", [1003, 1007, 1011, 1063])
def test_a_route_that_changes_its_vehicle_keeps_the_new_ones_rules(seed):
    single_trips = dict.fromkeys(["tips", "days", "balance", "split", "growing"], False)
    problem = ruled_problem(seed, sites=35, vehicles=10, windows=True, **single_trips)
    assert audit(problem, searched(problem, 15_000)) == []


@pytest.mark.parametrize("seed", range(15))
def test_a_start_is_never_made_worse(seed):
    problem = ruled_problem(seed, sites=20, **UNSTEERED)
    start = searched(problem, 500)
    again = searched(problem, 20, start=start, seed=1)
    assert merit(again) >= (merit(start)[0], start.profit - 1e-6)


@pytest.mark.parametrize("seed", seeds(15, {14: "a growing site must give way to one more stop"}))
def test_tiny_days_match_the_exact_method(seed):
    problem = exact_problem(seed, sites=3, vehicles=2, split=False)
    assert merit(searched(problem)) == pytest.approx(merit(exact(problem)), abs=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_tiny_days_on_streets_match_the_exact_method(seed):
    problem = on_streets(seed, sites=4)
    assert merit(searched(problem)) == pytest.approx(merit(exact(problem)), abs=1e-4)


@pytest.mark.parametrize("seed", seeds(20, {12: "two sites must change days together"}))
def test_tiny_weeks_match_an_enumeration(seed):
    sites, tips = (2, True) if seed % 4 == 0 else (3, False)
    problem = ruled_problem(seed, sites=sites, vehicles=2, days=True, tips=tips, **UNSTEERED)
    assert merit(searched(problem)) == pytest.approx(best_week(problem), abs=1e-4)
