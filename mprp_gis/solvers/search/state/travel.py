"""Legs and detours: how far they are, how long they take, and what a vehicle charges for them."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.paths.lookup import between
from mprp_gis.solvers.search.state.records import NONE, SITE, KnownPath, Route, Visit
from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import expanded, inlined, kernel

SLOTS_A_PLACE = 256

Leg = tuple[float, float]  # its distance and its driving time


class Detour(NamedTuple):
    """A way from one visit to a later one, through a new `place` and perhaps `then` another."""

    route: Route
    left: Visit
    right: Visit
    place: int
    then: int  # or NONE
    way_in: float  # the three driving times
    way_on: float
    way_out: float
    distance: float  # what it adds to the route
    time: float


@kernel
def _look_up(s: Search, known: KnownPath, origin: int, destination: int) -> None:
    here, there = s.places[origin].number, s.places[destination].number
    known.distance, known.time = between(s.paths, s.scratch, here, there)


@inlined
def _on_paths(s: Search, origin: int, destination: int) -> Leg:
    # A place's paths to those numbered near it lie side by side, and seldom push each other out.
    other = 2 * max(origin, destination) + (origin > destination)
    slot = min(origin, destination) * (SLOTS_A_PLACE + 1) + other % SLOTS_A_PLACE
    known, key = s.known_paths[slot & (len(s.known_paths) - 1)], (origin << 32) + destination + 1
    if known.key != key:
        known.key = key
        _look_up(s, known, origin, destination)
    return known.distance, known.time


@inlined
def is_far(s: Search, site: int, visit: Visit) -> bool:
    """Tell whether a visit is at a site to which the path would be slow to look up."""
    here, there = s.places[site], s.places[visit.place]
    return visit.kind == SITE and (here.x - there.x) ** 2 + (here.y - there.y) ** 2 > s.facts.far


@inlined
def _direct(s: Search, origin: int, destination: int) -> Leg:
    """Return a leg's distance and time from the matrices, or along a straight line."""
    here, there = s.places[origin], s.places[destination]
    if s.facts.tabled:
        distance = s.distances[here.number, there.number]
        if s.facts.own_durations:
            return distance, s.durations[here.number, there.number]
    else:
        east, north = here.x - there.x, here.y - there.y
        distance = np.sqrt(east * east + north * north)
        if s.facts.grid:
            distance = np.floor(distance * s.facts.grid + s.facts.grid_offset) * s.facts.grid_step
    return distance, distance * s.facts.pace


@inlined
def travel(s: Search, origin: int, destination: int) -> Leg:
    """Return the distance and the driving time from one place to another."""
    return (
        _on_paths(s, origin, destination) if s.facts.on_paths else _direct(s, origin, destination)
    )


@inlined
def cost_of(route: Route, distance: float, time: float) -> float:
    """Return what a vehicle charges for more distance and paid time."""
    return route.cost_per_distance * distance + route.cost_per_time * time


@expanded
def _detour(s: Search, left: Visit, place: int, right: Visit, there: Leg, on: Leg) -> Detour:
    distance = there[0] + on[0] - left.leg
    time = there[1] + s.places[place].service + on[1] - left.drive
    route = s.routes[left.route]
    return Detour(route, left, right, place, NONE, there[1], 0.0, on[1], distance, time)


@expanded
def detour_through(s: Search, left: Visit, place: int, right: Visit) -> Detour:
    """Measure the way through one place, against the leg that leaves `left` now."""
    there, on = travel(s, left.place, place), travel(s, place, right.place)
    return _detour(s, left, place, right, there, on)


@expanded
def direct_detour(s: Search, left: Visit, place: int) -> Detour:
    """Measure the same to the next visit, without paths. A loop of these calls nothing."""
    right = s.visits[left.next]
    there, on = _direct(s, left.place, place), _direct(s, place, right.place)
    return _detour(s, left, place, right, there, on)


@expanded
def detour_through_two(s: Search, left: Visit, place: int, then: int) -> Detour:
    """Measure the way through two places to the next visit."""
    right = s.visits[left.next]
    leg_in, way_in = travel(s, left.place, place)
    leg_on, way_on = travel(s, place, then)
    leg_out, way_out = travel(s, then, right.place)
    distance = leg_in + leg_on + leg_out - left.leg
    time = way_in + s.places[place].service + way_on + s.places[then].service + way_out - left.drive
    route = s.routes[left.route]
    return Detour(route, left, right, place, then, way_in, way_on, way_out, distance, time)
