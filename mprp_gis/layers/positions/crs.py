"""Coordinate systems: naming one, leaving it for degrees, and whether a layer's numbers fit it."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager

import geopandas as gpd
import numpy as np
import pyproj
import shapely
from numpy.typing import ArrayLike

from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

# An area of use is given to a hundredth of a degree, and towns on a border reach over it.
_EDGE_DEGREES = 0.2
# Countries use one UTM zone well past its edges.
_MARGIN_DEGREES = 6.0
# Further off than this, a site may land on the wrong street.
_ROUGH_METRES = 25.0


def parse_crs(crs: object) -> pyproj.CRS:
    """Return the CRS that a user named."""
    try:
        parsed = pyproj.CRS.from_user_input(crs)
    except (pyproj.exceptions.CRSError, TypeError):
        raise InputError(f'The CRS "{crs}" is unknown. Give a code such as EPSG:25832.') from None
    if not (parsed.is_geographic or parsed.is_projected):
        raise InputError(f'The CRS "{crs}" is not one of maps. Give a code such as EPSG:25832.')
    return parsed


def on_globe(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Tell which coordinates are degrees. Pacific layers count longitude on to 360."""
    return np.asarray((lon >= -180) & (lon <= 360) & (np.abs(lat) <= 90))


def middle(geometry: gpd.GeoSeries) -> tuple[float, float]:
    """Return the median of the coordinates, without the 0,0 of missing ones."""
    corners = shapely.bounds(geometry.to_numpy())[:, :2]
    corners = corners[np.isfinite(corners).all(axis=1) & corners.any(axis=1)]
    x, y = np.median(corners, axis=0) if len(corners) else (0, 0)
    return float(x), float(y)


class ToDegrees:
    """Turns the coordinates of a CRS into WGS84, with the grids that are at hand and no others."""

    def __init__(self, crs: pyproj.CRS, name: str) -> None:
        self._crs, self._name = crs, name
        try:
            with _offline():
                self._transformer = pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise InputError(
                f"{name}: {crs.name} cannot be turned into degrees. Give another with --crs."
            ) from None

    def __call__(self, x: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Return longitudes and latitudes."""
        with _offline():
            lon, lat = self._transformer.transform(np.asarray(x, float), np.asarray(y, float))
        return np.asarray(lon), np.asarray(lat)

    def degrees_outside(self, x: float, y: float) -> float:
        """Return how far a point lies from the area in which the CRS is used."""
        lon, lat = self(x, y)
        area = self._crs.area_of_use
        if not on_globe(lon, lat):
            return math.inf
        if area is None or self._crs.is_geographic:
            return 0.0
        half_width = ((area.east - area.west) % 360 or 360) / 2
        from_middle = abs((lon - area.west - half_width + 180) % 360 - 180)
        return float(max(from_middle - half_width, area.south - lat, lat - area.north, 0))

    def is_swapped(self, x: float, y: float) -> bool:
        """Tell whether a point lies where the CRS is used only with its axes exchanged."""
        as_given, swapped = self.degrees_outside(x, y), self.degrees_outside(y, x)
        return (as_given > _EDGE_DEGREES and swapped == 0) or as_given > _MARGIN_DEGREES >= swapped

    def warn_of_datum(self, x: float, y: float) -> None:
        """Say so if PROJ can only guess the shift from the CRS's datum at a point."""
        self(x, y)
        try:
            used = self._transformer.get_last_used_operation()
        except pyproj.exceptions.ProjError:
            used = self._transformer
        # Datums on the satellites' ellipsoid, such as China's, are mostly within a metre or two.
        shape = self._crs.ellipsoid
        is_modern = shape is not None and abs(shape.semi_major_metre - 6_378_137) < 0.5
        is_guess = "ballpark" in used.description.lower() and not is_modern
        if is_guess or used.accuracy > _ROUGH_METRES:
            logger.warning(
                "%s: the datum shift from %s is %s, so positions may be off by %s. Check them on "
                "the map, or ask the publisher for the layer in WGS84.",
                *(self._name, self._crs.name, "unknown" if is_guess else "rough"),
                "hundreds of metres" if is_guess else f"{used.accuracy:.0f} m",
            )


@contextmanager
def _offline() -> Iterator[None]:
    """Keep PROJ from fetching grids, which some installations let it do."""
    is_online = pyproj.network.is_network_enabled()
    if is_online:
        pyproj.network.set_network_enabled(False)
    try:
        yield
    finally:
        if is_online:
            pyproj.network.set_network_enabled(True)


def unswapped(geometry: gpd.GeoSeries, name: str, *, from_columns: bool) -> gpd.GeoSeries:
    """Swap the axes if only that puts the rows where their CRS is used, and name any doubt."""
    x, y = middle(geometry)
    if (x, y) == (0, 0):
        return geometry
    crs, to_degrees = geometry.crs, ToDegrees(geometry.crs, name)
    as_given, swapped = to_degrees.degrees_outside(x, y), to_degrees.degrees_outside(y, x)
    if to_degrees.is_swapped(x, y):
        logger.warning("%s: the two axes are swapped, and are read the other way round.", name)
        geometry, x, y = geometry.transform(lambda coordinates: coordinates[:, ::-1]), y, x
    elif as_given > _MARGIN_DEGREES:
        logger.warning(
            "%s lies outside the area in which %s is used. Check the CRS.", name, crs.name
        )
    elif (
        from_columns and crs.is_projected and swapped == 0 and crs.axis_info[0].direction == "north"
    ):
        logger.warning(
            "%s: %.0f is taken as an easting, but surveyors in %s call the northing X. If the "
            "sites are misplaced, exchange the fields with --x and --y.",
            *(name, x, crs.name),
        )
    to_degrees.warn_of_datum(x, y)
    return geometry
