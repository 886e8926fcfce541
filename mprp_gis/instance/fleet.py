"""Trucks and tips, as the options state them."""

import logging
import math
from collections.abc import Sequence
from dataclasses import replace

from mprp_gis.layers import FleetDefaults, Horizon, Place, Truck, Window
from mprp_gis.layers.names import listed
from mprp_gis.scenario.rules import needed
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support import clock
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)


def depots_of(trucks: Sequence[Truck]) -> list[Place]:
    """List each place where a truck starts or ends, once."""
    return list(dict.fromkeys(place for truck in trucks for place in (truck.start, truck.end)))


def horizon_of(trucks: Sequence[Truck]) -> Horizon:
    """Return the start of the first shift and the end of the last."""
    return min(truck.shift[0] for truck in trucks), max(truck.shift[1] for truck in trucks)


def fleet_defaults(scenario: Scenario, crs: object) -> FleetDefaults:
    """Return what fills the gaps of a fleet table."""
    return FleetDefaults(
        depot=scenario.depot,
        capacity=scenario.capacity,
        shift=scenario.shift,
        break_=scenario.break_,
        cost_per_km=scenario.cost_per_km,
        cost_per_hour=scenario.cost_per_hour,
        cost_per_vehicle=scenario.cost_per_vehicle,
        max_hours=scenario.max_hours,
        loads=scenario.measures,
        days=scenario.days,
        date=scenario.date,
        crs=crs,
        decimal=scenario.decimal,
    )


def at_work_and_off(fleet: list[Truck]) -> tuple[list[Truck], list[Truck]]:
    """Return the trucks that work on a planned day, and the others."""
    off = [truck for truck in fleet if truck.on_days == ()]
    if len(off) == len(fleet):
        raise InputError("--fleet: no truck works on a planned day. Check on_days and --date.")
    if off:
        logger.info("Off work on the planned days: %s.", listed([truck.name for truck in off]))
    return [truck for truck in fleet if truck.on_days != ()], off


def like_trucks(scenario: Scenario, depots: list[Place]) -> list[Truck]:
    """Return the trucks of a scenario that has no fleet table."""
    if len(depots) > 1:
        raise InputError(
            f"--depot holds {len(depots)} places. Give one, or give each truck its start in a "
            "--fleet table."
        )
    shift = clock.parse_span(scenario.shift)
    try:
        rest = clock.parse_break(scenario.break_, shift) if scenario.break_ else None
    except InputError as error:
        raise InputError(f"--break: {error}") from None
    truck = Truck(
        name="",
        capacity=needed(scenario.capacity),
        capacities=tuple(capacity for _, capacity in scenario.measures),
        shift=shift,
        cost_per_km=scenario.cost_per_km,
        cost_per_hour=scenario.cost_per_hour,
        cost_per_vehicle=scenario.cost_per_vehicle,
        start=depots[0],
        end=depots[0],
        rest=rest,
        max_hours=scenario.max_hours or math.inf,
    )
    return [replace(truck, name=str(number + 1)) for number in range(needed(scenario.vehicles))]


def tips_by_window(tips: list[Place], *, longest_only: bool) -> list[Place]:
    """List each tip once for each of its windows. Those given as bare coordinates get a number."""
    tips = list(dict.fromkeys(tips))
    named = [
        replace(tip, name=f"tip {number}") if tip.name == "tip" and len(tips) > 1 else tip
        for number, tip in enumerate(tips, 1)
    ]
    return [one for tip in named for one in _by_window(tip, longest_only)]


def _by_window(tip: Place, longest_only: bool) -> list[Place]:
    if tip.opens is None or tip.closes is None:
        return [tip]
    windows = [Window(tip.opens, tip.closes)] if longest_only else tip.windows
    return [replace(tip, opens=w.opens, closes=w.closes, windows=(w,)) for w in windows]
