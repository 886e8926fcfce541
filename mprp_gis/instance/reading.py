"""Read a scenario's files, and work out the travel between its places."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from pyproj import CRS

from mprp_gis import layers, travel
from mprp_gis.instance.distant_places import check_near_sites
from mprp_gis.instance.instance import Instance, depots_of, horizon_of, points_of
from mprp_gis.instance.memo import Memo
from mprp_gis.instance.overrides import overridden
from mprp_gis.layers import Layer, Place, Sites, Truck
from mprp_gis.model.problem import FloatArray
from mprp_gis.scenario.rules import needed, warn_of_idle
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support import clock
from mprp_gis.support.errors import InputError


class InstanceReader:
    """Reads scenarios. What several of them have in common is read or worked out once."""

    def __init__(self) -> None:
        self.rounds = Memo(layers.read_rounds)
        self._open_sites = Memo(layers.open_sites)
        self._read_sites = Memo(layers.read_sites)
        self._read_places = Memo(layers.read_places)
        self._read_fleet = Memo(layers.read_fleet)
        self._read_lines = Memo(layers.read_lines)
        self._check_near_sites = Memo(check_near_sites)
        self._connect = Memo(travel.connect)

    def read(self, scenario: Scenario) -> Instance:
        """Return the sites, trucks, tips and travel of a scenario."""
        fleet = self._fleet(scenario)
        horizon = horizon_of(fleet) if fleet else clock.parse_span(scenario.shift)
        sites = self._sites(scenario, horizon)
        places = partial(self._read_places, horizon=horizon, crs=sites.crs, date=scenario.date)
        trucks = fleet or _like_trucks(scenario, places(needed(scenario.depot), role="depot"))
        tips = _told_apart([tip for at in scenario.tip for tip in places(at, role="tip")])
        warn_of_idle(scenario.given, overridden(scenario, trucks, tips))
        depots = depots_of(trucks)
        points = points_of([*depots, *tips], sites)
        self._check_near_sites(points, depots=len(depots), tips=len(tips))
        return Instance(
            scenario=scenario,
            sites=sites,
            trucks=trucks,
            tips=tips,
            travel=self._travel(scenario, points, len(depots) + len(tips), sites.crs),
        )

    def _fleet(self, scenario: Scenario) -> list[Truck]:
        if scenario.fleet is None:
            return []
        defaults = layers.FleetDefaults(
            depot=scenario.depot,
            capacity=scenario.capacity,
            shift=scenario.shift,
            break_=scenario.break_,
            cost_per_km=scenario.cost_per_km,
            cost_per_hour=scenario.cost_per_hour,
            cost_per_vehicle=scenario.cost_per_vehicle,
            crs=scenario.crs or self._rows(scenario).crs,
            decimal=scenario.decimal,
        )
        return self._read_fleet(scenario.fleet, defaults=defaults)

    def _sites(self, scenario: Scenario, horizon: tuple[float, float]) -> Sites:
        return self._read_sites(
            self._rows(scenario),
            horizon=horizon,
            id=scenario.id,
            where=scenario.where,
            crs=scenario.crs,
            x=scenario.x,
            y=scenario.y,
            decimal=scenario.decimal,
            quantity=needed(scenario.quantity),
            price=scenario.price,
            opens=scenario.opens,
            closes=scenario.closes,
            opening_hours=scenario.opening_hours,
            date=scenario.date,
            service_minutes=scenario.service_minutes,
            required=scenario.required,
            initial=scenario.initial if scenario.growing else 0,
        )

    def _rows(self, scenario: Scenario) -> Layer:
        return self._open_sites(
            scenario.sites,
            layer=scenario.layer,
            encoding=scenario.encoding,
            decimal=scenario.decimal,
        )

    def _travel(
        self, scenario: Scenario, points: FloatArray, anchors: int, crs: CRS
    ) -> travel.Travel:
        connect = partial(self._connect, points, anchors=anchors, speed_kmh=scenario.speed_kmh)
        roads = scenario.roads
        if roads is None:
            return connect()
        if isinstance(roads, Path) and travel.is_line_layer(roads):
            roads = self._read_lines(roads, crs=crs)
        return connect(
            roads=roads,
            oneway=scenario.oneway,
            max_snap_m=scenario.max_snap_m or travel.DEFAULT_MAX_SNAP_M,
            truck_weight_t=scenario.truck_weight_t,
            truck_height_m=scenario.truck_height_m,
            u_turns="anywhere",
        )


def _like_trucks(scenario: Scenario, depots: list[Place]) -> list[Truck]:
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
        shift=shift,
        cost_per_km=scenario.cost_per_km,
        cost_per_hour=scenario.cost_per_hour,
        cost_per_vehicle=scenario.cost_per_vehicle,
        start=depots[0],
        end=depots[0],
        rest=rest,
    )
    return [replace(truck, name=str(number + 1)) for number in range(needed(scenario.vehicles))]


def _told_apart(tips: list[Place]) -> list[Place]:
    """List each tip once, and number those that were given as bare coordinates."""
    tips = list(dict.fromkeys(tips))
    return [
        replace(tip, name=f"tip {number}") if tip.name == "tip" and len(tips) > 1 else tip
        for number, tip in enumerate(tips, 1)
    ]
