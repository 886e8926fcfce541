import numpy as np
import pandas as pd
import pytest

from mprp_gis.instance.reading import InstanceReader
from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule, order_of
from mprp_gis.model.solution import Solution
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.rounds import insertions, reasons
from mprp_gis.rounds.describing import describe
from mprp_gis.scenario.loading import load
from mprp_gis.solvers import solve
from tests import town


def causes(plan):
    return {
        site.site_id: (site.reason.partition(":")[0], site.certain)
        for site in plan.skipped.itertuples()
    }


def test_certain_reasons():
    sites = town.street(1, None, 2, 3, 4, 20, kg=[30, 30, 0, 101, 30, 90])
    sites["from"] = ["", "", "", "", "17:00", ""]
    sites["to"] = ["", "", "", "", "18:00", "08:10"]
    found = causes(town.plan(sites, opens="from", closes="to"))
    assert found.keys() == set("bcdef")
    assert all(certain for _, certain in found.values())
    assert "location" in found["b"][0]
    assert found["c"][0] == "nothing to collect"
    assert found["d"][0] == "more than any truck holds"
    assert found["e"][0].startswith("closed")
    assert found["f"][0] == "out of reach"


def test_a_detour_that_does_not_pay_has_its_figures():
    plan = town.plan(town.street(2, 10, kg=[30, 5]))
    assert plan.skipped["reason"].tolist() == [
        "does not pay for the detour: it is worth 5.00, and the cheapest way found to fetch it "
        "costs 16.00"
    ]
    assert not plan.skipped["certain"].any()


@pytest.mark.parametrize(
    ("changes", "cause", "remedy"),
    [
        ({"capacity": 50}, "no room", "another truck"),
        ({"service_minutes": 300}, "no time", "a longer shift"),
        ({"fleet": pd.DataFrame({"max_stops": [1]}), "vehicles": None}, "daily limit", "stops"),
    ],
)
def test_what_this_plan_lacks(changes, cause, remedy):
    plan = town.plan(town.street(1, 2), **changes)
    assert causes(plan) == {"b": (cause, False)}
    assert remedy in plan.skipped["reason"][0]


def test_another_truck_is_no_remedy_while_one_is_idle():
    sites = town.street(1, 2, kg=[90, 20])
    (reason,) = town.plan(sites, vehicles=2, cost_per_vehicle=50).skipped["reason"]
    assert reason.startswith("no room")
    assert "another truck" not in reason


def test_an_empty_plan_says_why_nothing_pays():
    plan = town.plan(town.street(5, 9), price=0.1)
    assert plan.routes.empty
    assert "to site a, earns 3.00 and costs 10.00" in plan.summary["notes"][0]


@pytest.mark.parametrize("kg", [[None, None], [0, 0], [500, None]])
def test_a_layer_with_nothing_to_serve_gives_an_empty_plan(tmp_path, kg):
    plan = town.plan(town.street(1, 2, kg=kg), out=tmp_path)
    assert plan.skipped["certain"].tolist() == [True, True]
    assert "none of the sites can be served" in plan.summary["notes"][0]


def random_day(seed):
    random = np.random.default_rng(seed)
    opens = np.append([0, 0], random.uniform(0, 90, 16))
    rest = Break(duration=8, earliest=30, latest=50) if seed % 3 == 0 else None
    trucks = [
        Vehicle(capacity=capacity, shift=(0, 100), rest=rest, max_distance=75, fixed_cost=10)
        for capacity in (40, 70)
    ]
    return Problem(
        coordinates=random.uniform(0, 35, (18, 2)),
        vehicles=trucks,
        tips=[1] * (seed % 2),
        quantity=random.uniform(0, 80, 18),
        price=random.uniform(0.1, 2, 18),
        opens=opens,
        closes=opens + np.append([100, 100], random.uniform(5, 60, 16)),
        service=3.0,
    )


def plans_with(problem, solution, site):
    """Yield each plan that adds a site to one of the trips, or on an idle truck."""
    orders = {route.vehicle: order_of(route) for route in solution.routes}
    for vehicle in range(len(problem.vehicles)):
        places = list(orders[vehicle].places if vehicle in orders else problem.tips)
        for i in range(len(places) + 1):
            changed = Order(vehicle, [*places[:i], site, *places[i:]])
            candidate = best_schedule(problem, (orders | {vehicle: changed}).values())
            if not audit(problem, candidate):
                yield candidate


@pytest.mark.parametrize("seed", range(12))
def test_no_reason_is_refuted_by_trying(seed):
    problem = random_day(seed)
    solution = solve(problem, iterations=50, threads=1)
    if seed > 5:  # A poor plan has sites that could be added, and these must get no excuse.
        solution = best_schedule(problem, map(order_of, solution.routes[:1]))
    left = np.setdiff1d(problem.sites, [s.place for route in solution.routes for s in route.stops])
    certain = reasons.certain_reasons(problem, left)
    in_plan = reasons.reasons_in_plan(problem, solution, left)
    assert len(left) > 5
    for site, never, not_now in zip(left.tolist(), certain, in_plan, strict=True):
        gains = [plan.profit - solution.profit for plan in plans_with(problem, solution, site)]
        if never:
            assert not gains
            assert not list(plans_with(problem, best_schedule(problem, []), site))
        elif not not_now.startswith("not chosen"):
            assert max(gains, default=0) <= 1e-9, not_now


def test_a_large_plan_tries_the_nearby_legs(monkeypatch):
    places = np.column_stack([np.arange(41), np.zeros(41)])
    places[40] = (20.5, 3)
    problem = Problem(coordinates=places, vehicles=[Vehicle(capacity=99)], quantity=0.01)
    solution = best_schedule(problem, [Order(0, [*range(1, 40, 2), *range(38, 0, -2)])])
    everywhere = reasons.reasons_in_plan(problem, solution, np.array([40]))
    monkeypatch.setattr(insertions, "_TRIALS", 1)
    assert reasons.reasons_in_plan(problem, solution, np.array([40])) == everywhere


def test_nothing_pays_is_said_only_with_a_proof():
    village = town.street(*np.linspace(10, 10.5, 8))
    instance = InstanceReader().read(load(village, town.options(price=0.2, capacity=999)))

    def note(bound):
        return describe(instance, Solution(routes=(), bound=bound), {}).summary["notes"][0]

    assert "nothing pays" in note(0.0)
    assert "nothing pays" not in note(27.0)
    assert "there may be one" in note(None)


def test_a_reason_heeds_who_may_serve_a_site():
    fleet = pd.DataFrame({"name": ["cart", "lorry"], "capacity": [40, 500]})
    sites = town.street(1, 2, 3, kg=[35, 30, 50], only="cart")
    plan = town.plan(sites, fleet=fleet, served_by="only")
    assert causes(plan) == {"b": ("no room", False), "c": ("more than any truck holds", True)}
