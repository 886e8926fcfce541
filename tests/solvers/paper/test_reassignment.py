import numpy as np
import pytest
from scipy.optimize import linprog

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import route_of, solution_of
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.paper import on_real_sites, solve_paper, tours_of
from mprp_gis.solvers.paper.base import solve_base
from mprp_gis.solvers.paper.copies import discretise
from mprp_gis.solvers.paper.reassignment import best_shares, reassign
from tests.solvers.oracles import nothing, plain_problem

SHARED, U, OTHER = 1, 2, 3


def figure(**arguments):
    """The paper's figure: k is full with 55 from u′, and k′ has room for 35."""
    problem = Problem(
        coordinates=[(0, 0), (0, 10), (-1, 10), (4, 8)],
        vehicles=[Vehicle(capacity=55)] * 2,
        quantity=[0, 55, 35, 20],
        split=True,
        **arguments,
    )
    return problem, best_schedule(problem, [Order(0, [SHARED]), Order(1, [OTHER])])


def reassigned(problem, start):
    tours = tours_of(problem, discretise(problem, 0.1), start)
    reassign(tours)
    return [{visit.site: visit.amount for visit in tour.visits} for tour in tours]


@pytest.mark.parametrize("seed", range(40))
def test_the_closed_form_solves_the_linear_programme(seed):
    supply, held, room, helper_room = np.random.default_rng(seed).integers(0, 50, 4)
    price = [1, 1, 0.5, 2][seed % 4]
    rows, limits = (
        [[1, 0, 0], [0, 1, 1], [0, 0, 1], [1, 1, 0]],
        [supply, held, helper_room, room + held],
    )
    shares = best_shares(
        supply=supply, held=held, room=room, helper_room=helper_room, dearer=price > 1
    )
    assert min(shares) >= 0
    assert (np.dot(rows, shares) <= limits).all()
    assert np.dot([price, 1, 1], shares) == pytest.approx(
        -linprog([-price, -1, -1], rows, limits).fun
    )


def test_the_papers_figure():
    assert reassigned(*figure()) == [{U: 35, SHARED: 20}, {SHARED: 35, OTHER: 20}]


def test_the_gain_must_pay_for_both_detours():
    # The detours are 1.05 and 5.53, and 35 more units are collected.
    assert U in reassigned(*figure(price=0.19))[0]
    assert U not in reassigned(*figure(price=0.18))[0]


def test_the_helper_keeps_its_windows():
    problem, start = figure(closes=[99, 10, 99, 9])
    assert reassigned(problem, start) == [{SHARED: 55}, {OTHER: 20}]


def test_any_solution_may_be_the_start():
    problem, start = figure()
    assert solve_paper(problem, epsilon=0.1, start=start).revenue == pytest.approx(110)


def as_reassigned(problem, tours):
    """Keep the tours' own amounts, which mapping back to real sites would improve on."""
    routes = []
    for route in on_real_sites(tours).routes:
        pairs = zip(route.stops, tours[route.vehicle].visits, strict=True)
        stops = [stop._replace(quantity=visit.amount) for stop, visit in pairs]
        routes.append(route_of(problem, route.vehicle, stops))
    return solution_of(problem, routes)


def test_it_keeps_the_rules_and_never_lowers_profit():
    gains = []
    for seed in range(40):
        problem = plain_problem(seed, sites=20, vehicles=4, split=True, growing=False)
        tours = tours_of(problem, discretise(problem, 0.1), nothing(problem))
        solve_base(tours, load_weight=0)
        before = as_reassigned(problem, tours)
        reassign(tours)
        after = as_reassigned(problem, tours)
        assert not audit(problem, after)
        assert after.missed == before.missed
        gains.append(after.profit - before.profit)
    assert min(gains) >= 0
    assert np.count_nonzero(gains) >= 5
