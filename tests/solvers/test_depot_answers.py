"""The depot's rules, alternatives and days, each on a case that can be worked out on paper.

Each case is solved with and without its rule, by every method that supports it.
"""

import pytest

from mprp_gis import Problem, Vehicle, solve
from tests.problems import on_a_line

ALL, TIMED = ("search", "exact", "paper"), ("search", "exact")


def solved(problem, method="search", **options):
    return solve(problem, method=method, iterations=2_000, threads=1, **options)


def rounds(solution):
    return sorted(sorted(stop.place for stop in route.stops) for route in solution.routes)


@pytest.mark.parametrize("method", TIMED)
@pytest.mark.parametrize(("pay_waiting", "cost", "trucks"), [(False, 70, 1), (True, 120, 2)])
def test_a_second_truck_is_cheaper_than_a_paid_wait(method, pay_waiting, cost, trucks):
    truck = {"cost_per_distance": 0, "cost_per_time": 1, "fixed_cost": 30, "shift": (0, 400)}
    windows = {"opens": [0, 10, 200], "closes": [400, 10, 200]}
    problem = on_a_line(
        [0, 10, 20], vehicles=2, truck=truck, quantity=1, required=True, **windows,
        pay_waiting=pay_waiting,
    )  # fmt: skip
    solution = solved(problem, method)
    assert (solution.cost, len(solution.routes)) == (pytest.approx(cost), trucks)


@pytest.mark.parametrize("method", TIMED)
@pytest.mark.parametrize(("longest", "expected"), [(60, [[1, 2]]), (59, [[1], [2]])])
def test_the_longest_day_counts_from_leaving_anywhere_in_the_shift(method, longest, expected):
    truck = {"max_duration": longest, "shift": (0, 900)}
    problem = on_a_line([0, 10, 20], vehicles=2, truck=truck, quantity=50, service=10, opens=500)
    solution = solved(problem, method)
    assert rounds(solution) == expected
    assert min(route.departure for route in solution.routes) >= 480


@pytest.mark.parametrize(("balance", "sizes"), [(None, [1, 3]), (5, [2, 2])])
def test_even_days_cost_a_longer_drive(balance, sizes):
    problem = on_a_line(
        [0, -1, 1, 2, 3], vehicles=2, capacity=3, quantity=1, service=30, required=True,
        balance=balance,
    )  # fmt: skip
    solution = solved(problem)
    assert sorted(map(len, rounds(solution))) == sizes
    assert solution.cost == pytest.approx(10 if balance else 8)


@pytest.mark.parametrize("compact", [False, True])
def test_compact_rounds_give_up_a_site_that_lies_on_their_way(compact):
    # The far truck passes site 1 and has room for it, while the near truck must go 2 further.
    places = [(0, 0), (10, 0), (9, 1), (8, 1), (100, 0), (101, 0)]
    fleet = [Vehicle(capacity=10)] * 2
    quantity = [0, 2, 4, 4, 4, 4]
    problem = Problem(
        coordinates=places, vehicles=fleet, quantity=quantity, required=True, compact=compact
    )
    assert rounds(solved(problem)) == ([[1, 2, 3], [4, 5]] if compact else [[1, 4, 5], [2, 3]])


@pytest.mark.parametrize(("price", "cost"), [(0, 44), (19, 44), (21, 84)])
def test_sites_change_trucks_only_if_that_saves_their_price(price, cost):
    line = {"vehicles": 2, "capacity": 2, "quantity": 1, "required": True}
    places = [0, -11, -10, 10, 11]
    yesterday = solved(on_a_line(places, served_by=[None, [0], [1], [0], [1]], **line))
    today = solved(on_a_line(places, cost_per_change=price, **line), start=yesterday)
    assert (yesterday.cost, today.cost) == (pytest.approx(84), pytest.approx(cost))


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize(("lane", "vehicle", "profit"), [(None, 0, 80), ([1], 1, 60)])
def test_a_narrow_lane_gets_the_dearer_truck(method, lane, vehicle, profit):
    fleet = [Vehicle(capacity=100), Vehicle(capacity=100, cost_per_distance=2)]
    solution = solved(
        on_a_line([0, 10], vehicles=fleet, quantity=100, served_by=[None, lane]), method
    )
    assert [route.vehicle for route in solution.routes] == [vehicle]
    assert solution.profit == pytest.approx(profit)


@pytest.mark.parametrize("method", ALL)
def test_a_shop_that_closes_for_lunch_is_served_in_the_afternoon(method):
    windows = {"opens": [0, 0, 100], "closes": [300, 5, 150]}
    problem = on_a_line([0, 10, 10], quantity=100, alternatives=[[1, 2]], required=True, **windows)
    solution = solved(problem, method)
    assert [(stop.place, stop.time) for stop in solution.routes[0].stops] == [(2, 100)]
    assert (solution.profit, solution.missed) == (pytest.approx(80), ())


@pytest.mark.parametrize("method", ALL)
def test_each_site_is_served_once_at_the_place_that_suits_the_round(method):
    problem = on_a_line([0, -5, 20, 30, -40], quantity=50, alternatives=[[1, 2], [3, 4]], price=2)
    solution = solved(problem, method)
    assert (rounds(solution), solution.profit) == ([[2, 3]], pytest.approx(140))


@pytest.mark.parametrize("method", TIMED)
@pytest.mark.parametrize(("room", "expected"), [(12, [[1, 2]]), (11, [[1], [2]])])
def test_a_truck_is_full_when_any_measure_is(method, room, expected):
    truck = {"capacities": [room]}
    problem = on_a_line([0, 10, 11], vehicles=2, truck=truck, quantity=40, loads=[[0], [6], [6]])
    assert rounds(solved(problem, method)) == expected


@pytest.mark.parametrize("method", TIMED)
def test_a_share_of_a_site_carries_its_measures_in_proportion(method):
    problem = on_a_line(
        [0, 1], truck={"capacities": [3]}, quantity=80, loads=[[0], [12]], split=True
    )
    assert solved(problem, method).revenue == pytest.approx(20)


@pytest.mark.parametrize("how_often", [{"visits": [0, 2, 1, 4]}, {"per_day": [0, 10, 5, 20]}])
def test_the_far_sites_of_a_week_share_their_days(how_often):
    problem = on_a_line([0, 20, 21, 1], quantity=20, price=0, required=True, days=4, **how_often)
    solution = solved(problem)
    assert [route.day for route in solution.routes] == [0, 1, 2, 3]
    assert rounds(solution) == [[1, 2, 3], [1, 3], [3], [3]]
    assert solution.cost == pytest.approx(42 + 40 + 2 + 2)
