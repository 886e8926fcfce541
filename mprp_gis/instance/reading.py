"""Read a scenario's files, and work out the travel between its places."""

from functools import partial
from pathlib import Path

from mprp_gis import layers, travel
from mprp_gis.instance import fleet
from mprp_gis.instance.distant_places import check_near_sites
from mprp_gis.instance.instance import Instance
from mprp_gis.instance.memo import Memo
from mprp_gis.instance.overrides import overridden
from mprp_gis.instance.places import Places, at_points, by_window, points_of
from mprp_gis.instance.stretches import along_kerbs, work_of
from mprp_gis.layers import Horizon, Layer, Sites, Truck, Window
from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.scenario.rules import needed, warn_of_idle
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support import clock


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
        self._connect_streets = Memo(travel.connect_streets)
        self._taking = Memo(_taking)

    def read(self, scenario: Scenario) -> Instance:
        """Return the sites, trucks, tips and travel of a scenario."""
        trucks, off_work = self._fleet(scenario)
        horizon = fleet.horizon_of(trucks) if trucks else clock.parse_span(scenario.shift)
        sites = self._sites(scenario, horizon)
        read = partial(
            self._read_places,
            horizon=horizon,
            crs=sites.crs,
            date=scenario.date,
            days=scenario.days,
        )
        trucks = trucks or fleet.like_trucks(scenario, read(needed(scenario.depot), role="depot"))
        tips = [tip for place in scenario.tip for tip in read(place, role="tip")]
        tips = fleet.tips_by_window(tips, longest_only=scenario.has_one_window)
        warn_of_idle(scenario.given, overridden(scenario, trucks, tips))
        depots = fleet.depots_of(trucks)
        points = points_of([*depots, *tips], sites)
        self._check_near_sites(points, depots=len(depots), tips=len(tips))
        places = self._places(scenario, sites, trucks, points, len(depots) + len(tips))
        places = by_window(places, _windows(scenario, sites), self._taking)
        return Instance(
            scenario=scenario,
            sites=sites,
            trucks=trucks,
            off_work=off_work,
            tips=tips,
            layout=places,
        )

    def _fleet(self, scenario: Scenario) -> tuple[list[Truck], list[Truck]]:
        if scenario.fleet is None:
            return [], []
        defaults = fleet.fleet_defaults(scenario, scenario.crs or self._rows(scenario).crs)
        return fleet.at_work_and_off(self._read_fleet(scenario.fleet, defaults=defaults))

    def _sites(self, scenario: Scenario, horizon: Horizon) -> Sites:
        return self._read_sites(
            self._rows(scenario),
            horizon=horizon,
            id=scenario.id,
            label=scenario.label,
            where=scenario.where,
            crs=scenario.crs,
            x=scenario.x,
            y=scenario.y,
            decimal=scenario.decimal,
            quantity=needed(scenario.quantity),
            loads=tuple(field for field, _ in scenario.measures),
            price=scenario.price,
            opens=scenario.opens,
            closes=scenario.closes,
            opening_hours=scenario.opening_hours,
            date=scenario.date,
            service_minutes=scenario.service_minutes,
            required=scenario.required,
            served_by=scenario.served_by,
            initial=scenario.initial if scenario.growing or scenario.starts_from_levels else 0,
            days=scenario.days,
            per_day=scenario.per_day,
            visits=scenario.visits,
            on_days=scenario.on_days,
            lines=scenario.door_to_door,
        )

    def _rows(self, scenario: Scenario) -> Layer:
        return self._open_sites(
            scenario.sites,
            layer=scenario.layer,
            encoding=scenario.encoding,
            decimal=scenario.decimal,
            lines=scenario.door_to_door,
        )

    def _places(
        self,
        scenario: Scenario,
        sites: Sites,
        trucks: list[Truck],
        points: FloatArray,
        anchors: int,
    ) -> Places:
        roads, speed, options = scenario.roads, scenario.speed_kmh, _road_options(scenario)
        if isinstance(roads, Path) and travel.is_line_layer(roads):
            roads = self._read_lines(roads, crs=sites.crs)
        if not scenario.door_to_door:
            between = self._connect(
                points, anchors=anchors, speed_kmh=speed, roads=roads, **options
            )
            return at_points(between, points, anchors, sites)
        work = work_of(scenario, sites, trucks)
        kerbs = self._connect_streets(
            points[:anchors], *work, speed_kmh=speed, roads=roads, **options
        )
        return along_kerbs(kerbs, anchors, sites, scenario.collect_kmh)


def _road_options(scenario: Scenario) -> travel.RoadOptions:
    return travel.RoadOptions(
        oneway=scenario.oneway,
        u_turns=scenario.u_turns,
        side=scenario.side,
        turn_seconds=scenario.turn_seconds,
        max_snap_m=scenario.max_snap_m or travel.DEFAULT_MAX_SNAP_M,
        truck_weight_t=scenario.truck_weight_t,
        truck_height_m=scenario.truck_height_m,
        truck_width_m=scenario.truck_width_m,
        road_rules=scenario.rules,
    )


def _windows(scenario: Scenario, sites: Sites) -> list[tuple[Window, ...]]:
    table = sites.table
    if scenario.has_one_window:
        return [(Window(*span),) for span in zip(table["opens"], table["closes"], strict=True)]
    return list(table["windows"])


def _taking(between: travel.Travel, places: IntArray) -> travel.Travel:
    return between.taking(places)
