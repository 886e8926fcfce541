"""Putting rows on the globe: their CRS, the order of their axes, and a point for each."""

import logging
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import shapely

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.positions.columns import find_geometry, in_degrees, no_geometry, parse_crs
from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

LINES = ("LineString", "MultiLineString")

# Countries use one UTM zone well past its edges.
_AREA_MARGIN_DEGREES = 6.0


@dataclass(frozen=True)
class Positions:
    """A point in WGS84 for each row, or None and the reason; and the CRS that the rows were in.

    A row that is a line also has that in `lines`, in WGS84, and its length in `km`.
    """

    points: gpd.GeoSeries
    reasons: pd.Series
    crs: pyproj.CRS
    lines: pd.Series
    km: pd.Series


def locate(
    layer: Layer,
    *,
    crs: object = None,
    x: str | None = None,
    y: str | None = None,
    fallback_crs: object = None,
    keeps_lines: bool = False,
) -> Positions:
    """Return where the rows are. `crs` overrules the layer's; `fallback_crs` only fills a gap."""
    geometry = referenced(layer, crs, x, y, fallback_crs)
    shapes = geometry.to_numpy().copy()
    others = shapely.get_type_id(shapes) > shapely.GeometryType.POINT
    is_line = geometry.geom_type.isin(LINES).to_numpy()
    if (others & ~(is_line & keeps_lines)).any():
        kinds = "area or multipoint" if keeps_lines else "line, area or multipoint"
        logger.info("%s: each %s becomes one point on it.", layer.name, kinds)
    shapes[others & ~_is_finite(shapes)] = None
    shapes[others] = shapely.point_on_surface(shapely.make_valid(shapes[others]))
    shapes[shapely.is_empty(shapes)] = None
    east, north = shapely.get_x(shapes), shapely.get_y(shapes)
    to_degrees = _transformer(geometry.crs, layer).transform
    lon, lat = to_degrees(east, north)
    reasons = np.select(
        [np.isnan(east + north), (east == 0) & (north == 0), ~on_globe(lon, lat)],
        [
            "no location",
            "no location: its coordinates are 0,0",
            "no location: its coordinates are not on the globe",
        ],
        "",
    )
    points = shapely.points(np.where(lon > 180, lon - 360, lon), lat)
    points[reasons != ""] = None
    index = layer.fields.index
    lines = np.where(is_line & (reasons == ""), geometry.to_numpy(), np.array(None))
    lines = shapely.transform(lines, to_degrees, interleaved=False)
    km = _lengths(lines)
    lines[km == 0] = None  # A line of no length is its point.
    return Positions(
        points=gpd.GeoSeries(points, index, crs=WGS84),
        reasons=pd.Series(reasons, index, object),
        crs=geometry.crs,
        lines=pd.Series(lines, index, object),
        km=pd.Series(km, index),
    )


def _is_finite(shapes: np.ndarray) -> np.ndarray:
    coordinates, owners = shapely.get_coordinates(shapes, return_index=True)
    broken = owners[~np.isfinite(coordinates).all(axis=1)]
    return np.asarray(np.bincount(broken, minlength=len(shapes)) == 0)


def _lengths(lines: np.ndarray) -> np.ndarray:
    """Return the km along each line on the ellipsoid, whatever its projection made of them."""
    parts, owners = shapely.get_parts(lines, return_index=True)
    lonlat, part = shapely.get_coordinates(parts, return_index=True)
    joined = part[1:] == part[:-1]
    metres = pyproj.Geod(ellps="WGS84").inv(*lonlat[:-1][joined].T, *lonlat[1:][joined].T)[2]
    return np.bincount(owners[part[1:][joined]], np.nan_to_num(metres), len(lines)) / 1000


def on_globe(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Tell which coordinates are degrees. Pacific layers count longitude on to 360."""
    return np.asarray((lon >= -180) & (lon <= 360) & (np.abs(lat) <= 90))


def referenced(
    layer: Layer, crs: object, x: str | None, y: str | None, fallback_crs: object
) -> gpd.GeoSeries:
    """Return the layer's geometry with a CRS that fits its numbers, and x before y."""
    given = None if crs is None else parse_crs(crs)
    geometry = layer.geometry
    if x is not None or y is not None or not layer.has_geometry:
        geometry = find_geometry(layer, x, y, projected=bool(given and given.is_projected))
    if geometry is None:
        raise no_geometry(layer)
    own = geometry.crs
    degrees = in_degrees(geometry)
    # Some formats claim degrees by default, and GeoPackage has a CRS that stands for none.
    if own and not (own.is_projected or (own.is_geographic and degrees)):
        own = None
    if given and own and not given.equals(own, ignore_axis_order=True):
        logger.warning("%s says it is in %s, but --crs overrules that.", layer.name, own.name)
    assumed = WGS84 if degrees else fallback_crs
    chosen = given or own or (assumed and parse_crs(assumed))
    if not isinstance(chosen, pyproj.CRS) or (chosen.is_geographic and not degrees):
        raise InputError(
            "{}: coordinates such as {:.0f}, {:.0f} are not degrees, ".format(
                layer.name, *_middle(geometry)
            )
            + "and nothing says which projection they are in. Ask the publisher for its EPSG "
            "code, and give it as --crs EPSG:CODE."
        )
    if chosen.is_projected and degrees and any(_middle(geometry)):
        raise InputError(
            f"{layer.name}: the coordinates look like degrees, but {chosen.name} is a projection. "
            "Give --crs EPSG:4326."
        )
    return _unswapped(geometry.set_crs(chosen, allow_override=True), layer)


def _middle(geometry: gpd.GeoSeries) -> tuple[float, float]:
    corners = shapely.bounds(geometry.to_numpy())[:, :2]
    corners = corners[np.isfinite(corners).all(axis=1) & corners.any(axis=1)]
    x, y = np.median(corners, axis=0) if len(corners) else (0, 0)
    return float(x), float(y)


def _unswapped(geometry: gpd.GeoSeries, layer: Layer) -> gpd.GeoSeries:
    """Swap the axes if the rows lie where their CRS is used only when that is done."""
    x, y = _middle(geometry)
    if (x, y) == (0, 0) or _is_covered(geometry.crs, x, y, layer):
        return geometry
    if _is_covered(geometry.crs, y, x, layer):
        logger.warning(
            "%s: the two axes are swapped, and are read the other way round.", layer.name
        )
        return geometry.transform(lambda coordinates: coordinates[:, ::-1])
    logger.warning(
        "%s lies outside the area in which %s is used. Check the CRS.",
        layer.name,
        geometry.crs.name,
    )
    return geometry


def _is_covered(crs: pyproj.CRS, x: float, y: float, layer: Layer) -> bool:
    lon, lat = _transformer(crs, layer).transform(x, y)
    area = crs.area_of_use
    if area is None or crs.is_geographic or not on_globe(lon, lat):
        return bool(on_globe(lon, lat))
    margin = _AREA_MARGIN_DEGREES
    width = (area.east - area.west) % 360 or 360
    within_width = (lon - area.west + margin) % 360 <= width + 2 * margin
    return bool(within_width and area.south - margin <= lat <= area.north + margin)


def _transformer(crs: pyproj.CRS, layer: Layer) -> pyproj.Transformer:
    try:
        return pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"{layer.name}: {crs.name} cannot be turned into degrees. Give another with --crs."
        ) from None
