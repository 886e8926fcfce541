"""The fined delays of a hot plan, against a plain recount."""

import numpy as np
import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import best_schedule
from mprp_gis.solvers.search import delays, tasks
from mprp_gis.solvers.search.merit import merit_of
from mprp_gis.solvers.search.orders import orders_of
from tests.problems import random_problem
from tests.solvers.search.test_kernels import hot_search


@pytest.mark.parametrize("seed", range(30))
def test_fines_are_counted_right_and_end_with_the_delays(seed):
    plain = dict.fromkeys(["split", "growing", "breaks", "required", "limits", "costs"], False)
    problem = random_problem(seed, sites=40, vehicles=4, windows=True, **plain)
    s, most_delay = hot_search(problem, seed), 0
    s.facts.allowed_delay, s.facts.delay_fine = 40, 0.1
    for _ in range(20):
        tasks.run(s, tasks.ANNEAL, 0, 40)
        delay = sum(delay_of(problem, order) for order in orders_of(s))
        assert s.thread.profit == pytest.approx(merit_of(s).value - 0.1 * delay, abs=1e-6)
        most_delay = max(most_delay, delay)
    assert most_delay > 0
    delays.forbid([s])
    assert audit(problem, best_schedule(problem, orders_of(s))) == []


def delay_of(problem, order):
    truck = problem.vehicles[order.vehicle]
    clock, here, delay = truck.shift[0], truck.start, 0
    for place in order.places:
        clock += problem.duration(here, place)
        delay += max(clock - problem.closes[place], 0)
        clock = np.clip(clock, problem.opens[place], problem.closes[place]) + problem.service[place]
        here = place
    return delay + max(clock + problem.duration(here, truck.end) - truck.shift[1], 0)
