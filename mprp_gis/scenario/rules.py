"""How options bear on each other: those that are needed, that clash, or that would do nothing."""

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
_GO_WITH = (
    ("door_to_door", "roads", "Give a file of streets, which may be the layer itself, or osm."),
    ("per_day", "days", "Give the days to plan, such as --days 7."),
    ("visits", "days", "Give the days that they are spread over, such as --days 7."),
)
_CLASHES = (
    ("per_day", "visits", "Both say when a site is served. Give one of them."),
    ("days", "split", "A visit takes all that is there. Give more --visits, or larger trucks."),
    ("days", "growing", "For sites that fill from day to day, give --per-day."),
)
_ON_ROADS = (
    "oneway u_turns side turn_seconds max_snap_m truck_weight_t truck_height_m truck_width_m"
)


def check_complete(scenario: Scenario) -> None:
    """Refuse a scenario that lacks an option which it needs, or has two that clash."""
    names = _NEEDED if scenario.fleet is None else ["quantity"]
    missing = [f"{flag_of(name)} ({_NEEDED[name]})" for name in names if name not in scenario.given]
    if missing:
        raise InputError(f"Options are missing. Give {', '.join(missing)}.")
    used = {name for name, value in scenario.given.items() if value is not False}
    for name, other, remedy in _GO_WITH:
        if name in used and other not in used:
            raise InputError(f"{flag_of(name)} needs {flag_of(other)}. {remedy}")
    for name, other, remedy in _CLASHES:
        if {name, other} <= used:
            raise InputError(f"{flag_of(name)} cannot be combined with {flag_of(other)}. {remedy}")
    fields = [field.casefold() for field, _ in scenario.measures]
    if len(set(fields)) < len(fields):
        raise InputError("--load names one field twice. Give each measure once.")


def needed(value: Value | None) -> Value:
    """Return an option that `check_complete` has insisted on."""
    assert value is not None
    return value


def idle_options(scenario: Scenario) -> dict[str, str]:
    """Return the options that would have no effect on this scenario, each with the cause."""
    reads_hours = scenario.opening_hours or any(type(tip) is not tuple for tip in scenario.tip)
    reads_days = reads_hours or scenario.days or scenario.on_days or scenario.fleet is not None
    reads_days = reads_days or scenario.opens is not None or scenario.closes is not None
    fills = scenario.growing or scenario.per_day is not None
    cases = [
        (scenario.roads is None, "without --roads", _ON_ROADS),
        (scenario.roads is None and not reads_hours, "without --roads or opening hours", "rules"),
        (not scenario.door_to_door, "without --door-to-door", "collect_kmh"),
        (not fills, "without --growing or --per-day", "initial"),
        (scenario.start_from is None, "without --start-from", "hold cost_per_change"),
        (not scenario.tip, "without --tip", "tip_minutes"),
        (scenario.fleet is not None, "with --fleet, whose rows are the trucks", "vehicles"),
        (not reads_days, "without --opening-hours or --days", "date"),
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
