"""A flat picture of one town, near enough for drawing."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import FloatArray
from mprp_gis.support.earth import KM_PER_DEGREE, beside


class LocalPlane(NamedTuple):
    """Metres east and north of a position."""

    lon: float
    lat: float

    def metres(self, lonlat: FloatArray) -> FloatArray:
        """Return where positions lie on the plane."""
        return np.asarray((beside(lonlat, self.lon) - self) * self._per_degree())

    def degrees(self, metres: FloatArray) -> FloatArray:
        """Return the positions of points on the plane."""
        return np.asarray(metres / self._per_degree() + self)

    def _per_degree(self) -> FloatArray:
        return np.asarray(1000 * KM_PER_DEGREE * np.array([np.cos(np.radians(self.lat)), 1]))
