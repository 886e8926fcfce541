"""Telling a mistyped position from a site that really is out of town."""

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.support.earth import in_space, over_ground

# A lone point is astray past the first distance, and a few together past the second. Both grow
# with the spread of the other sites, so a thinly settled region keeps its outposts.
ALONE_KM = 200.0
TOGETHER_KM = 1500.0
_SPREADS = 5.0
_LARGEST_SHARE = 1 / 3


def stray_reasons(points: gpd.GeoSeries) -> pd.Series:
    """Return why each point is too far from all others to be right, or "" if it is not."""
    reasons = pd.Series("", points.index, object)
    located = points[points.notna()]
    if len(located) < 3:
        return reasons
    lonlat = shapely.get_coordinates(located.to_numpy())
    space = in_space(lonlat)
    middle = np.median(space, axis=0)
    away = np.linalg.norm(space - middle, axis=1)
    spread = _SPREADS * np.median(away)
    alone_km = max(ALONE_KM, spread)
    suspect = away > alone_km
    if not suspect.any():
        return reasons
    stray = away > max(TOGETHER_KM, spread)
    within_reach = away >= away[suspect].min() - alone_km
    stray[suspect] |= _gaps(space[within_reach], space[suspect]) > alone_km
    if stray.mean() > _LARGEST_SHARE:
        return reasons
    swapped = np.linalg.norm(in_space(lonlat[stray, ::-1]) - middle, axis=1) < ALONE_KM
    reasons[located.index[stray]] = [
        f"far from all other sites: {km:,.0f} km away"
        + (", and its longitude and latitude look swapped" if is_swapped else "")
        for km, is_swapped in zip(over_ground(away[stray]), swapped, strict=True)
    ]
    return reasons


def _gaps(space: np.ndarray, suspects: np.ndarray) -> np.ndarray:
    """Return the distance from each suspect to the nearest other spot."""
    from scipy.spatial import KDTree

    return np.asarray(KDTree(np.unique(space, axis=0)).query(suspects, k=2)[0][:, 1])
