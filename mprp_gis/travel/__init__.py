"""Distances, times and paths between points on the ground: on straight lines or on streets."""

from typing import TYPE_CHECKING, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import FloatArray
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

# SciPy and the router take a while to import, and straight lines need neither.
if TYPE_CHECKING:
    from mprp_gis.travel.kerbs import Kerbs
    from mprp_gis.travel.network import Geometries, Network

__all__ = [
    "DEFAULT_MAX_SNAP_M",
    "DEFAULT_SPEED_KMH",
    "SIDES",
    "U_TURNS",
    "RoadOptions",
    "Travel",
    "connect",
    "connect_streets",
    "is_line_layer",
]


class RoadOptions(TypedDict, total=False):
    """The options of the same names. `road_rules` is 1 for the rules of release 1."""

    oneway: str | None
    max_snap_m: float
    truck_weight_t: float | None
    truck_height_m: float | None
    truck_width_m: float | None
    u_turns: str
    side: str
    turn_seconds: float
    road_rules: int


def connect(
    lonlat: ArrayLike,
    *,
    anchors: int,
    speed_kmh: float | None,
    roads: object = None,
    **options: Unpack[RoadOptions],
) -> Travel:
    """Work out travel between points, of which the first `anchors` are depots and then tips.

    `roads` is None for straight lines, or else "osm", the path of an OSM or GraphML file, an OSMnx
    graph, or a GeoDataFrame of centrelines with their directions in the field `oneway`.
    """
    points = np.array(lonlat, np.float64)
    if roads is None:
        return on_straight_lines(points, speed_kmh or DEFAULT_SPEED_KMH)
    from mprp_gis.travel.stops import on_roads

    network, plane = _read(roads, points, anchors, speed_kmh, options)
    return on_roads(network, points, plane, anchors, _driving(options))


def connect_streets(
    anchors: ArrayLike,
    geometries: "Geometries",
    loads: ArrayLike,
    groups: ArrayLike,
    *,
    speed_kmh: float | None,
    roads: object,
    **options: Unpack[RoadOptions],
) -> "Kerbs":
    """Work out travel between depots and tips, and the stretches that serve lines and addresses.

    `loads` gives each geometry's quantity as a share of what one stretch may hold. Only geometries
    with the same number in `groups` share a stretch.
    """
    import shapely

    from mprp_gis.travel.kerbs import on_kerbs
    from mprp_gis.travel.kerbs.tasks import Work

    yards = np.array(anchors, np.float64)
    points = np.vstack([yards, shapely.get_coordinates(geometries)])
    network, plane = _read(roads, points, len(yards), speed_kmh, options)
    work = Work(np.asarray(geometries), np.asarray(loads, np.float64), np.asarray(groups, np.int64))
    return on_kerbs(network, yards, work, plane, _driving(options))


def _read(
    roads: object, points: FloatArray, anchors: int, speed_kmh: float | None, options: RoadOptions
) -> "tuple[Network, Plane]":
    from mprp_gis.travel.sources.reading import read_network, rules_for

    rules = rules_for(options.get("road_rules"))(
        speed_kmh,
        weight_t=options.get("truck_weight_t"),
        height_m=options.get("truck_height_m"),
        width_m=options.get("truck_width_m"),
    )
    area, plane = Area.around(points, anchors), Plane(points)
    return read_network(roads, area, plane, rules, options.get("oneway")), plane


def _driving(options: RoadOptions) -> Driving:
    return Driving(
        u_turns=options.get("u_turns", U_TURNS[0]),
        side=options.get("side", SIDES[0]),
        turn_seconds=options.get("turn_seconds", 0.0),
        max_snap_m=options.get("max_snap_m", DEFAULT_MAX_SNAP_M),
    )
