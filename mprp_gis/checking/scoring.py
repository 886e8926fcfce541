"""Complete given days. What they state stands, and what they leave open is worked out."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mprp_gis.given.matching import Call, Day
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import Route, Solution, Stop, route_of, solution_of

# Our files keep times to the second, so the span between two of them can be out by one.
TIME_SLACK = 1.01 / 60


def complete(problem: Problem, days: Sequence[Day]) -> list[Day]:
    """Give every call a time and a quantity, and a day its break where the table has none."""
    best = best_schedule(problem, [_order(problem, day) for day in days])
    routes = {route.vehicle: route for route in best.routes}
    timed = [day._replace(calls=_timed(problem, day, routes[day.vehicle])) for day in days]
    stated = {day.vehicle for day in days if not _is_untimed(day)}
    _fill_quantities(problem, timed, routes, stated)
    return timed


def solution_of_days(problem: Problem, days: Sequence[Day]) -> Solution:
    """Total up complete days."""
    routes = []
    for day in days:
        stops = [Stop(call.place, call.time, call.quantity, call.kind) for call in day.calls]
        ends = {"departure": day.departure, "arrival": day.arrival}
        stated = {name: time for name, time in ends.items() if not math.isnan(time)}
        routes.append(replace(route_of(problem, day.vehicle, stops), **stated))  # type: ignore[arg-type]
    return solution_of(problem, routes)


def _is_untimed(day: Day) -> bool:
    return all(math.isnan(call.time) for call in day.calls)


def _order(problem: Problem, day: Day) -> Order:
    kinds = [call.kind for call in day.calls]
    stated = "break" in kinds and problem.vehicles[day.vehicle].rest
    return day.order()._replace(break_after=kinds.index("break") if stated else None)


def _timed(problem: Problem, day: Day, best: Route) -> list[Call]:
    calls, untimed = list(day.calls), _is_untimed(day)
    needs_break = not any(call.kind == "break" for call in calls)
    if untimed and needs_break:
        for i, stop in enumerate(best.stops):
            if stop.kind == "break":
                calls.insert(i, Call("break", stop.place, quantity=0.0))
    floors = [_floor(problem, day, call) for call in calls]
    # The best times serve unless a stated quantity, which fixes a time of its own, has the say.
    free = problem.split or all(math.isnan(c.quantity) for c in calls if c.kind == "site")
    if untimed and len(calls) == len(best.stops) and (free or not problem.growing):
        floors = [max(floor, stop.time) for floor, stop in zip(floors, best.stops, strict=True)]
    calls = _driven(problem, day, calls, floors)
    return _with_break_in_a_gap(problem, day, calls) if needs_break and not untimed else calls


def _floor(problem: Problem, day: Day, call: Call) -> float:
    """Return the first moment at which a call may begin and find the quantity that it states."""
    if call.kind == "break":
        rest = problem.vehicles[day.vehicle].rest
        return rest.earliest if rest else -math.inf
    opens = float(problem.opens[call.place])
    rate = float(problem.growth(call.place)) if problem.growing else 0.0
    if not rate or math.isnan(call.quantity):
        return opens
    grown_by = opens + (call.quantity - problem.initial[call.place]) / rate
    return float(min(max(grown_by, opens), problem.closes[call.place]))


def _driven(problem: Problem, day: Day, calls: list[Call], floors: list[float]) -> list[Call]:
    """Give each call without a time the earliest that is possible and not below its floor."""
    truck = problem.vehicles[day.vehicle]
    path = [truck.start, *(call.place for call in calls)]
    free_at = truck.shift[0] if math.isnan(day.departure) else day.departure
    timed = []
    for call, floor, drive in zip(
        calls, floors, problem.duration(path[:-1], path[1:]), strict=True
    ):
        time = max(free_at + drive, floor) if math.isnan(call.time) else call.time
        timed.append(call._replace(time=float(time)))
        rest = truck.rest.duration if truck.rest else 0.0
        free_at = time + (rest if call.kind == "break" else problem.service[call.place])
    return timed


def _with_break_in_a_gap(problem: Problem, day: Day, calls: list[Call]) -> list[Call]:
    """Take the first pause between stated times that can hold the break to be the break."""
    truck = problem.vehicles[day.vehicle]
    rest = truck.rest
    if rest is None:
        return calls
    leaves = truck.shift[0] if math.isnan(day.departure) else day.departure
    home_by = truck.shift[1] if math.isnan(day.arrival) else day.arrival
    frees = [(truck.start, leaves), *((c.place, c.time + problem.service[c.place]) for c in calls)]
    dues = [*((call.place, call.time) for call in calls), (truck.end, home_by)]
    if frees[-1][1] + problem.duration(calls[-1].place, truck.end) <= rest.earliest:
        return calls
    for i, ((here, free_at), (there, due)) in enumerate(zip(frees, dues, strict=True)):
        start = max(free_at, rest.earliest)
        spare = due - start - rest.duration - float(problem.duration(here, there))
        if min(spare, rest.latest - start) >= -TIME_SLACK:
            return [*calls[:i], Call("break", here, float(start), 0.0), *calls[i:]]
    return calls


def _fill_quantities(
    problem: Problem, days: Sequence[Day], best: dict[int, Route], stated: set[int]
) -> None:
    """Take all that is there, or with splitting the best amount, as far as it is still there."""
    visits = []
    for day in days:
        amounts = (stop.quantity for stop in best[day.vehicle].stops if stop.kind == "site")
        sites = [i for i, call in enumerate(day.calls) if call.kind == "site"]
        visits += [(day, i, amount) for i, amount in zip(sites, amounts, strict=True)]
    taken: dict[int, float] = defaultdict(float)
    for day, i, amount in sorted(visits, key=lambda visit: visit[0].calls[visit[1]].time):
        call = day.calls[i]
        if math.isnan(call.quantity):
            # A stated time may have been rounded up, and what grew meanwhile must not overfill.
            time = call.time - TIME_SLACK / 2 * (day.vehicle in stated)
            there = max(float(problem.supply(call.place, time)) - taken[call.place], 0.0)
            day.calls[i] = call._replace(quantity=min(amount, there) if problem.split else there)
        taken[call.place] += day.calls[i].quantity
