"""Where places lie, and a curve through them that keeps neighbours together."""

import math

import numpy as np
from scipy.spatial import KDTree

from mprp_gis.model.problem import FloatArray, IntArray, Problem

_CURVE_BITS = 16
_MOST_AROUND = 50  # Beyond so many neighbours, a sample of the points measures a radius.


def positions(problem: Problem) -> FloatArray:
    """Return a point per place. Without coordinates, distances to far places stand in for them."""
    if problem.coordinates is not None:
        return problem.coordinates
    everywhere = np.arange(problem.size)

    def apart(place: np.intp) -> FloatArray:
        return problem.distance(place, everywhere) + problem.distance(everywhere, place)

    west = apart(apart(np.intp(0)).argmax())
    east = apart(west.argmax())
    north = apart(np.minimum(west, east).argmax())
    return np.column_stack([west - east, apart(north.argmax()) - north]) / 4


def district_radii(points: FloatArray, districts: int) -> FloatArray:
    """Return the usual radius of a district at each point, which holds half of its points."""
    around = len(points) / districts / 2
    sample = points[:: (step := math.ceil(around / _MOST_AROUND))]
    rank = int(min(max(around / step, 2), len(sample)))
    radii = KDTree(sample).query(points, [rank])[0][:, 0]
    usual = np.median(radii) or np.ptp(points, axis=0).max() / math.sqrt(districts) or 1.0
    return np.asarray(radii.clip(usual / 4, 4 * usual))


def along_curve(points: FloatArray) -> IntArray:
    """Return the order in which a Hilbert curve passes the points."""
    corner = points.min(axis=0)
    side = (points - corner).max() or 1.0
    x, y = ((points - corner) / side * (2**_CURVE_BITS - 1)).astype(np.int64).T
    position = np.zeros(len(points), np.int64)
    for bit in reversed(range(_CURVE_BITS)):
        right, up = (x >> bit) & 1, (y >> bit) & 1
        position = 4 * position + ((3 * right) ^ up)
        # The curve enters the two lower quadrants turned, and the lower right one mirrored too.
        mirror = -(right & (1 - up))
        x, y = np.where(up, x, y ^ mirror), np.where(up, y, x ^ mirror)
    return np.argsort(position, kind="stable")
