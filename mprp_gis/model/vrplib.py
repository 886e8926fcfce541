"""Planar instances in VRPLIB format, and their solutions as JSON."""

import json
import logging
import math
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from vrplib.parse.parse_utils import text2lines
from vrplib.parse.parse_vrplib import group_specifications_and_sections, parse_specification

from mprp_gis.model.problem import VARIANTS, FloatArray, Problem, Rounding
from mprp_gis.model.schedule import Order
from mprp_gis.model.solution import Solution, gap_of
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import decoded

logger = logging.getLogger(__name__)

Fields = dict[str, Any]  # a keyword's value, or a section's lines, by its name in the file

MAX_VEHICLES = 1_000_000
REMARKS = ("NAME", "COMMENT")
TYPES = ("MPRP", "VRP", "CVRP", "ACVRP", "VRPTW", "CVRPTW", "PCVRP", "PCVRPTW", "SDVRP", "SDVRPTW")
UNDERSTOOD = {
    *("TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME", "EDGE_WEIGHT_TYPE"),
    *("EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION"),
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION"),
    *("SERVICE_TIME_SECTION", "PRIZE_SECTION", "DEPOT_SECTION"),
}
# Which triangle of a symmetric matrix each format lists, and from which diagonal.
TRIANGLES: dict[str, tuple[Any, int]] = {
    "LOWER_ROW": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
}


def read_instance(
    path: str | PathLike[str],
    *,
    variant: str = "mprp",
    rounding: Rounding = "none",
    required: bool = False,
) -> Problem:
    """Read an instance. The depot is place 0, and the file's node k + 1 is place k."""
    if variant not in VARIANTS:
        raise InputError(f"The variant is {variant!r}. Choose one of {', '.join(VARIANTS)}.")
    text = _text(path)
    try:
        return _problem(_fields(text), VARIANTS[variant], rounding, required)
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from None


def solution_document(problem: Problem, solution: Solution) -> dict[str, Any]:
    """Return what a solution file holds. Vehicles count from 1."""
    return {
        "format": 1,
        "variant": problem.variant,
        "profit": solution.profit,
        "distance": solution.distance,
        "bound": solution.bound,
        "gap": None if solution.bound is None else gap_of(solution.profit, solution.bound),
        "optimal": solution.optimal,
        "interrupted": solution.interrupted,
        "missed": list(solution.missed),
        "routes": [
            {
                "vehicle": int(route.vehicle) + 1,
                "stops": [
                    {"site": int(s.place), "time": float(s.time), "quantity": float(s.quantity)}
                    for s in route.stops
                ],
            }
            for route in solution.routes
        ],
    }


def read_orders(path: str | PathLike[str], problem: Problem) -> list[Order]:
    """Read the routes of a solution file. The vehicles are equal, so they are numbered afresh."""
    name, text = Path(path).name, _text(path)
    try:
        routes = [[stop["site"] for stop in r["stops"]] for r in json.loads(text)["routes"]]
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{name} is not a solution. Give a file that `solve` wrote.") from None
    for site in (site for route in routes for site in route):
        if type(site) is not int or not 0 < site < problem.size:
            raise InputError(
                f"{name} calls at site {site!r}, but the sites are 1 to {problem.size - 1}. "
                "Give a solution of this instance."
            )
    routes, fleet = [route for route in routes if route], len(problem.vehicles)
    if len(routes) > fleet:
        logger.warning("%s has %d routes: only the first %d are used.", name, len(routes), fleet)
    return [Order(vehicle, tuple(route)) for vehicle, route in enumerate(routes[:fleet])]


