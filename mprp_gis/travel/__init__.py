"""Distances, times and paths between points on the ground: on straight lines or on streets."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.travel.area import Area
from mprp_gis.travel.base import DEFAULT_MAX_SNAP_M, DEFAULT_SPEED_KMH, Travel
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.sources import is_line_layer, read_network
from mprp_gis.travel.sources.tags import Rules
from mprp_gis.travel.straight import on_straight_lines

__all__ = ["DEFAULT_MAX_SNAP_M", "DEFAULT_SPEED_KMH", "Travel", "connect", "is_line_layer"]


def connect(
    lonlat: ArrayLike,
    *,
    anchors: int,
    speed_kmh: float | None,
    roads: Any = None,
    oneway: str | None = None,
    max_snap_m: float = DEFAULT_MAX_SNAP_M,
    truck_weight_t: float | None = None,
    truck_height_m: float | None = None,
) -> Travel:
    """Work out travel between points, of which the first `anchors` are depots and then tips.

    `roads` is None for straight lines, or else "osm", the path of an OSM or GraphML file, an OSMnx
    graph, or a GeoDataFrame of centrelines with their directions in the field `oneway`.
    """
    points = np.array(lonlat, np.float64)
    if roads is None:
        return on_straight_lines(points, speed_kmh or DEFAULT_SPEED_KMH)
    # SciPy and the router take a while to import, and straight lines need neither.
    from mprp_gis.travel.roads import on_roads

    plane = Plane(points)
    rules = Rules(speed_kmh, truck_weight_t, truck_height_m)
    network = read_network(roads, Area.around(points, anchors), plane, rules, oneway)
    return on_roads(network, points, plane, anchors, max_snap_m)
