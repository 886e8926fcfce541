"""Turn a solution into the Plan that the user gets, with the record of how it came about."""

import logging
import webbrowser
from pathlib import Path
from typing import Any

from mprp_gis import travel
from mprp_gis.exports.formats import check_destination
from mprp_gis.exports.tiles import tile_source
from mprp_gis.model.solution import Solution
from mprp_gis.planner.overruling import overruled
from mprp_gis.planner.result import Plan
from mprp_gis.rounds.describing import describe
from mprp_gis.rounds.ground import Ground
from mprp_gis.scenario import rules
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support.cores import cores

logger = logging.getLogger(__name__)

_SHAPING = (
    "price",
    "service_minutes",
    "initial",
    "shift",
    "cost_per_km",
    "cost_per_hour",
    "cost_per_vehicle",
    "tip_minutes",
)
_OSM_CREDIT = "© OpenStreetMap contributors"


def check_output(scenario: Scenario, *, saving: bool) -> None:
    """Refuse output that could not be written, before any time goes into the plan."""
    if scenario["tiles"] is not None:
        tile_source(scenario["tiles"])
    if saving:
        check_destination(scenario["out"], scenario["format"], scenario.files())


def plan_of(
    scenario: Scenario, ground: Ground, solution: Solution, *, given: bool = False, **remarks: Any
) -> Plan:
    """Return the Plan of a solution. `remarks` join its summary; `given` rounds are another's."""
    about = {
        **remarks,
        "defaults": _defaults(scenario, ground),
        "settings": settings_of(scenario, ground),
    }
    credit = _streets_credit(scenario["roads"])
    rounds = describe(ground, solution, about=about, streets_credit=credit, given=given)
    inputs = [*scenario.files(), *ground.sites.files]
    return Plan(rounds, tiles=scenario["tiles"], formats=scenario["format"], inputs=inputs)


def deliver(plan: Plan, scenario: Scenario) -> None:
    """Write a plan's folder, and show its map if that was asked for."""
    plan.save(scenario["out"])
    if scenario["open"]:
        show(Path(scenario["out"], "map.html"))


def show(page: Path) -> None:
    """Open a page in the user's browser."""
    if not webbrowser.open(page.resolve().as_uri()):
        logger.warning("No browser could be started. Open %s yourself.", page)


def settings_of(scenario: Scenario, ground: Ground) -> dict[str, Any]:
    """Return the options that repeat a run, with the defaults spelt out."""
    unstated = _travel_defaults(scenario)
    if scenario["iterations"] is not None and scenario["threads"] is None:
        # The same iterations give the same plan only on as many threads.
        unstated["threads"] = cores()
    omit = {"out", "open", "quiet", *_idle(scenario, ground)}
    return scenario.changed(unstated).settings(omit=omit, fields=set(ground.sites.fields))


def _idle(scenario: Scenario, ground: Ground) -> dict[str, str]:
    return rules.idle_options(scenario) | overruled(scenario, ground.trucks, ground.tips)


def _travel_defaults(scenario: Scenario) -> dict[str, float]:
    if scenario["roads"] is None:
        name, value = "speed_kmh", travel.DEFAULT_SPEED_KMH
    else:
        name, value = "max_snap_m", travel.DEFAULT_MAX_SNAP_M
    return {name: value} if scenario[name] is None else {}


def _defaults(scenario: Scenario, ground: Ground) -> dict[str, Any]:
    """Return the defaults that shaped the result: those that nothing else took the place of."""
    idle = _idle(scenario, ground)
    names = [name for name in _SHAPING if name not in scenario.given and name not in idle]
    return scenario.pick(*names) | _travel_defaults(scenario)


def _streets_credit(roads: Any) -> str:
    """Credit OpenStreetMap for its own formats. A layer of lines is named by its file."""
    if roads is None or hasattr(roads, "columns"):
        return ""
    return roads.name if isinstance(roads, Path) and travel.is_line_layer(roads) else _OSM_CREDIT
