"""Join points to a street network, as places at which trucks stop."""

import logging
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.paths import Paths
from mprp_gis.support.errors import InputError
from mprp_gis.travel.area import Area
from mprp_gis.travel.base import DEFAULT_MAX_SNAP_M, Driving
from mprp_gis.travel.graph import StreetGraph, street_graph
from mprp_gis.travel.graph.cutting import cut_near
from mprp_gis.travel.network import Network
from mprp_gis.travel.places import Places
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.roads import Roads
from mprp_gis.travel.snapping import Snapper
from mprp_gis.travel.spots import EITHER, SIDE_OF, Spots, side_names

logger = logging.getLogger(__name__)

# A truck that may turn anywhere drives this far past a site to get it on its other side.
_TURNING_ROOM_M = 5.0


def on_roads(
    network: Network, lonlat: FloatArray, plane: Plane, anchors: int, driving: Driving
) -> Roads:
    """Join the points that trucks can reach, and give a reason for each of the others."""
    graph = street_graph(network, plane, lonlat[0], driving, np.empty(0, np.int64))
    spots, skipped = snap(graph, lonlat, anchors, driving)
    directed = np.arange(len(lonlat)) >= anchors
    if driving.u_turns == "anywhere":
        if driving.side == "any" and not driving.turn_seconds:
            # Then the direction of a stop matters only where it decides which turns are allowed.
            ends = graph.blocks.tail.reshape(-1, 2)[spots.street // 2]
            at_sign = np.isin(ends, network.restricted_vertices()).any(axis=1)
            directed &= np.isin(np.arange(len(lonlat)), spots.point[at_sign])
        if directed[spots.point].any():
            graph = _turning_at(spots[directed[spots.point]], network, graph, lonlat[0], driving)
            spots, skipped = snap(graph, lonlat, anchors, driving)
    if skipped:
        logger.warning(
            "Skipping %d of %d sites as cut off or too far from a street. "
            "Check that --roads covers them, or raise --max-snap-m.",
            len(skipped),
            len(lonlat) - anchors,
        )
    places = Places.at(spots, graph, undirected=~directed)
    return Roads(**roads_fields(graph, places, lonlat, anchors, driving), skipped=skipped)


def snap(
    graph: StreetGraph, lonlat: FloatArray, anchors: int, driving: Driving
) -> tuple[Spots, dict[int, str]]:
    """Return the points' spots, and why others have none. Depots and tips must have some."""
    is_site = np.arange(len(lonlat)) >= anchors
    # A yard's centre is seldom at the kerb, so a strict limit for sites does not apply to it.
    limits = np.where(is_site, driving.max_snap_m, max(driving.max_snap_m, DEFAULT_MAX_SNAP_M))
    sides = np.where(is_site, SIDE_OF[driving.side], EITHER)
    snapper = Snapper(graph, graph.blocks.plane.metres(lonlat), limits.astype(np.float64), sides)
    spots = snapper.spots(corners=is_site & (driving.u_turns != "anywhere"))
    skipped = snapper.reasons(np.setdiff1d(np.arange(len(lonlat)), spots.point))
    if (lost := min(skipped, default=anchors)) < anchors:
        lon, lat = lonlat[lost]
        raise InputError(
            f"The depot or tip at {lon:.5f},{lat:.5f} is {skipped[lost]}. "
            "Check its position, or give --roads that reach it."
        )
    return spots, skipped


def _turning_at(
    spots: Spots, network: Network, graph: StreetGraph, depot: FloatArray, driving: Driving
) -> StreetGraph:
    """Return the graph in which trucks can also turn round just after each spot."""
    blocks = graph.blocks
    room = 0.0 if driving.side == "any" else _TURNING_ROOM_M
    block, along = spots.street // 2, blocks.along(spots.street, spots.until)
    xy = np.vstack([blocks.position(block, along + shift) for shift in {-room, room}])
    network, turning_places = cut_near(
        network, blocks.plane, xy, blocks.vertices_of(np.unique(block))
    )
    return street_graph(network, blocks.plane, depot, driving, turning_places)


class RoadsFields(TypedDict):
    """What Roads holds of its places."""

    crs: CRS
    kept: IntArray
    coordinates: FloatArray
    snap_m: FloatArray
    street: NDArray[np.object_]
    side: NDArray[np.object_]
    graph: StreetGraph
    places: Places
    chosen: IntArray
    paths: Paths
    anchors: int
    kerb: str
    area: Area


def roads_fields(
    graph: StreetGraph, places: Places, lonlat: FloatArray, anchors: int, driving: Driving
) -> RoadsFields:
    """Describe places, given the position of each point."""
    blocks, spots = graph.blocks, places.spots[places.first_rows]
    kerb = "left" if driving.side == "left" else "right"
    sides = side_names(spots.side, kerb)
    km = (spots.until - spots.share) * blocks.metres[spots.street // 2] / 1000
    return {
        "crs": blocks.plane.crs,
        "kept": spots.point,
        "coordinates": blocks.plane.metres(lonlat[spots.point]) / 1000,
        "snap_m": spots.metres,
        "street": blocks.streets.names[spots.street // 2],
        "side": np.where(np.bincount(places.place) > 1, "", sides),
        "graph": graph,
        "places": places,
        "chosen": np.arange(len(sides)),
        "paths": Paths(graph.links, places.ways_in(graph), places.ways_out(), km),
        "anchors": anchors,
        "kerb": kerb,
        "area": Area.around(lonlat[spots.point], anchors),
    }
