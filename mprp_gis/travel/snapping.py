"""Put each point on the nearest street that trucks can reach and return from."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray
from mprp_gis.support.errors import InputError
from mprp_gis.travel.base import DEFAULT_MAX_SNAP_M
from mprp_gis.travel.network import Network
from mprp_gis.travel.projection import Plane, ground_metres

# Trucks stop at a vertex when it is this near. Otherwise rounding would decide on which side of a
# junction a site at that junction lies, and a one-way street would make that matter.
_AT_VERTEX_M = 0.05


@dataclass(frozen=True, eq=False)
class Snapped:
    """A strongly connected network, in which trucks stop for point `kept[i]` at `vertices[i]`."""

    network: Network
    kept: IntArray
    vertices: IntArray
    metres: FloatArray
    skipped: dict[int, str]


def snap(
    network: Network, lonlat: FloatArray, plane: Plane, anchors: int, max_snap_m: float
) -> Snapped:
    """Snap points, of which the first is a depot and the first `anchors` must all be usable."""
    points = shapely.points(plane.metres(lonlat))
    lines = network.lines(plane.metres(network.lonlat))
    limits = np.full(len(points), float(max_snap_m))
    # A yard's centre is seldom at the kerb, so a strict limit for sites does not apply to it.
    limits[:anchors] = max(max_snap_m, DEFAULT_MAX_SNAP_M)

    live = _reachable(network, lines, points[0], limits[0])
    segments, metres = _nearest(lines[live], points)
    usable = metres <= limits
    lost = np.flatnonzero(~usable)
    to_any_street = _nearest(lines, points[lost])[1]
    skipped = {
        int(point): _reason(distance, limits[point])
        for point, distance in zip(lost, to_any_street, strict=True)
    }
    if len(lost) and lost[0] < anchors:
        lon, lat = lonlat[lost[0]]
        raise InputError(
            f"The depot or tip at {lon:.5f},{lat:.5f} is {skipped[lost[0]]}. "
            "Check its position, or give --roads that reach it."
        )
    segments = segments[usable]
    cut, vertices = _cut(network.only(live), segments, lines[live][segments], points[usable], plane)
    return Snapped(cut, np.flatnonzero(usable), vertices, metres[usable], skipped)


def components(tails: IntArray, heads: IntArray, size: int, connection: str) -> IntArray:
    """Label the vertices of a graph by their "strong" or "weak" component."""
    graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    return np.asarray(connected_components(graph, connection=connection)[1], np.int64)


def _reachable(
    network: Network, lines: np.ndarray, depot: shapely.Point, limit: float
) -> BoolArray:
    """Mark the segments of the longest strong component near the depot.

    The very nearest street will not do: it is often a scrap, such as a yard behind a gate.
    """
    tails, heads, _ = network.arcs()
    first, second = components(tails, heads, len(network.lonlat), "strong")[network.ends].T
    inside = first == second
    if not inside.any():
        raise InputError(
            "No street of --roads can be driven and returned from. Check the one-way directions."
        )
    near = inside & shapely.dwithin(lines, depot, limit)
    candidates = np.unique(first[near if near.any() else inside])
    lengths = np.bincount(first[inside], shapely.length(lines[inside]))
    return np.asarray(inside & (first == candidates[lengths[candidates].argmax()]))


def _nearest(lines: np.ndarray, points: np.ndarray) -> tuple[IntArray, FloatArray]:
    """Return the nearest line to each point, and how far away it is."""
    (found, line), distance = shapely.STRtree(lines).query_nearest(
        points, return_distance=True, all_matches=False
    )
    nearest, metres = np.zeros(len(points), np.int64), np.full(len(points), np.inf)
    nearest[found], metres[found] = line, distance
    return nearest, metres


def _reason(to_any_street: float, limit: float) -> str:
    if to_any_street <= limit:
        return "cut off: trucks cannot drive from the depot to its street and back"
    return (
        f"too far from a street that trucks may use: {to_any_street:,.0f} m, "
        f"and --max-snap-m allows {limit:g}"
    )


def _cut(
    network: Network, segments: IntArray, lines: np.ndarray, points: np.ndarray, plane: Plane
) -> tuple[Network, IntArray]:
    """Give each point's segment a vertex at the foot of that point, and return those vertices."""
    fractions = np.nan_to_num(shapely.line_locate_point(lines, points, normalized=True))
    feet = shapely.line_interpolate_point(lines, fractions, normalized=True)
    lonlat = plane.degrees(shapely.get_coordinates(feet))
    vertices = network.ends[segments, (fractions > 0.5).astype(np.int64)]
    between = np.flatnonzero(ground_metres(lonlat, network.lonlat[vertices]) > _AT_VERTEX_M)
    # Points with the same foot share a vertex, or one would lie a whole block behind the other.
    centimetres = np.round(fractions * shapely.length(lines) * 100)
    spots = np.column_stack([segments, centimetres])[between]
    _, first, spot = np.unique(spots, axis=0, return_index=True, return_inverse=True)
    vertices[between] = len(network.lonlat) + spot
    new = between[first]
    grown = replace(network, lonlat=np.vstack([network.lonlat, lonlat[new]]))
    return grown.through(vertices[new], segments[new], fractions[new]), vertices
