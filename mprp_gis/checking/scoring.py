"""Complete given rounds. What they state stands, and what they leave open is worked out."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mprp_gis.given.rounds import TIME_SLACK, Call, Round
from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.solution import Route, Solution, Stop, route_of, solution_of


def solution_of_rounds(problem: Problem, rounds: Sequence[Round]) -> Solution:
    """Give every call a time and a quantity, and a round its break where the table has none."""
    schedule = best_schedule(problem, [_order(problem, given) for given in rounds])
    routes = {(route.vehicle, route.day): route for route in schedule.routes}
    best = [routes[given.vehicle, given.day] for given in rounds]
    calls = [_timed(problem, *pair) for pair in zip(rounds, best, strict=True)]
    each = zip(rounds, calls, best, strict=True)
    _fill_quantities(problem, [visit for its in each for visit in _visits(problem, *its)])
    return solution_of(
        problem, (_route(problem, *pair) for pair in zip(rounds, calls, strict=True))
    )


def _route(problem: Problem, given: Round, calls: list[Call]) -> Route:
    return route_of(
        problem,
        given.vehicle,
        [Stop(call.place, call.time, call.quantity, call.kind) for call in calls],
        day=given.day,
        departure=None if math.isnan(given.departure) else given.departure,
        arrival=None if math.isnan(given.arrival) else given.arrival,
    )


def _is_untimed(given: Round) -> bool:
    return all(math.isnan(call.time) for call in given.calls)


def _order(problem: Problem, given: Round) -> Order:
    kinds = [call.kind for call in given.calls]
    stated = "break" in kinds and problem.vehicles[given.vehicle].rest
    return given.order()._replace(break_after=kinds.index("break") if stated else None)


def _timed(problem: Problem, given: Round, best: Route) -> list[Call]:
    calls, untimed = list(given.calls), _is_untimed(given)
    needs_break = not any(call.kind == "break" for call in calls)
    if untimed and needs_break:
        for i, stop in enumerate(best.stops):
            if stop.kind == "break":
                calls.insert(i, Call("break", stop.place, quantity=0.0))
    floors = [_floor(problem, given, call) for call in calls]
    # The best times serve unless a stated quantity, which fixes a time of its own, has the say.
    free = problem.split or all(math.isnan(c.quantity) for c in calls if c.kind == "site")
    if untimed and len(calls) == len(best.stops) and (free or not problem.growing):
        floors = [max(floor, stop.time) for floor, stop in zip(floors, best.stops, strict=True)]
    calls = _driven(problem, given, calls, floors)
    return _with_break_in_a_gap(problem, given, calls) if needs_break and not untimed else calls


def _floor(problem: Problem, given: Round, call: Call) -> float:
    """Return the first moment at which a call may begin and find the quantity that it states."""
    if call.kind == "break":
        rest = problem.vehicles[given.vehicle].rest
        return rest.earliest if rest else -math.inf
    opens = float(problem.opens[call.place])
    rate = float(problem.growth(call.place)) if problem.growing else 0.0
    if not rate or math.isnan(call.quantity):
        return opens
    grown_by = opens + (call.quantity - problem.initial[call.place]) / rate
    return float(min(max(grown_by, opens), problem.closes[call.place]))


def _driven(problem: Problem, given: Round, calls: list[Call], floors: list[float]) -> list[Call]:
    """Give each call without a time the earliest that is possible and not below its floor."""
    truck = problem.vehicles[given.vehicle]
    path = [truck.start, *(call.place for call in calls)]
    free_at = truck.shift[0] if math.isnan(given.departure) else given.departure
    timed = []
    for call, floor, drive in zip(
        calls, floors, problem.duration(path[:-1], path[1:]), strict=True
    ):
        time = max(free_at + drive, floor) if math.isnan(call.time) else call.time
        timed.append(call._replace(time=float(time)))
        rest = truck.rest.duration if truck.rest else 0.0
        free_at = time + (rest if call.kind == "break" else problem.service[call.place])
    return timed


def _with_break_in_a_gap(problem: Problem, given: Round, calls: list[Call]) -> list[Call]:
    """Take the first pause between stated times that can hold the break to be the break."""
    truck = problem.vehicles[given.vehicle]
    rest = truck.rest
    if rest is None:
        return calls
    leaves = truck.shift[0] if math.isnan(given.departure) else given.departure
    home_by = truck.shift[1] if math.isnan(given.arrival) else given.arrival
    frees = [(truck.start, leaves), *((c.place, c.time + problem.service[c.place]) for c in calls)]
    dues = [*((call.place, call.time) for call in calls), (truck.end, home_by)]
    if frees[-1][1] + problem.duration(calls[-1].place, truck.end) <= rest.earliest:
        return calls
    for i, ((here, free_at), (there, due)) in enumerate(zip(frees, dues, strict=True)):
        start = max(free_at, rest.earliest)
        spare = due - start - rest.duration - float(problem.duration(here, there))
        if min(spare, rest.latest - start) >= -TIME_SLACK:
            return [*calls[:i], Call("break", here, time=float(start), quantity=0.0), *calls[i:]]
    return calls


class _Visit(NamedTuple):
    """The call at position `at` of a round's `calls`, and the `amount` that is best to take."""

    calls: list[Call]
    at: int
    site: int
    amount: float
    rounding: float


def _visits(problem: Problem, given: Round, calls: list[Call], best: Route) -> list[_Visit]:
    amounts = (stop.quantity for stop in best.stops if stop.kind == "site")
    turns = [at for at, call in enumerate(calls) if call.kind == "site"]
    # A stated time may have been rounded up, and what grew meanwhile must not overfill.
    rounding = 0.0 if _is_untimed(given) else TIME_SLACK / 2
    return [
        _Visit(calls, at, int(problem.site_of[calls[at].place]), amount, rounding)
        for at, amount in zip(turns, amounts, strict=True)
    ]


def _fill_quantities(problem: Problem, visits: list[_Visit]) -> None:
    """Take all that is there, or with splitting the best amount, as far as it is still there."""
    visits = sorted(visits, key=lambda visit: visit.calls[visit.at].time)
    last = {visit.site: visit for visit in visits}
    taken: dict[int, float] = defaultdict(float)
    for visit in visits:
        call, site = visit.calls[visit.at], visit.site
        if math.isnan(call.quantity):
            supply = float(problem.supply(call.place, call.time - visit.rounding))
            there = max(supply - taken[site], 0.0)
            # A stated time may be later than the best, and a required site has grown meanwhile.
            empties = not problem.split or (problem.required[site] and visit is last[site])
            amount = there if empties else min(visit.amount, there)
            call = call._replace(quantity=visit.amount if problem.periodic else amount)
        visit.calls[visit.at] = call
        taken[site] += call.quantity
