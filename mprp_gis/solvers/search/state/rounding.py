"""Compare sums with limits, so that one that meets its limit exactly is not lost to rounding."""

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray
from mprp_gis.support.compiling import inlined


def widened(limits: ArrayLike) -> FloatArray:
    """Return limits with a margin for rounding, which the audit allows for many times over."""
    exact = np.asarray(limits, np.float64)
    return exact + 1e-11 * np.abs(exact)


@inlined
def exceeds(load: float, limit: float) -> bool:
    """Compare with a widened limit. A brimful trip may pass it when added up in another order."""
    return load > limit * (1 + 1e-13)
