"""Read an instance as a Problem."""

import logging
import math
from os import PathLike
from pathlib import Path

import numpy as np

from mprp_gis.model.arrays import BoolArray, FloatArray
from mprp_gis.model.problem import VARIANTS, Problem, Rounding
from mprp_gis.model.vrplib import distances, fleets
from mprp_gis.model.vrplib.sections import Sections, places_of, refuse, text_of
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_GROUPS = "MUTUALLY_EXCLUSIVE_GROUP_SECTION"
_TYPES = (
    *("MPRP", "VRP", "CVRP", "ACVRP", "VRPTW", "CVRPTW", "PCVRP", "PCVRPTW", "SDVRP", "SDVRPTW"),
    *("HFVRP", "MDVRP", "MDVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR", "GVRP"),
)
_UNDERSTOOD = {
    *("TYPE", "DIMENSION", "SERVICE_TIME", "DEMAND_SECTION", "TIME_WINDOW_SECTION"),
    *("SERVICE_TIME_SECTION", "PRIZE_SECTION", "DEPOT_SECTION", _GROUPS),
    *distances.NAMES,
    *fleets.NAMES,
}


def read_instance(
    path: str | PathLike[str],
    *,
    variant: str = "mprp",
    rounding: Rounding = "none",
    required: bool = False,
) -> Problem:
    """Read an instance. The file's node k + 1 is place k."""
    if variant not in VARIANTS:
        raise InputError(f"The variant is {variant!r}. Choose one of {', '.join(VARIANTS)}.")
    text = text_of(path)
    try:
        return _problem(Sections(text, _UNDERSTOOD), rounding, required, **VARIANTS[variant])
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from None


def _problem(
    file: Sections, rounding: Rounding, required: bool, *, split: bool, growing: bool
) -> Problem:
    size = int(file.number("DIMENSION", least=1, whole=True))
    if (kind := file.keywords.get("TYPE", "MPRP")) not in _TYPES:
        logger.warning("TYPE %s is unknown, so any rule it implies is not kept.", kind)
    demands = file.table("DEMAND_SECTION", size, None)
    depots = _depots(file, size)
    is_depot = np.isin(np.arange(size), depots)
    refuse(is_depot & demands.any(axis=1), "the depot has a demand. Set it to 0.")
    refuse(np.any(demands < 0, 1), "its demand is negative. Give 0 or more.")
    windows = _windows(file, size, growing=growing)
    vehicles = fleets.read_vehicles(file, depots, demands, windows, split=split)
    matrix = distances.listed_distances(file, size, rounding)
    return Problem(
        coordinates=file.table("NODE_COORD_SECTION", size, 2) if matrix is None else None,
        distances=matrix,
        rounding=rounding,
        vehicles=vehicles,
        tips=fleets.read_tips(file, depots, size, vehicles),
        served_by=fleets.read_served_by(file, size, len(vehicles)),
        alternatives=file.node_lists(_GROUPS, size) if _GROUPS in file else (),
        quantity=demands[:, 0],
        loads=demands[:, 1:],
        price=_prices(file, demands[:, 0]),
        opens=windows[:, 0],
        closes=windows[:, 1],
        service=_service(file, is_depot),
        required=required & ~is_depot,  # A depot that no vehicle uses is left as an empty site.
        split=split,
        growing=growing,
    )


def _depots(file: Sections, size: int) -> list[int]:
    if "DEPOT_SECTION" not in file:
        return [0]
    nodes = file.numbers("DEPOT_SECTION")
    depots = places_of("DEPOT_SECTION", nodes[nodes != -1], size)
    if not depots:
        raise InputError("DEPOT_SECTION is empty. List the node of each depot.")
    return depots


def _windows(file: Sections, size: int, *, growing: bool) -> FloatArray:
    if "TIME_WINDOW_SECTION" in file:
        windows = file.table("TIME_WINDOW_SECTION", size, 2)
        refuse(windows[:, 0] > windows[:, 1], "it closes before it opens. Correct its window.")
        return windows
    if growing:
        raise InputError("supply grows during windows. Add a TIME_WINDOW_SECTION, or use mprp-m.")
    return np.array([[0.0, math.inf]] * size)


def _prices(file: Sections, demand: FloatArray) -> FloatArray | float:
    if "PRIZE_SECTION" not in file:
        return 1.0
    prize = file.table("PRIZE_SECTION", len(demand), 1)[:, 0]
    refuse((demand == 0) & (prize != 0), "a prize is paid for what is collected. Give a demand.")
    return prize / np.where(demand > 0, demand, 1.0)


def _service(file: Sections, is_depot: BoolArray) -> FloatArray | float:
    if "SERVICE_TIME_SECTION" not in file:
        return file.number("SERVICE_TIME") if "SERVICE_TIME" in file else 0.0
    if "SERVICE_TIME" in file:
        raise InputError("it has both SERVICE_TIME and SERVICE_TIME_SECTION. Keep one.")
    service = file.table("SERVICE_TIME_SECTION", len(is_depot), 1)[:, 0]
    refuse(is_depot & (service != 0), "the depot has a service time. Set it to 0.")
    refuse(service < 0, "its service time is negative. Give 0 or more.")
    return service
