"""Choose a plane on which distances are true where the points are."""

import logging
import math

import numpy as np
from pyproj import CRS, Geod, Proj

from mprp_gis.model.arrays import BoolArray, FloatArray
from mprp_gis.support.earth import middle

logger = logging.getLogger(__name__)

GEOD = Geod(ellps="WGS84")
TOLERANCE = 0.002
_ALWAYS_NEAR_M = 50_000


class Plane:
    """A conformal projection in metres, fitted to the bulk of some points."""

    def __init__(self, lonlat: FloatArray) -> None:
        self.crs = _best_crs(lonlat[in_bulk(lonlat)])
        self._projection = Proj(self.crs)

    def metres(self, lonlat: FloatArray) -> FloatArray:
        """Return x and y for rows of longitude and latitude."""
        return np.column_stack(self._projection(*lonlat.T))

    def degrees(self, xy: FloatArray) -> FloatArray:
        """Return longitude and latitude for rows of x and y."""
        return np.column_stack(self._projection(xy[:, 0], xy[:, 1], inverse=True))


def ground_metres(origins: FloatArray, destinations: FloatArray) -> FloatArray:
    """Return geodesic distances between rows of longitude and latitude, which broadcast."""
    origins, destinations = np.broadcast_arrays(origins, destinations)
    return np.asarray(GEOD.inv(*origins.T, *destinations.T)[2])


def in_bulk(lonlat: FloatArray) -> BoolArray:
    """Mark all points but the strays: a few that lie several times farther out than the rest."""
    away = ground_metres(middle(lonlat), lonlat)
    few = max(1, len(away) // 100)
    reach = np.sort(away)[max(0, len(away) - 1 - few)]
    return np.asarray(away <= max(5 * reach, _ALWAYS_NEAR_M))


def _best_crs(lonlat: FloatArray) -> CRS:
    """Try a projection that is true about a point, then one that is true along a line."""
    centre, azimuth = _centre_and_axis(lonlat)
    lon, lat = centre
    sample = np.vstack([centre, lonlat])
    definition = f"+proj=stere +lat_0={lat:g} +lon_0={lon:g}"
    error, scale = _balance(definition, sample)
    if error > TOLERANCE / 2 and abs(lat) < 89:
        strip = f"+proj=omerc +lat_0={lat:g} +lonc={lon:g} +alpha={azimuth:g}"
        if (balanced := _balance(strip, sample))[0] < error:
            definition, (error, scale) = strip, balanced
    if error > TOLERANCE:
        logger.warning(
            "The sites are too far apart for one flat map: straight-line distances may be "
            "%.1f %% off. Plan each region by itself.",
            100 * error,
        )
    return CRS(f"{definition} +k_0={scale:.5f} +datum=WGS84 +units=m")


def _centre_and_axis(lonlat: FloatArray) -> tuple[FloatArray, float]:
    """Return the centre of the points' extent, and the bearing along which it is longest."""
    centre = middle(lonlat)
    # The median may lie at one end, and bearings turn on the way from there: hence a second look.
    for _ in range(2):
        around = Proj(proj="aeqd", lon_0=centre[0], lat_0=centre[1], datum="WGS84")
        xy = np.column_stack(around(*lonlat.T))
        axes = np.linalg.eigh(np.cov(xy.T, bias=True)).eigenvectors
        turned = xy @ axes
        halfway = axes @ (turned.min(axis=0) + turned.max(axis=0)) / 2
        centre = np.array(around(halfway[0], halfway[1], inverse=True))
    bearing = math.degrees(math.atan2(*axes[:, 1]))
    # Oblique Mercator is undefined for a line that runs due north or due east.
    return centre.round(1) + 0.0, math.floor((bearing + 90) % 180 - 90) + 0.5


def _balance(definition: str, lonlat: FloatArray) -> tuple[float, float]:
    """Return the worst error of scale at the points, and the factor that makes it that small."""
    projection = Proj(f"{definition} +datum=WGS84")
    step_m = 10.0
    north = np.zeros(len(lonlat))
    beside = GEOD.fwd(lonlat[:, 0], lonlat[:, 1], north, north + step_m)[:2]
    scales = np.hypot(*np.subtract(projection(*beside), projection(*lonlat.T))) / step_m
    low, high = scales.min(), scales.max()
    if not math.isfinite(high):
        return math.inf, 1.0
    return (high - low) / (high + low), max(2 / (high + low), 0.9)
