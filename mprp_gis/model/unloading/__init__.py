"""Put calls at tips into a given round."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.timing import Order, timeline
from mprp_gis.model.unloading.cutting import ANY_TIP, Clock, Detours, Sites, Ways, cut_into_trips

_BREAK_TRIALS = 5


def with_tips(
    problem: Problem,
    order: Order,
    amounts: Sequence[float] | None = None,
    shares: Sequence[float] | None = None,
) -> list[int]:
    """Return an order's places with the cheapest further calls at tips that keep its times.

    Its own calls at tips stay, where they end a trip. `amounts` and `shares` have a value for each
    of its places. Where an amount is NaN, the truck takes its share of what the site holds.
    """
    places = np.array(order.places, np.int64)
    is_site = ~np.isin(places, problem.tips)
    if not problem.tips or not is_site.any():
        return [int(place) for place in places[is_site]]
    truck, path = problem.vehicles[order.vehicle], places[is_site]
    tips = _usable_tips(problem, order)
    sites = _sites(problem, order, tips, is_site, amounts, shares)
    detours = _detours(problem, order.vehicle, path, tips)
    start = truck.shift[0] + float(problem.duration(truck.start, path[0]))
    rest, tried = truck.rest, []
    moments = np.linspace(rest.earliest, rest.latest, _BREAK_TRIALS).tolist() if rest else []
    for hurried, break_at in product((False, True), (np.inf, *moments)):
        ways = _no_ways(len(path), start)
        clock = _clock(problem, order.vehicle, path, tips, break_at)
        cut_into_trips(sites, detours, clock, hurried, ways, np.zeros(sites.fills.shape[1]))
        cut = _traced(path, tips, ways)
        day = timeline(problem, Order(order.vehicle, cut, day=order.day))
        tried.append((day.lateness + max(day.shortest - truck.max_duration, 0.0), cut))
        if not tried[-1][0]:
            break
    return min(tried, key=lambda trial: trial[0])[1]


def _usable_tips(problem: Problem, order: Order) -> IntArray:
    own = set(order.places)
    usable = [tip for tip in problem.tips if problem.on_days[tip, order.day] or tip in own]
    return np.array(usable or problem.tips, np.int64)


def _sites(
    problem: Problem,
    order: Order,
    tips: IntArray,
    is_site: BoolArray,
    amounts: Sequence[float] | None,
    shares: Sequence[float] | None,
) -> Sites:
    truck, places = problem.vehicles[order.vehicle], np.array(order.places, np.int64)
    path = places[is_site]
    given = np.full(len(path), np.nan) if amounts is None else np.array(amounts, float)[is_site]
    share = np.ones(len(path)) if shares is None else np.array(shares, float)[is_site]
    is_open = np.isnan(given)
    most = np.where(is_open, problem.quantity[path] * share, given)
    column = {int(tip): number for number, tip in enumerate(tips)}
    following = np.append(places[1:], -1)[is_site]
    measures = np.column_stack([most, problem.carried(path, most)])
    return Sites(
        first=np.where(is_open, problem.supply(path, problem.opens[path]) * share, given),
        rate=np.where(is_open, problem.growth(path) * share, 0.0),
        most=most,
        fills=np.ascontiguousarray(
            measures / np.maximum([truck.capacity, *truck.capacities], 1e-12)
        ),
        price=problem.price[path],
        whole=problem.required[path] | (not problem.split),
        seen_at=_earlier_calls(problem.site_of[path]) if problem.split else np.full(len(path), -1),
        own_tip=np.array([column.get(place, ANY_TIP) for place in following.tolist()]),
        to_next=problem.service[path] + problem.duration(path, np.append(path[1:], truck.end)),
    )


def _earlier_calls(sites: IntArray) -> IntArray:
    last: dict[int, int] = {}
    earlier = np.empty(len(sites), np.int64)
    for position, site in enumerate(sites.tolist()):
        earlier[position], last[site] = last.get(site, -1), position
    return earlier


def _detours(problem: Problem, vehicle: int, path: IntArray, tips: IntArray) -> Detours:
    truck = problem.vehicles[vehicle]
    site, following = path[:, None], np.append(path[1:], truck.end)[:, None]
    there = problem.duration(site, tips)
    onward = problem.service[tips] + problem.duration(tips, following)
    via = problem.distance(site, tips) + problem.distance(tips, following)
    cost = truck.cost_per_distance * (via - problem.distance(site, following))
    cost += truck.cost_per_time * (there + onward - problem.duration(site, following))
    return Detours(*map(np.ascontiguousarray, (problem.service[site] + there, onward, cost)))


def _clock(
    problem: Problem, vehicle: int, path: IntArray, tips: IntArray, break_at: float
) -> Clock:
    truck = problem.vehicles[vehicle]
    rest = truck.rest.duration if truck.rest and break_at < np.inf else 0.0

    def read(times: ArrayLike) -> FloatArray:
        paused = np.clip(np.subtract(times, break_at), 0, rest) if rest else 0.0
        return np.asarray(np.subtract(times, paused), float)

    windows = [read(times[at]) for at in (path, tips) for times in (problem.opens, problem.closes)]
    opens, closes, tip_opens, tip_closes = windows
    return Clock(opens, closes, tip_opens, tip_closes, float(read(truck.shift[1])))


def _no_ways(sites: int, start: float) -> Ways:
    missed = np.append(0, np.full(sites, np.iinfo(np.int64).max))
    first, tip = np.zeros((2, sites + 1), np.int64)
    return Ways(missed, np.zeros(sites + 1), np.full(sites + 1, float(start)), first, tip)


def _traced(path: IntArray, tips: IntArray, ways: Ways) -> list[int]:
    cuts = [len(path)]
    while ways.first[cuts[-1]]:
        cuts.append(int(ways.first[cuts[-1]]))
    return [int(place) for place in np.insert(path, cuts, tips[ways.tip[cuts]])]
