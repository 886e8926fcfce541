"""Minutes and km as one integer, which orders paths by time and then by length.

Integers add up exactly in any order. So every method of finding a path gives the same figures to
the last bit, and breaks ties in the same way.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import FloatArray, IntArray

_MINUTE_BITS = 30
KM_BITS = 31
KM_MASK = (1 << KM_BITS) - 1
# Above any path's weight, and small enough to be added to itself.
NO_WAY = (1 << 62) - 1


class Ticks(NamedTuple):
    """The smallest steps of a weight. They are powers of two, so whole numbers stay exact."""

    km: float
    minutes: float

    @classmethod
    def covering(cls, km: float, minutes: float) -> "Ticks":
        """Return the finest steps that leave room for paths of up to this length and time."""
        # A hundredth more, for links that are rounded up.
        km_bits, minute_bits = (math.frexp(1.01 * most)[1] for most in (km, minutes))
        return cls(2.0 ** (km_bits - KM_BITS), 2.0 ** (minute_bits - _MINUTE_BITS))

    def pack(self, km: ArrayLike, minutes: ArrayLike) -> IntArray:
        """Return the weights of stretches of road."""
        length = np.rint(np.divide(km, self.km)).astype(np.int64)
        time = np.rint(np.divide(minutes, self.minutes)).astype(np.int64)
        return np.asarray((time << KM_BITS) + length)

    def unpack(self, weights: IntArray) -> tuple[FloatArray, FloatArray]:
        """Return the km and the minutes in weights. Both are infinite where there is no way."""
        km, minutes = (weights & KM_MASK) * self.km, (weights >> KM_BITS) * self.minutes
        km[weights >= NO_WAY] = minutes[weights >= NO_WAY] = np.inf
        return km, minutes