def _text(path: str | PathLike[str]) -> str:
    try:
        return decoded(Path(path).read_bytes(), "replace")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def _fields(text: str) -> Fields:
    """Split the file up. `vrplib.read_instance` would drop node numbers and repeated keywords."""
    # vrplib stops at "EOF" anywhere in a line, even in a remark.
    lines = [line for line in text2lines(text.upper()) if not line.startswith(REMARKS)]
    if not lines:
        raise InputError("it is empty. Give an instance in VRPLIB format.")
    try:
        keywords, sections = group_specifications_and_sections(lines)
    except (ValueError, RuntimeError):
        raise InputError(
            'it is not in VRPLIB format. Give lines such as "CAPACITY : 100", then the sections.'
        ) from None
    if lines[-1] not in ("EOF", "-1"):
        raise InputError("it seems cut off. Get the whole file, or end it with the line EOF.")
    if any("EOF" in line for line in lines[:-1]):
        raise InputError("it goes on after EOF. Keep one instance in a file.")
    fields: Fields = {}
    named = [(section[0].strip(" :\t"), section[1:]) for section in sections]
    for key, value in [*map(parse_specification, keywords), *named]:
        name = key.upper()
        if name in fields:
            raise InputError(f"{name} is given twice. Keep one.")
        if name not in UNDERSTOOD or name.endswith("_SECTION") != isinstance(value, list):
            raise InputError(f"{name} is not supported. Remove it to solve the problem without.")
        fields[name] = value
    return fields


def _problem(
    fields: Fields, switches: dict[str, bool], rounding: Rounding, required: bool
) -> Problem:
    size = int(_number(fields, "DIMENSION", least=1, whole=True))
    if fields.get("TYPE", "MPRP") not in TYPES:
        logger.warning("TYPE %s is unknown, so any rule it implies is not kept.", fields["TYPE"])
    if " ".join(fields.get("DEPOT_SECTION", ["1"])).split() not in (["1"], ["1", "-1"]):
        raise InputError("DEPOT_SECTION must list node 1 alone. Put the one depot first.")
    demand = _table(fields, "DEMAND_SECTION", size, 1)[:, 0]
    _refuse(demand[:1] != 0, "the depot has a demand. Set it to 0.")
    _refuse(demand < 0, "its demand is negative. Give 0 or more.")
    windows = np.array([[0.0, math.inf]] * size)
    if "TIME_WINDOW_SECTION" in fields:
        windows = _table(fields, "TIME_WINDOW_SECTION", size, 2)
        _refuse(windows[:, 0] > windows[:, 1], "it closes before it opens. Correct its window.")
    elif switches["growing"]:
        raise InputError("supply grows during windows. Add a TIME_WINDOW_SECTION, or use mprp-m.")
    vehicle = Vehicle(capacity=_number(fields, "CAPACITY"), shift=tuple(windows[0].tolist()))
    return Problem(
        **_travel(fields, size, rounding),
        vehicles=[vehicle] * _fleet_size(fields, demand, vehicle.capacity, switches["split"]),
        quantity=demand,
        price=_prices(fields, demand),
        opens=windows[:, 0],
        closes=windows[:, 1],
        service=_service(fields, size),
        required=required,
        split=switches["split"],
        growing=switches["growing"],
    )


