"""The kernels' running sums and estimates, against the model's own recount."""

import os
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import best_schedule
from mprp_gis.solvers.search import geometry, layout, tasks
from mprp_gis.solvers.search.merit import merit_of
from mprp_gis.solvers.search.neighbours import nearest
from mprp_gis.solvers.search.orders import orders_of
from mprp_gis.solvers.search.places import wanted_sites
from mprp_gis.solvers.search.tuning import Tuning
from tests.problems import on_streets, random_problem, ruled_problem


def hot_search(problem, seed):
    s = layout.empty_search(problem, wanted_sites(problem), Tuning())
    tasks.run(s, tasks.ADOPT, 0, len(s.routes))
    s.thread.random, s.thread.temperature, s.thread.reach = seed + 1, 5 * s.facts.hop, 50
    s.thread.missed = problem.required[problem.distinct_sites].sum()
    return s


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.parametrize("draw", [random_problem, partial(ruled_problem, balance=False)])
def test_the_sum_of_all_moves_gains_is_the_profit_of_a_recount(draw, seed):
    problem = draw(seed, sites=30, vehicles=4)
    s = hot_search(problem, seed)
    for _ in range(12):
        tasks.run(s, tasks.ANNEAL, 0, 40)
        solution = best_schedule(problem, orders_of(s))
        assert audit(problem, solution) == []
        assert merit_of(s) == (-s.thread.missed, 0, pytest.approx(s.thread.profit, abs=1e-6))
        assert s.thread.missed == len(solution.missed)
        if s.uses.amounts or (s.uses.breaks and problem.pay_waiting):
            assert s.thread.profit <= solution.profit + 1e-5
        else:
            assert s.thread.profit == pytest.approx(solution.profit, abs=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_an_insertion_gains_what_was_predicted(seed):
    problem = random_problem(seed, sites=30, split=False, growing=False)
    s = hot_search(problem, seed)
    s.thread.temperature, inserted = 0, 0
    for site in range(len(s.sites)):
        before = best_schedule(problem, orders_of(s)).profit
        tasks.run(s, tasks.ADD_WHAT_PAYS, site, site + 1)
        if s.sites[site].end > s.sites[site].first:
            inserted += 1
            gain = best_schedule(problem, orders_of(s)).profit - before
            assert gain >= s.insertion.score - 1e-6
            assert problem.tips or gain == pytest.approx(s.insertion.score)
    assert inserted


def test_uncompiled_kernels_stay_within_their_tables():
    """Compiled code checks no index, and counts none from the end. Python checks all."""
    command = [sys.executable, "-m", "tests.solvers.search.uncompiled"]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    run = subprocess.run(command, env=environment, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()


def test_the_curve_steps_from_each_cell_of_a_grid_to_the_next():
    cells = np.array([(x, y) for x in range(16) for y in range(16)], float)
    steps = np.diff(cells[geometry.along_curve(cells)], axis=0)
    assert (np.abs(steps).sum(axis=1) == 1).all()


@pytest.mark.parametrize("matrices", [False, True])
def test_neighbours_are_the_nearest_in_either_direction(matrices):
    problem = random_problem(1, sites=40, matrices=matrices)
    sites = problem.sites[::-1]
    apart = problem.distance(sites[:, None], sites)
    assert (nearest(problem, sites, 5) == np.minimum(apart, apart.T).argsort()[:, 1:6]).all()


@pytest.mark.parametrize("seed", range(6))
def test_on_paths_the_search_counts_as_the_model_does(seed):
    problem = on_streets(seed, sites=40)
    s = hot_search(problem, seed)
    tasks.run(s, tasks.ANNEAL, 0, 500)
    solution = best_schedule(problem, orders_of(s))
    assert solution.routes
    assert s.thread.profit == pytest.approx(solution.profit)
    assert all(len({i, *near}) == 1 + len(near) for i, near in enumerate(s.neighbours.tolist()))
