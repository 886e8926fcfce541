"""Where places lie, and a curve through them that keeps neighbours together."""

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray, Problem

_CURVE_BITS = 16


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
