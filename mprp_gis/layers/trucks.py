"""A vehicle on the ground, and which vehicles may serve which site."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from mprp_gis.layers.names import choices, comparable
from mprp_gis.layers.places import Place
from mprp_gis.layers.sites import Sites
from mprp_gis.layers.values.days import Days
from mprp_gis.support.errors import InputError


@dataclass(frozen=True)
class Truck:
    """One vehicle. `rest` is a break's length, and its earliest and latest start.

    `capacities` are for the further measures. `kind` is the name in its row of a fleet table, and
    `stated` names the columns which that row fills in.
    """

    name: str
    capacity: float
    shift: tuple[float, float]
    cost_per_km: float
    cost_per_hour: float
    cost_per_vehicle: float
    start: Place
    end: Place
    rest: tuple[float, float, float] | None = None
    max_km: float = math.inf
    max_stops: float = math.inf
    max_load: float = math.inf
    max_hours: float = math.inf
    capacities: tuple[float, ...] = ()
    on_days: Days | None = None
    kind: str = field(default="", compare=False)
    stated: tuple[str, ...] = field(default=(), compare=False)


def trucks_allowed(sites: Sites, trucks: Sequence[Truck]) -> list[tuple[int, ...] | None]:
    """Return for each site the trucks that its `served_by` names, or None if any may serve it."""
    by_name: dict[str, set[int]] = {}
    for number, truck in enumerate(trucks):
        for name in {truck.name, truck.kind} - {""}:
            by_name.setdefault(comparable(name), set()).add(number)

    @cache
    def called(name: str) -> frozenset[int]:
        # Commas part names too, unless a truck has one in its own.
        parts = [name] if comparable(name) in by_name else re.split("[,|]", name)
        unknown = [part.strip() for part in parts if comparable(part) not in by_name]
        if unknown:
            names_it = sites.table["served_by"].map(lambda cell: name in cell)
            row = sites.table["row"][names_it].iloc[0]
            known = dict.fromkeys(truck.kind or truck.name for truck in trucks)
            raise InputError(
                f'{sites.name}, row {row}: --served-by names "{unknown[0]}", which is not in the '
                f"fleet. {choices(unknown[0], known, 'trucks')}"
            )
        return frozenset(number for part in parts for number in by_name[comparable(part)])

    return [
        tuple(sorted({number for name in names for number in called(name)})) if names else None
        for names in sites.table["served_by"]
    ]
