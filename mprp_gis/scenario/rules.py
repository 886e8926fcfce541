"""How options bear on each other: those that are needed, and those that would do nothing."""

import logging
from collections.abc import Mapping
from typing import TypeVar

from mprp_gis.scenario.options import OPTIONS, flag_of
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

Value = TypeVar("Value")

_NEEDED = {
    "quantity": "a field, or one amount for all sites",
    "depot": "LON,LAT",
    "vehicles": "how many trucks",
    "capacity": "what one truck holds",
}


def check_complete(scenario: Scenario) -> None:
    """Refuse a scenario that lacks an option with no default. A fleet table may hold the rest."""
    names = _NEEDED if scenario.fleet is None else ["quantity"]
    missing = [f"{flag_of(name)} ({_NEEDED[name]})" for name in names if name not in scenario.given]
    if missing:
        raise InputError(f"Options are missing. Give {', '.join(missing)}.")


def needed(value: Value | None) -> Value:
    """Return an option that `check_complete` has insisted on."""
    assert value is not None
    return value


def idle_options(scenario: Scenario) -> dict[str, str]:
    """Return the options that would have no effect on this scenario, each with the cause."""
    straight = scenario.roads is None
    cases = [
        (straight, "without --roads", "oneway max_snap_m truck_weight_t truck_height_m"),
        (not scenario.growing, "without --growing", "initial"),
        (scenario.start_from is None, "without --start-from", "hold"),
        (not scenario.tip, "without --tip", "tip_minutes"),
        (scenario.fleet is not None, "with --fleet, whose rows are the trucks", "vehicles"),
        (
            scenario.opening_hours is None and all(type(t) is tuple for t in scenario.tip),
            "without --opening-hours",
            "date",
        ),
    ]
    idle = {name: cause for holds, cause, names in cases if holds for name in names.split()}
    return idle | idle_solver_options(scenario.method, growing=scenario.growing)


def idle_solver_options(method: str, *, growing: bool) -> dict[str, str]:
    """Return the solver's options that a method does not use, each with the cause."""
    if method != "paper":
        return {"epsilon": "without --method paper"}
    cause = "with --method paper, which always takes the same steps"
    idle = dict.fromkeys(("time_limit", "iterations", "threads", "seed"), cause)
    return idle if growing else idle | {"epsilon": "where supply does not grow"}


def warn_of_idle(given: Mapping[str, object], idle: Mapping[str, str]) -> None:
    """Tell the user of each option that they gave in vain."""
    for name in OPTIONS:
        if name in given and name in idle:
            logger.warning("%s has no effect %s.", flag_of(name), idle[name])
