"""Read a scenario's files, and work out the travel between its places."""

import hashlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from pandas import DataFrame

from mprp_gis import layers, travel
from mprp_gis.layers import Layer, Place, Sites, Truck
from mprp_gis.planner.nearness import check_near_sites
from mprp_gis.planner.overruling import TRUCK_AMOUNTS, overruled
from mprp_gis.rounds.ground import Ground, depots_of, horizon_of, points_of
from mprp_gis.scenario.options import (
    LayerOptions,
    SiteOptions,
    TravelOptions,
    options_of,
)
from mprp_gis.scenario.rules import warn_of_idle
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support import clock
from mprp_gis.support.errors import InputError

Result = TypeVar("Result")


class Surveyor:
    """Prepares scenarios. What several of them have in common is read or worked out once."""

    def __init__(self) -> None:
        self._done: dict[Hashable, tuple[Any, Any]] = {}

    def survey(self, scenario: Scenario) -> Ground:
        """Return the sites, trucks, tips and travel of a scenario."""
        fleet = self._fleet(scenario)
        horizon = horizon_of(fleet) if fleet else clock.parse_span(scenario["shift"])
        sites = self._sites(scenario, horizon)
        read_places = partial(
            self._once, layers.read_places, horizon=horizon, crs=sites.crs, date=scenario["date"]
        )
        trucks = fleet or _like_trucks(scenario, read_places(scenario["depot"], role="depot"))
        tips = _told_apart([tip for at in scenario["tip"] for tip in read_places(at, role="tip")])
        warn_of_idle(scenario.given, overruled(scenario, trucks, tips))
        depots = depots_of(trucks)
        points = points_of([*depots, *tips], sites)
        self._once(check_near_sites, points, depots=len(depots), tips=len(tips))
        return Ground(
            sites=sites,
            trucks=trucks,
            tips=tips,
            travel=self._travel(scenario, points, len(depots) + len(tips), sites.crs),
            **scenario.pick("tip_minutes", "split", "growing"),
        )

    def rounds(self, source: Any) -> DataFrame:
        """Return the table of rounds that were made before."""
        return self._once(layers.read_rounds, source)

    def _fleet(self, scenario: Scenario) -> list[Truck]:
        if scenario["fleet"] is None:
            return []
        defaults = scenario.pick("depot", "shift", "break_", "decimal", *TRUCK_AMOUNTS)
        defaults["crs"] = scenario["crs"] or self._rows(scenario).crs
        return self._once(layers.read_fleet, scenario["fleet"], defaults=defaults)

    def _sites(self, scenario: Scenario, horizon: tuple[float, float]) -> Sites:
        options = scenario.pick(*options_of(LayerOptions), *options_of(SiteOptions))
        if not scenario["growing"]:
            del options["initial"]
        return self._once(layers.read_sites, self._rows(scenario), horizon=horizon, **options)

    def _rows(self, scenario: Scenario) -> Layer:
        reading = scenario.pick("layer", "encoding", "decimal")
        return self._once(layers.open_sites, scenario.sites, **reading)

    def _travel(self, scenario: Scenario, points: Any, anchors: int, crs: Any) -> travel.Travel:
        roads = scenario["roads"]
        options = {} if roads is None else scenario.pick(*options_of(TravelOptions))
        if isinstance(roads, Path) and travel.is_line_layer(roads):
            options["roads"] = self._once(layers.read_lines, roads, crs=crs)
        speed = scenario["speed_kmh"]
        return self._once(travel.connect, points, anchors=anchors, speed_kmh=speed, **options)

    def _once(self, function: Callable[..., Result], source: Any, **options: Any) -> Result:
        key = (function, _key(source), _key(options))
        if key not in self._done:
            # The arguments are kept alive, so that no other object can take on their identity.
            self._done[key] = function(source, **options), (source, options)
        return cast(Result, self._done[key][0])


def _key(value: Any) -> Hashable:
    if isinstance(value, Mapping):
        return tuple((name, _key(item)) for name, item in value.items())
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).digest()
    return value if isinstance(value, str | float | int | tuple | Path | None) else id(value)


def _like_trucks(scenario: Scenario, depots: list[Place]) -> list[Truck]:
    if len(depots) > 1:
        raise InputError(
            f"--depot holds {len(depots)} places. Give one, or give each truck its start in a "
            "--fleet table."
        )
    shift = clock.parse_span(scenario["shift"])
    try:
        rest = scenario["break_"] and clock.parse_break(scenario["break_"], shift)
    except InputError as error:
        raise InputError(f"--break: {error}") from None
    amounts = scenario.pick(*TRUCK_AMOUNTS)
    truck = Truck(name="", shift=shift, start=depots[0], end=depots[0], rest=rest, **amounts)
    return [replace(truck, name=str(number + 1)) for number in range(scenario["vehicles"])]


def _told_apart(tips: list[Place]) -> list[Place]:
    """List each tip once, and number those that were given as bare coordinates."""
    tips = list(dict.fromkeys(tips))
    return [
        replace(tip, name=f"tip {number}") if tip.name == "tip" and len(tips) > 1 else tip
        for number, tip in enumerate(tips, 1)
    ]
