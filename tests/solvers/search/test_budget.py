import math
import subprocess
import sys

import numpy as np
import pytest

from mprp_gis import Problem, Vehicle, solve
from mprp_gis.solvers.search.budget import Budget


def test_the_default_is_a_count_for_tiny_problems_and_a_time_that_grows_with_size():
    assert Budget.of(5, None, None).seconds == math.inf
    assert [Budget.of(n, None, None).seconds for n in (100, 1000, 250_000)] == [5, 18, 300]


def test_the_clock_has_no_say_in_a_counted_run_until_time_is_short():
    budget = Budget(seconds=1000, iterations=100, done=10)
    budget.started -= 500
    assert budget.spent == 0.1
    budget.started -= 400
    assert budget.spent == pytest.approx(0.6, abs=0.05)
    budget.started -= 100
    assert budget.spent == 1


def test_batches_add_up_to_the_iterations_asked_for():
    budget, done = Budget(iterations=12_345), 0
    while budget.spent < 1:
        done += budget.take_batch()[0]
    assert done == 12_345


def test_more_iterations_than_the_time_allows_are_not_expected():
    assert Budget(seconds=100, iterations=5000).expected_iterations == 5000
    assert Budget(seconds=1, iterations=10**12).expected_iterations < 10**6


def test_a_part_of_an_overdrawn_budget_is_spent_and_expects_nothing():
    budget = Budget(seconds=1)
    budget.started -= 5
    with budget.part(0.5, enough=1000) as part:
        assert (part.spent, part.expected_iterations) == (1, 0)


def test_villages_are_planned_though_the_set_up_has_used_all_the_time():
    rng = np.random.default_rng(0)
    points = np.repeat(rng.uniform(-900, 900, (40, 2)), 5, axis=0) + rng.normal(size=(200, 2))
    fleet = [Vehicle(capacity=50)] * 5
    problem = Problem(coordinates=[(0, 0), *points], quantity=1, required=True, vehicles=fleet)
    assert not solve(problem, time_limit=1e-6).missed


def test_no_library_is_imported_while_the_clock_runs():
    """An import can take longer than the whole of a short limit."""
    script = (
        "import sys\n"
        "from mprp_gis import Problem, Vehicle, solve\n"
        "from mprp_gis.solvers.search import layout\n"
        "nearest, loaded = layout.nearest, set(sys.modules)\n"
        "layout.nearest = lambda *a: (nearest(*a), print(set(sys.modules) - loaded))[0]\n"
        "solve(Problem(coordinates=[(0, 0), (0, 1), (1, 0)], quantity=5,"
        " vehicles=[Vehicle(capacity=9)]), iterations=1)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "scipy" not in run.stdout
