"""The earth as a sphere, which is near enough to tell what is far from what."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

WGS84 = "EPSG:4326"
RADIUS_KM = 6371.0
KM_PER_DEGREE = RADIUS_KM * np.pi / 180


def in_space(lonlat: ArrayLike) -> NDArray[np.float64]:
    """Return positions as km from the earth's centre, where no meridian or pole is special."""
    lon, lat = np.radians(lonlat).T
    direction = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.asarray(RADIUS_KM * np.stack(direction, axis=-1))


def over_ground(km_through: ArrayLike) -> NDArray[np.float64]:
    """Turn straight distances between points in space into km along the surface."""
    sine = np.minimum(np.divide(km_through, 2 * RADIUS_KM), 1)
    return np.asarray(2 * RADIUS_KM * np.arcsin(sine))


def middle(lonlat: ArrayLike) -> NDArray[np.float64]:
    """Return the median of positions, taken in space."""
    x, y, z = np.median(in_space(lonlat), axis=0)
    return np.asarray(np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]))


def beside(lonlat: NDArray[np.float64], meridian: float) -> NDArray[np.float64]:
    """Move longitudes next to a meridian, so that a town on the 180th stays whole."""
    lon, lat = lonlat.T
    return np.column_stack([lon - 360 * np.round((lon - meridian) / 360), lat])
