import numpy as np
import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import VARIANTS
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import merit
from mprp_gis.model.vehicle import Break
from mprp_gis.solvers import paper
from mprp_gis.solvers.paper import solve_paper
from mprp_gis.solvers.paper.groups import SEPARATION, separated_groups
from mprp_gis.support.errors import InputError
from tests.problems import on_a_line
from tests.solvers.oracles import paper_problem, plain_problem, small_cases


@pytest.mark.parametrize("variant", VARIANTS)
def test_it_averages_most_of_the_optimum(variant):
    cases = small_cases([variant])
    ratios = [solve_paper(problem, epsilon=0.1).profit / optimum for problem, optimum in cases]
    assert np.mean(ratios) > 0.9
    assert max(ratios) < 1 + 1e-6


@pytest.mark.parametrize("seed", range(40))
def test_every_solution_keeps_the_rules_and_a_start_is_never_lost(seed):
    problem = plain_problem(seed, sites=16, vehicles=4)
    first = solve_paper(problem, epsilon=0.5)
    assert not audit(problem, first)
    if not (problem.split and problem.growing and problem.required.any()):
        second = solve_paper(problem, epsilon=0.2, start=first)
        assert not audit(problem, second)
        assert merit(second) >= merit(first)


def test_it_is_deterministic():
    problem = plain_problem(3, sites=30, split=True, growing=True)
    assert solve_paper(problem, epsilon=0.2) == solve_paper(problem, epsilon=0.2)


def test_groups_part_the_sites_and_are_well_separated_from_the_depot():
    problem = plain_problem(0, sites=300, matrices=False)
    groups = separated_groups(problem, 0, problem.sites)
    assert sorted(np.concatenate(groups)) == problem.sites.tolist()
    assert len(groups) < 60
    for group in groups:
        radius = problem.distance(group[:, None], group).max(axis=1).min()
        assert problem.distance(0, group).min() >= SEPARATION * radius


def test_a_cluster_that_pays_only_as_a_whole_is_served():
    assert solve_paper(on_a_line([0, 20, 20, 21], quantity=20), epsilon=0.1).profit == 18


@pytest.mark.parametrize(
    ("vehicles", "required", "revenue"), [(3, True, 250), (2, True, 0), (2, False, 200)]
)
def test_a_site_larger_than_a_vehicle(vehicles, required, revenue):
    problem = on_a_line([0, 5], vehicles=vehicles, quantity=250, required=required, split=True)
    solution = solve_paper(problem, epsilon=0.1)
    assert not audit(problem, solution)
    assert solution.revenue == pytest.approx(revenue)


def test_a_broken_route_of_the_start_is_replaced(caplog):
    problem = on_a_line([0, 1, 2], quantity=60)
    solution = solve_paper(problem, epsilon=0.1, start=best_schedule(problem, [Order(0, [1, 2])]))
    assert solution.profit == 58
    assert "left out" in caplog.text


def test_ctrl_c_returns_the_best_so_far(monkeypatch):
    def interrupt(tours):
        raise KeyboardInterrupt

    monkeypatch.setattr(paper, "reassign", interrupt)
    solution = solve_paper(on_a_line([0, 1], quantity=60, split=True), epsilon=0.1)
    assert (solution.profit, solution.interrupted) == (58, True)


@pytest.mark.parametrize(
    ("places", "arguments", "epsilon", "message"),
    [
        (3, {"tips": [2]}, 0.1, "--tip"),
        (3, {"truck": {"rest": Break(duration=1, earliest=1, latest=2)}}, 0.1, "--break"),
        (3, {"growing": True, "closes": 9}, 1e-9, "Raise --epsilon"),
        (10_002, {}, 0.1, "at most 10,000 sites"),
    ],
)
def test_it_refuses_by_name(places, arguments, epsilon, message):
    with pytest.raises(InputError, match=message):
        solve_paper(on_a_line(range(places), quantity=1, **arguments), epsilon=epsilon)


@pytest.mark.parametrize("seed", range(20))
def test_its_plans_are_valid_with_alternatives_and_sites_for_some_vehicles(seed):
    problem = paper_problem(seed, alternatives=True, served_by=seed % 2)
    solution = solve_paper(problem, epsilon=0.5)
    assert solution.routes
    assert audit(problem, solution) == []


def test_it_serves_a_site_once_by_its_nearer_place():
    problem = on_a_line([0, 30, 10], vehicles=2, quantity=100, alternatives=[[1, 2]], split=True)
    assert solve_paper(problem, epsilon=0.1).profit == pytest.approx(80)


@pytest.mark.parametrize(
    ("arguments", "option"),
    [
        ({"pay_waiting": True}, "--pay-waiting"),
        ({"truck": {"max_duration": 9}}, "--max-hours"),
        ({"loads": [0, 1], "truck": {"capacities": [1]}}, "--load"),
        ({"days": 2}, "--days"),
    ],
)
def test_it_refuses_the_depots_other_rules_by_name(arguments, option):
    with pytest.raises(InputError, match=option):
        solve_paper(on_a_line([0, 1], quantity=1, **arguments), epsilon=0.1)
