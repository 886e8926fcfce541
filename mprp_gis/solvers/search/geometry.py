"""Which sites are near each other, found without a matrix where the problem has none."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from mprp_gis.model.problem import FloatArray, IntArray, Problem

_CURVE_BITS = 16
_CELLS_AT_ONCE = 2_000_000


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


def nearest(problem: Problem, sites: IntArray, count: int) -> NDArray[np.uint32]:
    """Return each site's nearest others, nearest first, as positions in `sites`."""
    count = min(count, len(sites) - 1)
    found = np.empty((len(sites), count), np.uint32)
    if problem.distances is None:
        points = positions(problem)[sites]
        tree = KDTree(points)
    rows = max(1, _CELLS_AT_ONCE // (count + 1 if problem.distances is None else len(sites)))
    for first in range(0, len(sites) if count else 0, rows):
        own = np.arange(first, min(first + rows, len(sites)))
        if problem.distances is None:
            near = tree.query(points[own], count + 1)[1]
        else:
            near = _nearest_in_matrix(problem.distances, sites, own, count + 1)
        # Among sites at one spot, a site need not come first in its own list, or at all.
        is_self = near == own[:, None]
        is_self[:, -1] |= ~is_self.any(axis=1)
        found[own] = near[~is_self].reshape(len(own), count)
    return found


def _nearest_in_matrix(matrix: FloatArray, sites: IntArray, own: IntArray, count: int) -> IntArray:
    # On a one-way street two sites are near in one direction only, and that is enough.
    apart = np.minimum(matrix[sites[own]], matrix.take(sites[own], axis=1).T)[:, sites]
    near = np.argpartition(apart, count - 1, axis=1)[:, :count]
    by_distance = np.take_along_axis(apart, near, axis=1).argsort(axis=1, kind="stable")
    return np.take_along_axis(near, by_distance, axis=1)
