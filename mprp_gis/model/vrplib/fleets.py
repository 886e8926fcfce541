"""An instance's vehicles: their sizes, costs and depots, whom they serve, and where they reload."""

import logging
import math
from functools import cache

import numpy as np

from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.model.vrplib.sections import Sections, places_of, refuse
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

MAX_VEHICLES = 1_000_000

# Each is a keyword for all vehicles, or a section with a line for each. The values are defaults.
_FIGURES = {
    "VEHICLES_FIXED_COST": 0.0,
    "VEHICLES_UNIT_DISTANCE_COST": 1.0,
    "VEHICLES_MAX_DISTANCE": math.inf,
    "VEHICLES_MAX_DURATION": math.inf,
}
_MAX_RELOADS = "VEHICLES_MAX_RELOADS"
_DEPOTS = "VEHICLES_DEPOT_SECTION"
_CLIENTS = "VEHICLES_ALLOWED_CLIENTS_SECTION"
_RELOADS = "VEHICLES_RELOAD_DEPOT_SECTION"
_KEYWORDS = ("CAPACITY", *_FIGURES, _MAX_RELOADS)
_BY_VEHICLE = (*(f"{name}_SECTION" for name in _KEYWORDS), _DEPOTS, _CLIENTS, _RELOADS)
NAMES = ("VEHICLES", *_KEYWORDS, *_BY_VEHICLE)


def read_vehicles(
    file: Sections, depots: list[int], demands: FloatArray, windows: FloatArray, *, split: bool
) -> list[Vehicle]:
    """Return the fleet. A vehicle's shift is the window of its depot."""
    is_listed = any(name in file for name in _BY_VEHICLE)
    count = int(file.number("VEHICLES", least=1, whole=True)) if is_listed else 1
    _check_size(count)
    capacities = _figures(file, "CAPACITY", count, None, width=demands.shape[1])
    figures = [_figures(file, name, count, default) for name, default in _FIGURES.items()]

    @cache
    def vehicle(
        home: int, fixed: float, rate: float, far: float, long: float, *room: float
    ) -> Vehicle:
        return Vehicle(
            capacity=room[0],
            capacities=room[1:],
            start=home,
            shift=tuple(windows[home].tolist()),
            fixed_cost=fixed,
            cost_per_distance=rate,
            max_distance=far,
            max_duration=long,
        )

    rows = np.hstack([*figures, capacities]).tolist()
    homes = _homes(file, depots, count, len(demands))
    fleet = [vehicle(home, *row) for home, row in zip(homes, rows, strict=True)]
    return fleet if is_listed else fleet * _fleet_size(file, demands, capacities[0], split)


def read_served_by(file: Sections, size: int, vehicles: int) -> list[list[int]] | None:
    """Return the vehicles that may serve each place, if the file limits them."""
    if _CLIENTS not in file:
        return None
    served_by: list[list[int]] = [[] for _ in range(size)]
    for vehicle, places in enumerate(file.node_lists(_CLIENTS, size, vehicles)):
        for place in places:
            served_by[place].append(vehicle)
    return served_by


def read_tips(file: Sections, depots: list[int], size: int, fleet: list[Vehicle]) -> list[int]:
    """Return the depots at which vehicles reload. Collecting, they unload there instead."""
    if _RELOADS not in file:
        return []
    most = _figures(file, _MAX_RELOADS, len(fleet), math.inf)[:, 0]
    listed = file.node_lists(_RELOADS, size, len(fleet))
    reloads = [set(places if may else ()) for places, may in zip(listed, most, strict=True)]
    tips = set().union(*reloads)
    if not tips:
        return []
    if not tips <= set(depots):
        raise InputError(f"{_RELOADS} lists node {min(tips - {*depots}) + 1}. Give depots only.")
    if any(
        its != tips or truck.start not in its for its, truck in zip(reloads, fleet, strict=True)
    ):
        raise InputError(
            f"{_RELOADS} is supported only if all vehicles may reload at the same depots, "
            "their own among them. List the same for each, or remove it."
        )
    if most.min() < size - len(depots) - 1:
        raise InputError(f"{_MAX_RELOADS} is not supported. Remove it to allow any number.")
    return sorted(tips)


def _figures(
    file: Sections, name: str, count: int, default: float | None, *, width: int = 1
) -> FloatArray:
    """Return a row for each vehicle, from a keyword, a section or the default."""
    section = f"{name}_SECTION"
    if section not in file:
        value = file.number(name) if name in file or default is None else default
        return np.full((count, width), value)
    if name in file:
        raise InputError(f"it has both {name} and {section}. Keep one.")
    table = file.table(section, count, width, row="vehicle")
    refuse(np.any(table < 0, 1), f"{section} is negative. Give 0 or more.", row="vehicle")
    return table


def _homes(file: Sections, depots: list[int], count: int, size: int) -> list[int]:
    if _DEPOTS not in file:
        if len(depots) > 1:
            logger.warning("With no %s, all vehicles start at node %d.", _DEPOTS, depots[0] + 1)
        return depots[:1] * count
    homes = places_of(_DEPOTS, file.table(_DEPOTS, count, 1, row="vehicle")[:, 0], size)
    refuse(~np.isin(homes, depots), "its depot is not in DEPOT_SECTION. Add it.", row="vehicle")
    return homes


def _fleet_size(file: Sections, demands: FloatArray, room: FloatArray, split: bool) -> int:
    """Return VEHICLES, or so many equal ones that their number cannot bind if that is fewer.

    Of two vehicles with room that share a site, the later can take over from the earlier. So some
    best plan has, beside its full vehicles, at most one for each site.
    """
    count = max(1, len(demands) - 1 + split * (demands.sum(axis=0) // room).sum())
    if "VEHICLES" in file:
        count = min(count, file.number("VEHICLES", least=1, whole=True))
    _check_size(count)
    return int(count)


def _check_size(count: float) -> None:
    if count > MAX_VEHICLES:
        raise InputError(f"it could need {count:,.0f} vehicles. Give VEHICLES, a million at most.")
