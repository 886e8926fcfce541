import math

import numpy as np
import pytest

from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.steering import changed_sites, imbalance, spread_of_days, steered_merit
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.support.errors import InputError
from tests.problems import on_a_line, ruled_problem

PAID = {"cost_per_distance": 0, "cost_per_time": 1}


def only_route(problem, places):
    solution = best_schedule(problem, [Order(0, places)])
    assert audit(problem, solution) == []
    return solution.routes[0]


def break_position(route):
    kinds = [stop.kind for stop in route.stops]
    return kinds.index("break") if "break" in kinds else None


@pytest.mark.parametrize(("pay_waiting", "cost"), [(False, 40), (True, 90)])
def test_waiting_that_no_departure_avoids_is_paid_if_so_asked(pay_waiting, cost):
    windows = {"opens": [0, 0, 100], "closes": [999, 40, 999]}
    problem = on_a_line([0, 10, 20], quantity=1, truck=PAID, pay_waiting=pay_waiting, **windows)
    route = only_route(problem, [1, 2])
    assert (route.departure, route.duration, route.cost) == (30, 90, cost)


def test_a_paid_crew_leaves_late_enough_to_need_no_break():
    truck = PAID | {"rest": Break(duration=30, earliest=15, latest=50)}
    assert only_route(on_a_line([0, 10], quantity=1, truck=truck), [1]).duration == 50
    route = only_route(on_a_line([0, 10], quantity=1, truck=truck, pay_waiting=True), [1])
    assert (route.departure, route.cost) == (50, 20)


def test_the_break_comes_in_the_middle_of_the_work_where_nothing_else_decides():
    truck = {"rest": Break(duration=30, earliest=0, latest=200), "shift": (0, 220)}
    problem = on_a_line([0] * 9, quantity=1, service=20, truck=truck)
    assert break_position(only_route(problem, range(1, 9))) == 4


def test_the_break_is_not_taken_before_the_work_though_that_would_end_the_day_sooner():
    truck = {"rest": Break(duration=30, earliest=0, latest=200)}
    problem = on_a_line([0, 10, 20], quantity=1, opens=[0, 100, 0], truck=truck)
    assert break_position(only_route(problem, [1, 2])) in (1, 2)


def filling(**arguments):
    """One site must be served at 10. The next, at the same spot, gains 1 a minute until 100."""
    return on_a_line([0, 10, 10], quantity=[0, 5, 100], closes=[999, 10, 100], **arguments)


@pytest.mark.parametrize(("wage", "time"), [(0.9, 100), (1.1, 10)])
def test_a_paid_crew_waits_for_growth_only_if_that_pays(wage, time):
    problem = filling(capacity=200, growing=True, pay_waiting=True, truck={"cost_per_time": wage})
    assert only_route(problem, [1, 2]).stops[1].time == pytest.approx(time)


def test_waiting_for_growth_ends_with_the_longest_day():
    route = only_route(filling(growing=True, truck={"max_duration": 70}), [1, 2])
    assert (route.duration, route.quantity) == pytest.approx((70, 5 + 60))


def test_a_truck_that_fills_up_waits_at_the_depot_and_not_on_the_way():
    problem = on_a_line([0, 10, 10], quantity=100, closes=100, growing=True)
    assert only_route(problem, [1, 2]).duration == pytest.approx(20)


def test_a_part_of_a_site_carries_its_measures_in_proportion():
    problem = on_a_line(
        [0, 1, 2, 3],
        quantity=[0, 40, 40, 0],
        loads=[0, 2, 8, 1],
        split=True,
        truck={"capacities": [5]},
    )
    stops = only_route(problem, [1, 2, 3]).stops
    assert [stop.quantity for stop in stops] == pytest.approx([40, 10, 0])


@pytest.mark.parametrize("seed", range(30))
def test_no_other_place_for_the_break_makes_a_shorter_day(seed):
    off = dict.fromkeys(["growing", "tips", "days", "loads", "served_by", "limits"], False)
    problem = ruled_problem(seed, breaks=True, pay_waiting=True, **off)

    def duration(order):
        solution = best_schedule(problem, [order])
        is_sound = {fault.rule for fault in audit(problem, solution)} <= {"over_capacity"}
        return solution.routes[0].duration if is_sound else math.inf

    rng = np.random.default_rng(seed)
    for _ in range(3):
        order = Order(0, rng.permutation(problem.distinct_sites)[:3].tolist())
        shortest = min(duration(order._replace(break_after=after)) for after in range(-1, 5))
        assert duration(order) == pytest.approx(shortest)


def test_vehicles_are_of_one_kind_only_if_they_may_serve_the_same_sites():
    vehicles = [*[Vehicle(capacity=5)] * 3, Vehicle(capacity=6)]
    problem = on_a_line([0, 1, 2], quantity=1, vehicles=vehicles, served_by=[None, [0, 2, 3], None])
    assert problem.kinds.tolist() == [0, 1, 0, 2]
    assert problem.may_serve(1, [0, 1, 2]).tolist() == [True, False, True]


def test_a_change_is_a_site_that_another_vehicle_or_day_takes_over():
    problem = on_a_line(range(8), vehicles=2, quantity=1, days=2, alternatives=[[1, 7]])
    start = [Order(0, [1, 2, 3, 4]), Order(1, [5])]
    now = best_schedule(problem, [Order(0, [6, 7]), Order(1, [5, 2]), Order(0, [3], day=1)])
    assert changed_sites(problem, start, now) == [2, 3]


def test_even_days_come_before_profit_and_changes_have_their_price():
    problem = on_a_line([0, 10, 30], vehicles=2, quantity=50, balance=15, cost_per_change=7)
    start = [Order(0, [1]), Order(1, [2])]
    apart, together = best_schedule(problem, start), best_schedule(problem, [Order(0, [1, 2])])
    assert (spread_of_days(apart), imbalance(problem, apart)) == (40, 25)
    assert steered_merit(problem, apart, start) == (0, -25, 20)
    assert steered_merit(problem, together, start) == (0, 0, 40 - 7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"loads": [0, 1]}, "0 `capacities`, and `loads` has 1"),
        ({"truck": {"capacities": [1]}}, "1 `capacities`, and `loads` has 0"),
        ({"truck": {"capacities": 5}}, "List numbers"),
        ({"loads": [[0, 1]]}, "a row per place"),
        ({"loads": [0, -1], "truck": {"capacities": [1]}}, "Place 1: `loads` is negative"),
        ({"served_by": [None, [1]]}, "Place 1: `served_by`.*from 0 to 0"),
        ({"served_by": [None, 0]}, "Place 1: `served_by` is 0"),
        ({"truck": {"max_duration": 0}}, "max_duration is 0"),
        ({"balance": -1}, "`balance` is -1"),
        ({"cost_per_change": "5"}, "`cost_per_change`"),
    ],
)
def test_rules_that_make_no_sense_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        on_a_line([0, 1], quantity=1, **arguments)
