"""Sites fill through the day, so a route's times decide its amounts. `amounts.py` asks for them."""

import math

from mprp_gis.model.problem import Problem
from mprp_gis.solvers.search.rules import breaks, duration
from mprp_gis.solvers.search.state.journal import edit
from mprp_gis.solvers.search.state.records import END, SITE, START, Place, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.solvers.search.state.typed import Record
from mprp_gis.support.compiling import inlined, kernel


class PerVisit(Record):
    """A visit's starts, given where the break is pinned."""

    early: float  # the earliest
    hastened: float  # one on trial, between that and the chosen one
    time: float  # the chosen one


class PerPlace(Record):
    """What a site holds when it opens, and gains per unit of time."""

    initial: float
    growth: float


def prepare(s: Search, problem: Problem) -> None:
    """Copy each site's supply."""
    numbers = s.places["number"]
    s.places["initial"] = problem.supply(numbers, problem.opens[numbers])
    s.places["growth"] = problem.growth(numbers)


def is_used(s: Search, problem: Problem) -> bool:
    """Tell whether supply grows."""
    return problem.growing


@inlined
def supply(place: Place, time: float) -> float:
    """Return what a site holds at a time within its window, if nothing has been taken."""
    if place.growth == 0:
        return place.quantity
    return min(place.quantity, place.initial + place.growth * (time - place.opens))


@inlined
def supply_left(s: Search, at: int, time: float, _: float) -> float:
    """Return what has grown by a time."""
    return supply(s.places[at], time)


@kernel
def time_early(s: Search, route: Route) -> None:
    """Find each visit's earliest start."""
    v, clock = route.start, breaks.pinned_shift(route)[0]
    while True:
        clock = breaks.drives_on_at(route, v, clock) + s.visits[v].drive
        v = s.visits[v].next
        if v == route.end:
            return
        visit = edit(s, v)
        visit.early = max(clock, s.places[visit.place].opens)
        clock = visit.early + s.places[visit.place].service


@inlined
def _start_by(s: Search, route: Route, v: int) -> float:
    """Return the latest start of a visit that keeps the time chosen for the next one."""
    visit = s.visits[v]
    if visit.kind == END:
        home_by = breaks.pinned_shift(route)[1]
        return min(home_by, duration.home_by(route)) if s.uses.duration else home_by
    leave_by = breaks.free_by(route, v, s.visits[visit.next].time - visit.drive)
    place = s.places[visit.place]
    return max(visit.early, min(place.closes, leave_by - place.service))


@inlined
def _hasten(s: Search, route: Route, trip: Visit, price: float) -> float:
    """Find how early the visits worth up to a price can be while dearer ones keep their times.

    Return how much less the trip would then have to take.
    """
    shed, clock, v = 0.0, -math.inf, s.visits[trip.origin].next
    while s.visits[v].kind == SITE:
        visit = s.visits[v]
        place = s.places[visit.place]
        waits = place.growth > 0 and place.price > price
        visit.hastened = visit.time if waits else max(visit.early, clock)
        if place.whole:
            shed += place.growth * (visit.time - visit.hastened)
        clock = visit.hastened + place.service + visit.drive + breaks.pause_after(route, v)
        v = visit.next
    return shed


@inlined
def _excess(s: Search, trip: Visit, room: float, above: float) -> tuple[float, float]:
    """Return the lowest price `above` of what grows and is taken whole, and the load too many.

    Shared sites that are dearer than that have a claim to the room too.
    """
    price, excess, v = math.inf, -room, trip.prev
    while v != trip.origin:
        visit = s.visits[v]
        place = s.places[visit.place]
        if place.whole and place.growth > 0:
            excess += place.growth * (visit.time - visit.early)
            price = min(price, place.price) if place.price > above else price
        v = visit.prev
    v = trip.prev
    while s.uses.sharing and price < math.inf and v != trip.origin:
        visit = s.visits[v]
        place = s.places[visit.place]
        if not place.whole and place.price > price:
            excess += supply(place, visit.time) - visit.least
        v = visit.prev
    return price, excess


@kernel
def time_trip(s: Search, route: Route, closing: int, room: float) -> None:
    """Make a trip as late as those after it allow. If that overfills it, hasten the cheapest first.

    Any blend of two schedules is a schedule, and the load changes evenly from one to the other.
    """
    trip, v = edit(s, closing), closing
    while v != trip.origin:
        s.visits[v].time = _start_by(s, route, v)
        v = s.visits[v].prev
    price = -math.inf
    while price < math.inf:
        price, excess = _excess(s, trip, room, price)
        if excess <= 0 <= price:
            return
        shed = _hasten(s, route, trip, price)
        share = excess / shed if price >= 0 and excess < shed else 1.0
        v = trip.prev
        while v != trip.origin:
            s.visits[v].time += share * (s.visits[v].hastened - s.visits[v].time)
            v = s.visits[v].prev
        if share < 1:
            return


@inlined
def supply_lost(s: Search, visit: Visit, leave_by: float) -> float:
    """Return how much less the visits up to this one find if it must be left by a time."""
    lost = 0.0
    while visit.kind != START:
        place = s.places[visit.place]
        start_by = leave_by - place.service
        if start_by >= visit.latest:
            break
        lost += place.growth * (visit.latest - start_by)
        visit = s.visits[visit.prev]
        leave_by = start_by - visit.drive
    return lost


@inlined
def load_forced(s: Search, visit: Visit, arrival: float) -> float:
    """Return how much more the rest of a trip must take if it reaches this visit at a time."""
    forced = 0.0
    while visit.kind == SITE:
        place = s.places[visit.place]
        delay = arrival + place.service - visit.ready
        if delay <= 0:
            break
        if place.whole:
            forced += place.growth * delay
        arrival += place.service + visit.drive
        visit = s.visits[visit.next]
    return forced


@inlined
def chosen_duration(s: Search, route: Route) -> float:
    """Return how long the day lasts at the times that were chosen."""
    start, last = s.visits[route.start], s.visits[route.end].prev
    leaves = breaks.free_by(route, route.start, s.visits[start.next].time - start.drive)
    free_at = s.visits[last].time + s.places[s.visits[last].place].service
    return breaks.drives_on_at(route, last, free_at) + s.visits[last].drive - leaves