def _fleet_size(fields: Fields, demand: FloatArray, capacity: float, split: bool) -> int:
    """Return VEHICLES, or so many that their number cannot bind if that is fewer.

    Of two vehicles with room that share a site, the later can take over from the earlier. So some
    best plan has, beside its full vehicles, at most one for each site.
    """
    count = max(1, len(demand) - 1 + split * demand.sum() // capacity)
    if "VEHICLES" in fields:
        count = min(count, _number(fields, "VEHICLES", least=1, whole=True))
    if count > MAX_VEHICLES:
        raise InputError(f"it could need {count:,.0f} vehicles. Give VEHICLES, a million at most.")
    return int(count)


def _travel(fields: Fields, size: int, rounding: Rounding) -> dict[str, Any]:
    listed = "EDGE_WEIGHT_SECTION" in fields
    kind = fields.get("EDGE_WEIGHT_TYPE", "EXPLICIT" if listed else "EUC_2D")
    if kind == "EUC_2D" and not listed:
        return {"coordinates": _table(fields, "NODE_COORD_SECTION", size, 2), "rounding": rounding}
    layout = fields.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    if kind != "EXPLICIT" or layout not in ("FULL_MATRIX", *TRIANGLES):
        raise InputError(
            f"distances of type {layout if kind == 'EXPLICIT' else kind} cannot be used here. Give "
            f"EUC_2D with coordinates alone, or EXPLICIT as FULL_MATRIX, {', '.join(TRIANGLES)}."
        )
    if rounding != "none":
        raise InputError("it lists its distances, and they are used as given. Drop --rounding.")
    weights = _numbers("EDGE_WEIGHT_SECTION", " ".join(_field(fields, "EDGE_WEIGHT_SECTION")))
    if layout in TRIANGLES:
        triangle, diagonal = TRIANGLES[layout]
        cells = triangle(size, diagonal)
    else:
        cells = np.divmod(np.arange(size * size), size)
    if len(weights) != len(cells[0]):
        raise InputError(
            f"EDGE_WEIGHT_SECTION has {len(weights)} numbers, but a {layout} of {size} nodes has "
            f"{len(cells[0])}. Correct one of them."
        )
    matrix = np.zeros((size, size))
    matrix[cells[::-1]] = weights
    matrix[cells] = weights
    np.fill_diagonal(matrix, 0.0)  # some files forbid staying put with a huge number
    return {"distances": matrix}


def _prices(fields: Fields, demand: FloatArray) -> FloatArray | float:
    if "PRIZE_SECTION" not in fields:
        return 1.0
    prize = _table(fields, "PRIZE_SECTION", len(demand), 1)[:, 0]
    _refuse((demand == 0) & (prize != 0), "a prize is paid for what is collected. Give a demand.")
    return prize / np.where(demand > 0, demand, 1.0)


def _service(fields: Fields, size: int) -> FloatArray | float:
    if "SERVICE_TIME_SECTION" not in fields:
        return _number(fields, "SERVICE_TIME") if "SERVICE_TIME" in fields else 0.0
    if "SERVICE_TIME" in fields:
        raise InputError("it has both SERVICE_TIME and SERVICE_TIME_SECTION. Keep one.")
    service = _table(fields, "SERVICE_TIME_SECTION", size, 1)[:, 0]
    _refuse(service[:1] != 0, "the depot has a service time. Set it to 0.")
    _refuse(service < 0, "its service time is negative. Give 0 or more.")
    return service


def _field(fields: Fields, name: str) -> Any:
    if name not in fields:
        raise InputError(f"{name} is missing. Add it.")
    return fields[name]


def _number(fields: Fields, name: str, *, least: float = 0, whole: bool = False) -> float:
    value = _field(fields, name)
    if isinstance(value, str) or not least <= value < math.inf or (whole and value % 1):
        kind = "a whole number" if whole else "a number"
        raise InputError(f"{name} is {value!r}. Give {kind}, {least} or more.")
    return float(value)


def _numbers(name: str, text: str) -> FloatArray:
    try:
        numbers = np.array(text.split(), np.float64)
    except ValueError as error:
        raise InputError(f"{name}: {error}. Give numbers only.") from None
    if not np.isfinite(numbers).all():
        raise InputError(f"{name} holds {numbers[~np.isfinite(numbers)][0]}. Give finite numbers.")
    return numbers


def _table(fields: Fields, name: str, size: int, width: int) -> FloatArray:
    """Return a section's values with a row per node, in the order of the nodes' numbers."""
    lines = _field(fields, name)
    if len(lines) != size:
        raise InputError(f"{name} has {len(lines)} lines, but DIMENSION is {size}. Correct one.")
    for line in lines:
        if len(line.split()) != width + 1:
            raise InputError(f'{name} has the line "{line}". Give a node and {width} number(s).')
    table = _numbers(name, " ".join(lines)).reshape(size, width + 1)
    _refuse(~np.isin(np.arange(1, size + 1), table[:, 0]), f"{name} has no line for it. Add one.")
    return table[np.argsort(table[:, 0]), 1:]


def _refuse(wrong: Any, message: str) -> None:
    if wrong.any():
        raise InputError(f"node {wrong.argmax() + 1}: {message}")
