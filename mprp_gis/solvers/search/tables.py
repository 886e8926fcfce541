"""Turn a Problem into the tables that the kernels work on."""

import math
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray, Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.search import geometry
from mprp_gis.solvers.search.kernels import state
from mprp_gis.solvers.search.kernels.state import NONE, Record, Search, Table
from mprp_gis.solvers.search.tuning import Tuning

# Limits are widened by this share, so that a sum that meets one exactly is not lost to rounding.
_MARGIN = 1e-11
_NEAR = 5  # A site's drives to this many neighbours count as usual.
_SPARE_CALLS = 3
_MOST_TRIPS_A_DAY = 200
_NO_MATRIX = np.zeros((0, 0))
_NO_MATRIX.flags.writeable = False


def wanted_sites(problem: Problem) -> IntArray:
    """Return the sites that a plan may want, in an order that keeps neighbours together."""
    sites = problem.sites
    sites = sites[problem.required[sites] | (problem.price[sites] * problem.quantity[sites] > 0)]
    return sites[geometry.along_curve(geometry.positions(problem)[sites])] if len(sites) else sites


def empty_search(problem: Problem, sites: IntArray, tuning: Tuning) -> Search:
    """Lay out the problem with every vehicle idle."""
    depots = sorted({place for truck in problem.vehicles for place in (truck.start, truck.end)})
    numbers = np.array([*sites, *depots, *problem.tips], np.int64)
    places = _places(problem, numbers, len(sites))
    neighbours = geometry.nearest(problem, sites, tuning.neighbours)
    calls = _calls(problem, places[: len(sites)])
    routes = _routes(problem, first_visit=int(calls["limit"][-1]))
    depot_place = {number: len(sites) + i for i, number in enumerate(depots)}
    visits = _visits(problem, calls, routes, depot_place)
    rules = _rules(problem, places, len(sites))
    near = sites[neighbours[:, :_NEAR]]
    rules.hop = _hop(problem, sites, near, places)
    rules.stop_time = _stop_time(problem, sites, near) if rules.timed else 0.0
    usual_value = np.mean(problem.price[sites] * problem.quantity[sites])
    rules.thrifty_scale = rules.hop / max(usual_value, rules.hop)
    rules.first_tip_visit = routes["end"][-1] + 1
    settings = np.dtype((np.record, [(field.name, field.type) for field in fields(Tuning)]))
    return Search(
        rules=rules,
        tuning=_record(settings, asdict(tuning)),
        places=places,
        neighbours=neighbours,
        distances=_NO_MATRIX if problem.distances is None else problem.distances,
        durations=_NO_MATRIX if problem.durations is None else problem.durations,
        calls=calls,
        visits=visits,
        routes=routes,
        **own_tables(calls, visits, routes),
    )


def own_tables(calls: Table, visits: Table, routes: Table) -> dict[str, Any]:
    """Return a new worker's share of a Search. Its pages take no memory until they are used."""
    return {
        "worker": _record(state.WORKER, {"record_missed": -1}),
        "choice": _record(state.CHOICE, {}),
        "seeds": np.zeros(len(calls), np.uint32),
        "offers": np.zeros(len(calls), state.OFFER),
        "anchors": np.zeros(3 * len(visits) + 1000, np.uint32),
        "legs": np.zeros(len(visits) + 1, np.uint32),
        "idle": np.zeros(routes["kind"].max() + 1, np.uint32),
        "saved_visits": np.zeros(len(visits), state.VISIT),
        "saved_indices": np.zeros(len(visits), np.uint32),
        "saved_routes": np.zeros(len(routes), state.ROUTE),
    }


def _record(kind: np.dtype[Any], values: dict[str, Any]) -> Record:
    # The padding keeps two threads' records out of one cache line.
    record = np.zeros(9, kind)[4]
    for name, value in values.items():
        record[name] = value
    return record


def _widened(limit: Any) -> Any:
    return limit + _MARGIN * np.abs(limit)


