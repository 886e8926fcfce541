"""Catch a depot or tip that lies far from the sites, which is nearly always a slip."""

import logging

import numpy as np

from mprp_gis.model.problem import FloatArray
from mprp_gis.support import earth
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

DOUBTFUL_KM = 60
REFUSED_KM = 250


def check_near_sites(points: FloatArray, *, depots: int, tips: int) -> None:
    """Refuse or doubt far places. `points` holds the depots, the tips and then the sites."""
    sites = points[depots + tips :]
    if not len(sites):
        return
    space = earth.in_space(sites)
    for number, (lon, lat) in enumerate(points[: depots + tips]):
        km = _km_to_nearest(lon, lat, space)
        if km <= DOUBTFUL_KM:
            continue
        role = "depot" if number < depots else "tip"
        message = f"The {role} at {lon:.7g},{lat:.7g} is {km:,.0f} km from the nearest site. "
        if abs(lon) <= 90 and _km_to_nearest(lat, lon, space) <= DOUBTFUL_KM:
            message += f"It looks swapped: give the longitude first, as {lat:.7g},{lon:.7g}."
        else:
            middle = ",".join(f"{degrees:.4f}" for degrees in earth.middle(sites))
            message += f"The sites lie around {middle} (LON,LAT). Check the {role} and their CRS."
        if km > REFUSED_KM:
            raise InputError(message)
        logger.warning(message)


def _km_to_nearest(lon: float, lat: float, space: FloatArray) -> float:
    through = np.linalg.norm(space - earth.in_space([lon, lat]), axis=1)
    return float(earth.over_ground(through.min()))
