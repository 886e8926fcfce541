"""Add vertices in the middle of streets, for trucks to turn round at."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.travel.network import Network, Restriction
from mprp_gis.travel.projection import Plane

_AT_VERTEX_M = 0.05


def cut_near(
    network: Network, plane: Plane, xy: FloatArray, among: IntArray
) -> tuple[Network, IntArray]:
    """Add a vertex at each point's foot on the streets `among` some vertices, and return those."""
    usable = np.isin(network.ends, among).all(axis=1)
    lines, points = network.lines(plane.metres(network.lonlat)), shapely.points(xy)
    segments = np.flatnonzero(usable)[shapely.STRtree(lines[usable]).nearest(points)]
    along = shapely.line_locate_point(lines[segments], points).round(2)
    cuts = np.unique(np.column_stack([segments, along]), axis=0)
    segments, along = cuts[:, 0].astype(np.int64), cuts[:, 1]
    length = shapely.length(lines[segments])
    vertices = network.ends[segments, (along > length / 2).astype(np.int64)]
    new = np.minimum(along, length - along) > _AT_VERTEX_M
    vertices[new] = len(network.lonlat) + np.arange(new.sum())
    feet = shapely.line_interpolate_point(lines[segments[new]], along[new])
    grown = replace(
        network,
        lonlat=np.vstack([network.lonlat, plane.degrees(shapely.get_coordinates(feet))]),
        restrictions=_through(network.restrictions, network.ends[segments[new]], vertices[new]),
    )
    return grown.through(vertices[new], segments[new], along[new] / length[new]), vertices


def _through(
    restrictions: Sequence[Restriction], ends: IntArray, vertices: IntArray
) -> list[Restriction]:
    """Lead restrictions through new vertices, which are in order along the segments `ends`."""
    between: dict[tuple[int, int], list[int]] = defaultdict(list)
    for (first, second), vertex in zip(ends.tolist(), vertices.tolist(), strict=True):
        between[first, second].append(vertex)
        between[second, first].insert(0, vertex)
    led = []
    for path, only in restrictions:
        first, *vias, last = ([*between[step], step[1]] for step in pairwise(path))
        # Of its first and last street, a restriction holds only the segment at the turn.
        longer = (*[path[0], *first][-2:], *(vertex for via in vias for vertex in via), last[0])
        led.append(Restriction(longer, only))
    return led