def _driving_cost(problem: Problem, origin: Any, destination: Any) -> FloatArray:
    per_distance = np.mean([truck.cost_per_distance for truck in problem.vehicles])
    per_time = np.mean([truck.cost_per_time for truck in problem.vehicles])
    distance, time = problem.distance(origin, destination), problem.duration(origin, destination)
    return np.asarray(per_distance * distance + per_time * time)


def _places(problem: Problem, numbers: IntArray, site_count: int) -> Table:
    places = np.zeros(len(numbers), state.PLACE)
    places["number"] = numbers
    places["x"], places["y"] = geometry.positions(problem)[numbers].T
    for name in ("opens", "service", "quantity", "price", "required"):
        places[name] = getattr(problem, name)[numbers]
    places["closes"] = _widened(problem.closes[numbers])
    places["initial"] = problem.supply(numbers, problem.opens[numbers])
    places["growth"] = problem.growth(numbers)
    places["whole"] = _taken_whole(problem, numbers)
    depots = numbers[site_count : len(numbers) - len(problem.tips)]
    to_tips = [_driving_cost(problem, numbers, tip) for tip in problem.tips]
    places["to_tip"] = np.min(to_tips, axis=0) if to_tips else 0.0
    places["round_trip"] = np.inf
    for base in problem.tips or depots:
        there_and_back = _driving_cost(problem, base, numbers) + _driving_cost(
            problem, numbers, base
        )
        places["round_trip"] = np.minimum(places["round_trip"], there_and_back)
    return places


def _taken_whole(problem: Problem, numbers: IntArray) -> BoolArray:
    """Mark the sites that are not shared.

    A required site that grows must be empty after its last visit, whenever that is. One visit that
    takes all keeps this true as times shift, so it is shared only if no vehicle can do that.
    """
    if not problem.split:
        return np.ones(len(numbers), np.bool_)
    fits = np.zeros(len(numbers), np.bool_)
    for truck in set(problem.vehicles) if problem.growing else ():
        first_seen = problem.supply(
            numbers, truck.shift[0] + problem.duration(truck.start, numbers)
        )
        fits |= first_seen <= min(truck.capacity, truck.max_load)
    grows = problem.growth(numbers) > 0
    empty: BoolArray = problem.quantity[numbers] == 0
    return (problem.required[numbers] & grows & fits) | empty


def _loads(problem: Problem, quantity: Any) -> Any:
    """Return how many loads of the smallest vehicle a quantity makes, if the fleet can do them."""
    smallest = min(min(truck.capacity, truck.max_load) for truck in problem.vehicles)
    most = len(problem.vehicles) * (_MOST_TRIPS_A_DAY if problem.tips else 1)
    return np.minimum(np.ceil(quantity / smallest), most).astype(np.int64)


def _calls(problem: Problem, sites: Table) -> Table:
    counts = np.where(sites["whole"], 1, _loads(problem, sites["quantity"]) + _SPARE_CALLS)
    calls = np.zeros(len(sites), state.CALLS)
    calls["limit"] = np.cumsum(counts)
    calls["first"] = calls["end"] = calls["limit"] - counts
    return calls


def _routes(problem: Problem, first_visit: int) -> Table:
    kinds: dict[Vehicle, int] = {}
    kind_of = [kinds.setdefault(truck, len(kinds)) for truck in problem.vehicles]
    routes = np.array([_idle_route(truck) for truck in kinds], state.ROUTE)[kind_of]
    routes["kind"], routes["vehicle"] = kind_of, np.arange(len(routes))
    routes["start"] = first_visit + 2 * routes["vehicle"]
    routes["end"] = routes["start"] + 1
    return routes


def _idle_route(truck: Vehicle) -> Record:
    rest = truck.rest
    limits = ("capacity", "max_distance", "max_stops", "max_load")
    costs = ("cost_per_distance", "cost_per_time", "fixed_cost")
    return _record(
        state.ROUTE,
        {name: _widened(getattr(truck, name)) for name in limits}
        | {name: getattr(truck, name) for name in costs}
        | {
            "shift_start": truck.shift[0],
            "shift_end": _widened(truck.shift[1]),
            "shift_length": _widened(truck.shift[1] - truck.shift[0]),
            "rest_length": rest.duration if rest else 0.0,
            "rest_earliest": rest.earliest if rest else math.inf,
            "rest_latest": _widened(rest.latest) if rest else math.inf,
            "fault": NONE,
        },
    )


