"""The best times and quantities for given routes, so that solvers need choose routes only."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from mprp_gis.model import week
from mprp_gis.model.amounts import Filled, best_amounts
from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.model.sharing import sharing_groups
from mprp_gis.model.solution import Route, Solution, Stop, route_of, solution_of
from mprp_gis.model.timing import Order, Timeline, timeline

__all__ = ["Order", "best_schedule", "order_of"]


def best_schedule(problem: Problem, orders: Iterable[Order]) -> Solution:
    """Earn the most that these routes allow, as early as still earns that much.

    Routes that break a rule get their earliest times and all that they must take, so that the
    audit can say what is wrong with them.
    """
    orders = [order for order in orders if len(order.places)]
    days = [timeline(problem, order) for order in orders]
    filled = _by_gaps(problem, days) if problem.periodic else _by_supply(problem, days, orders)
    return solution_of(problem, (_route(problem, day, filled[i]) for i, day in enumerate(days)))


def order_of(route: Route, *, with_times: bool = False) -> Order:
    """Return a route's calls without their quantities."""
    calls = [stop for stop in route.stops if stop.kind != "break"]
    times = [call.time for call in calls] if with_times else None
    return Order(route.vehicle, [call.place for call in calls], times=times, day=route.day)


def _by_gaps(problem: Problem, days: Sequence[Timeline]) -> dict[int, Filled]:
    """Fill the routes of several days, where each visit takes what has gathered since the last."""
    filled = {i: Filled(day.earliest, np.zeros(len(day.places))) for i, day in enumerate(days)}
    visits = defaultdict(list)
    for i, day in enumerate(days):
        for event in np.flatnonzero(day.is_site).tolist():
            visits[int(problem.site_of[day.places[event]])].append((day.day, i, event))
    for site, calls in visits.items():
        calls.sort()
        amounts = week.amounts(problem, site, [day for day, _, _ in calls])
        for (_, i, event), amount in zip(calls, amounts, strict=True):
            filled[i].amounts[event] = amount
    return filled


def _by_supply(
    problem: Problem, days: Sequence[Timeline], orders: Sequence[Order]
) -> dict[int, Filled]:
    """Fill the routes of one day, together where they share sites."""
    filled: dict[int, Filled] = {}
    for group in _groups(problem, days):
        its_days = [days[i] for i in group]
        found = (
            _uncontested(problem, its_days)
            or best_amounts(problem, its_days, [_ranks(days[i], orders[i]) for i in group])
            or _overloaded(problem, its_days)
        )
        filled.update(zip(group, found, strict=True))
    return filled


def _groups(problem: Problem, days: Sequence[Timeline]) -> Iterable[list[int]]:
    """List the days whose amounts must be chosen together."""
    visits = [(i, site) for i, day in enumerate(days) for site in day.places[day.is_site].tolist()]
    route, site = np.array(visits, np.int64).reshape(-1, 2).T
    groups = defaultdict(list)
    for i, group in enumerate(sharing_groups(len(days), route, problem.site_of[site])):
        groups[group].append(i)
    return groups.values()


def _ranks(day: Timeline, order: Order) -> FloatArray:
    ranks = day.latest.copy()
    if order.times is not None:
        ranks[day.is_site | day.is_tip] = order.times
    return ranks


def _uncontested(problem: Problem, days: Sequence[Timeline]) -> list[Filled] | None:
    """Fill the usual day, which shares nothing and has room for all, without a programme."""
    day = days[0]
    sites = problem.site_of[day.places[day.is_site]]
    if len(days) > 1 or len(set(sites.tolist())) < len(sites):
        return None
    amounts = problem.supply(day.places, day.latest) * day.is_site
    truck = problem.vehicles[day.vehicle]
    measures = [amounts, *problem.carried(day.places, amounts).T]
    loads = np.array([np.bincount(day.trips, measure).max() for measure in measures])
    fits = (loads <= [truck.capacity, *truck.capacities]).all() and amounts.sum() <= truck.max_load
    time_is_free = not problem.pay_waiting and truck.max_duration == np.inf
    wanted = fits and (problem.price[sites] > 0).all() and (time_is_free or not problem.growing)
    no_choice = not len(sites) or not (problem.split or problem.growing)
    return [Filled(day.latest, amounts)] if wanted or no_choice else None


def _overloaded(problem: Problem, days: Sequence[Timeline]) -> list[Filled]:
    """Fill days whose loads cannot fit: each takes what fits, and the last what must be taken."""
    filled = [Filled(day.earliest, np.zeros(len(day.places))) for day in days]
    trips = [day.trips for day in days]
    visits = sorted(
        (not problem.required[day.places[i]], day.earliest[i], d, i)
        for d, day in enumerate(days)
        for i in np.flatnonzero(day.is_site)
    )
    last_visit = {problem.site_of[days[d].places[i]]: (d, i) for _, _, d, i in visits}
    taken = dict.fromkeys(last_visit, 0.0)
    for optional, time, d, i in visits:
        site, amounts = problem.site_of[days[d].places[i]], filled[d].amounts
        amount = float(problem.supply(days[d].places[i], time)) - taken[site]
        if problem.split and (optional or last_visit[site] != (d, i)):
            load = amounts[trips[d] == trips[d][i]].sum()
            amount = min(amount, problem.vehicles[days[d].vehicle].capacity - load)
        amounts[i] = max(amount, 0.0)
        taken[site] += amounts[i]
    return filled


def _route(problem: Problem, day: Timeline, filled: Filled) -> Route:
    """Start every event as early as its quantity allows, but leave no sooner than is of use."""
    waits_for_supply = day.is_site & (problem.growth(day.places) > 0)
    times = day.not_before(np.where(waits_for_supply, filled.times, day.opens))
    times = day.leaving_late(times, fixed=waits_for_supply)
    kinds: list[Literal["site", "tip", "break"]] = [
        "site" if is_site else "tip" if is_tip else "break"
        for is_site, is_tip in zip(day.is_site.tolist(), day.is_tip.tolist(), strict=True)
    ]
    events = map(Stop, day.places.tolist(), times.tolist(), filled.amounts.tolist(), kinds)
    return route_of(problem, day.vehicle, list(events)[1:-1], day=day.day)
