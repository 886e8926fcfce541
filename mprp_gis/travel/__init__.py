"""Distances, times and paths between points on the ground: on straight lines or on streets."""

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.travel.area import Area
from mprp_gis.travel.base import (
    DEFAULT_MAX_SNAP_M,
    DEFAULT_SPEED_KMH,
    SIDES,
    U_TURNS,
    Driving,
    Travel,
)
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.sources import is_line_layer
from mprp_gis.travel.straight import on_straight_lines

__all__ = [
    "DEFAULT_MAX_SNAP_M",
    "DEFAULT_SPEED_KMH",
    "SIDES",
    "U_TURNS",
    "Travel",
    "connect",
    "is_line_layer",
]


def connect(
    lonlat: ArrayLike,
    *,
    anchors: int,
    speed_kmh: float | None,
    roads: object = None,
    oneway: str | None = None,
    max_snap_m: float = DEFAULT_MAX_SNAP_M,
    truck_weight_t: float | None = None,
    truck_height_m: float | None = None,
    truck_width_m: float | None = None,
    u_turns: str = "dead-ends",
    side: str = "any",
    turn_seconds: float = 0.0,
    road_rules: int = 2,
) -> Travel:
    """Work out travel between points, of which the first `anchors` are depots and then tips.

    `roads` is None for straight lines, or else "osm", the path of an OSM or GraphML file, an OSMnx
    graph, or a GeoDataFrame of centrelines with their directions in the field `oneway`.
    """
    points = np.array(lonlat, np.float64)
    if roads is None:
        return on_straight_lines(points, speed_kmh or DEFAULT_SPEED_KMH)
    # SciPy and the router take a while to import, and straight lines need neither.
    from mprp_gis.travel.sources.reading import read_network, rules_for
    from mprp_gis.travel.stops import on_roads

    plane = Plane(points)
    rules = rules_for(road_rules)(speed_kmh, truck_weight_t, truck_height_m, truck_width_m)
    network = read_network(roads, Area.around(points, anchors), plane, rules, oneway)
    driving = Driving(u_turns, side, turn_seconds, max_snap_m)
    return on_roads(network, points, plane, anchors, driving)