def _visits(problem: Problem, calls: Table, routes: Table, depot_place: dict[int, int]) -> Table:
    tip_visits = 3 * (_loads(problem, problem.quantity.sum()) + len(routes)) + 32
    visits = np.zeros(routes["end"][-1] + 1 + (tip_visits if problem.tips else 0), state.VISIT)
    visits["route"], visits["kind"] = NONE, state.TIP
    of_sites = visits[: calls["limit"][-1]]
    of_sites["kind"] = state.SITE
    of_sites["place"] = np.repeat(np.arange(len(calls)), calls["limit"] - calls["first"])
    ends = visits[routes["start"][0] : routes["end"][-1] + 1]
    start, end = ends[0::2], ends[1::2]
    start["kind"], end["kind"] = state.START, state.END
    start["route"] = end["route"] = routes["vehicle"]
    start["place"] = [depot_place[truck.start] for truck in problem.vehicles]
    end["place"] = [depot_place[truck.end] for truck in problem.vehicles]
    start["next"] = end["next"] = routes["end"]
    start["prev"] = end["prev"] = routes["start"]
    start["ready"], end["latest"] = routes["shift_start"], routes["shift_end"]
    # A vehicle counts as rested after a break at its depot, or once it is too late for one.
    rested = np.maximum(routes["shift_start"], routes["rest_earliest"]) + routes["rest_length"]
    start["rested"] = np.minimum(rested, np.maximum(routes["shift_start"], routes["rest_latest"]))
    end["latest_unrested"] = np.minimum(routes["shift_end"], routes["rest_earliest"])
    return visits


def _rules(problem: Problem, places: Table, site_count: int) -> Record:
    trucks = set(problem.vehicles)
    breaks = any(truck.rest for truck in trucks)
    stops = np.concatenate([places[:site_count], places[len(places) - len(problem.tips) :]])
    opens_late = stops["opens"].max() > min(truck.shift[0] for truck in trucks)
    closes_early = stops["closes"].min() < max(truck.shift[1] for truck in trucks)
    optional = not places["required"][:site_count].all()
    grid = {"none": 0, "round": 1, "dimacs": 10}[problem.rounding]
    amounts = [*(truck.capacity for truck in trucks), places["quantity"].max() or math.inf]
    return _record(
        state.RULES,
        {
            "tabled": problem.distances is not None,
            "own_durations": problem.durations is not None,
            "timed": opens_late or closes_early or breaks or problem.growing,
            "breaks": breaks,
            "split": problem.split,
            "growing": problem.growing,
            "flexible": problem.growing or (problem.split and optional),
            "optional": optional,
            "pace": 1 / problem.speed,
            "grid": grid,
            "grid_step": 1 / (grid or 1),
            "grid_offset": 0.5 * (problem.rounding == "round"),
            "dust": 1e-9 * min(amounts),
            "tips": len(problem.tips),
        },
    )


def _stop_time(problem: Problem, sites: IntArray, near: IntArray) -> float:
    """Return the unit of the delays: the usual time for a drive to a near site and its service."""
    drives = problem.duration(sites[:, None], near)
    return float(np.median(drives if drives.size else 0) + np.median(problem.service[sites]))


def _hop(problem: Problem, sites: IntArray, near: IntArray, places: Table) -> float:
    """Return the unit of the temperatures: what driving to one of the few nearest sites costs."""
    hops = _driving_cost(problem, sites[:, None], near)
    values = np.abs(places["price"] * places["quantity"])
    # Where driving is free, or all sites share one spot, other money must set the scale.
    for scale in (hops, places["round_trip"] / 10, values / 10):
        if (scale > 0).any():
            return float(np.median(scale[scale > 0]))
    return 1.0
