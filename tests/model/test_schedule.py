import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from mprp_gis.model.audit import audit
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.vehicle import Break
from tests.problems import on_a_line, random_problem


def stops_of(problem, *routes):
    solution = best_schedule(problem, [Order(*route) for route in enumerate(routes)])
    assert audit(problem, solution) == []
    return [
        [(stop.kind, round(stop.time, 6), round(stop.quantity, 6)) for stop in route.stops]
        for route in solution.routes
    ]


def test_a_vehicle_leaves_no_sooner_than_needed():
    problem = on_a_line([0, 10], quantity=5, opens=[0, 50])
    (route,) = best_schedule(problem, [Order(0, [1])]).routes
    assert (route.departure, route.stops[0].time, route.arrival) == (40, 50, 60)


@pytest.mark.parametrize(("closes", "first"), [(999, 90), (40, 40)])
def test_waiting_for_a_later_stop_is_done_at_the_depot_as_far_as_windows_allow(closes, first):
    problem = on_a_line([0, 10, 20], quantity=5, opens=[0, 0, 100], closes=[999, closes, 999])
    assert stops_of(problem, [1, 2]) == [[("site", first, 5), ("site", 100, 5)]]


def test_a_vehicle_waits_for_growth_only_until_it_is_full():
    problem = on_a_line([0, 10], capacity=30, quantity=100, closes=100, growing=True)
    assert stops_of(problem, [1]) == [[("site", 30, 30)]]


def test_the_dearest_site_is_filled_first():
    problem = on_a_line([0, 1, 2], quantity=80, price=[0, 1, 2], split=True)
    assert stops_of(problem, [1, 2]) == [[("site", 1, 20), ("site", 2, 80)]]


def test_a_shared_site_goes_to_the_vehicle_with_no_other_source():
    problem = on_a_line([0, 1, 2], vehicles=2, quantity=100, split=True)
    assert stops_of(problem, [1, 2], [1]) == [
        [("site", 1, 0), ("site", 2, 100)],
        [("site", 1, 100)],
    ]


def test_a_required_site_is_emptied_before_a_dearer_one_is_touched():
    problem = on_a_line([0, 1, 2], quantity=80, price=[0, 1, 2], required=[0, 1, 0], split=True)
    assert stops_of(problem, [1, 2]) == [[("site", 1, 80), ("site", 2, 20)]]


@pytest.mark.parametrize(
    ("window", "opens", "times"),
    [
        ((15, 25), 0, [("site", 10), ("site", 20), ("break", 20)]),
        ((12, 15), 0, [("site", 12), ("break", 12), ("site", 27)]),
        ((40, 50), 0, [("site", 10), ("site", 20)]),
        ((12, 15), 60, [("site", 60), ("site", 70)]),
    ],
)
def test_the_break_falls_where_it_delays_least_or_is_not_needed(window, opens, times):
    rest = Break(duration=5, earliest=window[0], latest=window[1])
    problem = on_a_line([0, 10, 20], quantity=1, opens=opens, truck={"rest": rest})
    assert [stop[:2] for stop in stops_of(problem, [1, 2])[0]] == times


def random_orders(problem, seed):
    rng = np.random.default_rng(seed)
    while True:
        sites = rng.permutation(problem.sites)
        second = rng.permutation(sites[:4])[:2] if problem.split else sites[3:5]
        yield [Order(0, sites[:3].tolist()), Order(1, second.tolist())]


def feasible_orders(problem, seed):
    tried = itertools.islice(random_orders(problem, seed), 3000)
    return next(orders for orders in tried if not audit(problem, best_schedule(problem, orders)))


def revenue_by_lp(problem, orders):
    """Try every order of the visits to shared sites, with times and amounts as plain variables."""
    visits = [(order.vehicle, site) for order in orders for site in order.places]
    count = len(visits)
    amount, time = np.eye(2 * count)[:count], np.eye(2 * count)[count:]
    rows = []
    for order in orders:
        truck, own = problem.vehicles[order.vehicle], [(order.vehicle, p) for p in order.places]
        first, last = visits.index(own[0]), visits.index(own[-1])
        rows.append((amount[first : last + 1].sum(axis=0), truck.capacity))
        rows.append((-time[first], -truck.shift[0] - problem.duration(truck.start, own[0][1])))
        way_home = problem.service[own[-1][1]] + problem.duration(own[-1][1], truck.end)
        rows.append((time[last], truck.shift[1] - way_home))
        for i in range(first, last):
            here, there = visits[i][1], visits[i + 1][1]
            rows.append(
                (time[i] - time[i + 1], -problem.service[here] - problem.duration(here, there))
            )
    bounds = [(0, None)] * count + [(problem.opens[p], problem.closes[p]) for _, p in visits]
    prices = [*(-problem.price[p] for _, p in visits), *[0] * count]
    callers = [[i for i, v in enumerate(visits) if v[1] == p] for p in {p for _, p in visits}]
    results = []
    for sequences in itertools.product(*map(itertools.permutations, callers)):
        supply = []
        for sequence in sequences:
            site = visits[sequence[0]][1]
            rate = float(problem.growth(site))
            base = problem.supply(site, problem.opens[site]) - rate * problem.opens[site]
            for k, i in enumerate(sequence):
                taken = amount[list(sequence[: k + 1])].sum(axis=0) - rate * time[i]
                supply += [(taken, base)] if problem.split else [(taken, base), (-taken, -base)]
        result = linprog(prices, *zip(*rows, *supply, strict=True), bounds=bounds)
        results += [-result.fun] if result.success else []
    return max(results)


@pytest.mark.parametrize("seed", range(60))
def test_best_quantities_match_a_linear_programme(seed):
    plain = dict.fromkeys(["tips", "breaks", "limits", "required"], False)
    problem = random_problem(seed, sites=20, split=seed % 2 == 0, growing=seed % 4 < 3, **plain)
    orders = feasible_orders(problem, seed)
    revenue = best_schedule(problem, orders).revenue
    assert revenue == pytest.approx(revenue_by_lp(problem, orders), abs=1e-6)


def in_other_units(problem, length, time, mass):
    def converted(truck):
        rest = truck.rest and Break(**{k: v * time for k, v in vars(truck.rest).items()})
        return replace(
            truck,
            capacity=truck.capacity * mass,
            shift=(truck.shift[0] * time, truck.shift[1] * time),
            cost_per_distance=truck.cost_per_distance / length,
            cost_per_time=truck.cost_per_time / time,
            rest=rest,
        )

    return Problem(
        coordinates=problem.coordinates * length,
        speed=length / time,
        vehicles=[converted(truck) for truck in problem.vehicles],
        price=problem.price / mass,
        **{name: getattr(problem, name) * mass for name in ("quantity", "initial")},
        **{name: getattr(problem, name) * time for name in ("opens", "closes", "service")},
        **{name: getattr(problem, name) for name in ("required", "split", "growing")},
    )


@pytest.mark.parametrize("units", [(1000, 60, 1e6), (1e-3, 1 / 3600, 1e-6)])
@pytest.mark.parametrize("seed", range(20))
def test_units_do_not_change_the_profit_of_given_routes(seed, units):
    problem = random_problem(seed, sites=20, tips=False, matrices=False, limits=False)
    orders = feasible_orders(problem, seed)
    converted = in_other_units(problem, *units)
    solution = best_schedule(converted, orders)
    assert audit(converted, solution) == []
    assert solution.profit == pytest.approx(best_schedule(problem, orders).profit)
