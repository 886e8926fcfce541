"""The solution files that `solve` writes, and starts from."""

import json
import logging
from os import PathLike
from pathlib import Path

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order
from mprp_gis.model.solution import Route, Solution, Stop, gap_of
from mprp_gis.model.vrplib.sections import text_of
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)


def solution_document(problem: Problem, solution: Solution) -> dict[str, object]:
    """Return what a solution file holds. Vehicles count from 1."""
    return {
        "format": 1,
        "variant": problem.variant,
        "profit": solution.profit,
        "cost": solution.cost,
        "distance": solution.distance,
        "bound": solution.bound,
        "gap": None if solution.bound is None else gap_of(solution.profit, solution.bound),
        "optimal": solution.optimal,
        "interrupted": solution.interrupted,
        "missed": list(solution.missed),
        "routes": [_route(route) for route in solution.routes],
    }


def read_orders(path: str | PathLike[str], problem: Problem) -> list[Order]:
    """Read the routes of a solution file. If all vehicles are alike, they are numbered afresh."""
    name, text = Path(path).name, text_of(path)
    try:
        routes = [route for route in json.loads(text)["routes"] if route["stops"]]
        calls = [[stop["site"] for stop in route["stops"]] for route in routes]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{name} is not a solution. Give a file that `solve` wrote.") from None
    known = {*problem.sites.tolist(), *problem.tips}
    for place in (place for places in calls for place in places):
        if type(place) is not int or place not in known:
            raise InputError(
                f"{name} calls at site {place!r}, which the instance does not have. "
                "Give a solution of this instance."
            )
    fleet = len(problem.vehicles)
    if problem.kinds.any():
        vehicles = _vehicles(name, [route.get("vehicle") for route in routes], fleet)
    else:
        vehicles = list(range(fleet))
        if len(calls) > fleet:
            logger.warning("%s has %d routes: only the first %d are used.", name, len(calls), fleet)
    return [Order(vehicle, tuple(places)) for vehicle, places in zip(vehicles, calls, strict=False)]


def _route(route: Route) -> dict[str, object]:
    return {"vehicle": int(route.vehicle) + 1, "stops": [_stop(stop) for stop in route.stops]}


def _stop(stop: Stop) -> dict[str, object]:
    call = {"site": int(stop.place), "time": float(stop.time), "quantity": float(stop.quantity)}
    return {**call} if stop.kind == "site" else {**call, "kind": stop.kind}


def _vehicles(name: str, numbers: list[object], fleet: int) -> list[int]:
    vehicles = [number - 1 for number in numbers if type(number) is int and 0 < number <= fleet]
    if len(set(vehicles)) < len(numbers):
        raise InputError(
            f"{name} must give each route a vehicle of its own, from 1 to {fleet}. "
            "Give a solution of this instance."
        )
    return vehicles
