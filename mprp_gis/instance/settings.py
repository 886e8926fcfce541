"""The record of how a plan came about: the options that repeat it, and the defaults it took."""

from mprp_gis import travel
from mprp_gis.instance.instance import Instance
from mprp_gis.instance.overrides import overridden
from mprp_gis.scenario import rules
from mprp_gis.scenario.options import OPTIONS
from mprp_gis.scenario.scenario import Scenario, Settings, plain
from mprp_gis.support.cores import cores

# Left out, these let release 1 open a plan that uses nothing new.
_STATED_IF_GIVEN = ("pay_waiting", "compact", "door_to_door")
_SHAPING = (
    "price",
    "service_minutes",
    "initial",
    "shift",
    "cost_per_km",
    "cost_per_hour",
    "cost_per_vehicle",
    "tip_minutes",
    "u_turns",
    "side",
)


def settings_of(instance: Instance) -> Settings:
    """Return the options that repeat a run, with the defaults spelt out."""
    scenario = instance.scenario
    unstated = _travel_defaults(scenario)
    if scenario.iterations is not None and scenario.threads is None:
        # The same iterations give the same plan only on as many threads.
        unstated["threads"] = cores()
    omit = {"out", "open", "quiet", *_idle(instance)}
    omit |= {name for name in _STATED_IF_GIVEN if name not in scenario.given}
    return scenario.changed(unstated).settings(omit=omit, fields=set(instance.sites.fields))


def defaults_of(instance: Instance) -> Settings:
    """Return the defaults that shaped the result: those that nothing else took the place of."""
    scenario, idle = instance.scenario, _idle(instance)
    names = [name for name in _SHAPING if name not in scenario.given and name not in idle]
    return {name: plain(OPTIONS[name].default) for name in names} | _travel_defaults(scenario)


def _idle(instance: Instance) -> set[str]:
    scenario = instance.scenario
    idle = rules.idle_options(scenario) | overridden(scenario, instance.trucks, instance.tips)
    # Days that repeat have no first levels, and an `initial` of 0 would give them some.
    repeats = scenario.per_day is not None and not scenario.starts_from_levels
    return {*idle, *["initial"] * repeats}


def _travel_defaults(scenario: Scenario) -> Settings:
    if scenario.roads is None:
        return {} if scenario.speed_kmh else {"speed_kmh": travel.DEFAULT_SPEED_KMH}
    return {} if scenario.max_snap_m else {"max_snap_m": travel.DEFAULT_MAX_SNAP_M}
