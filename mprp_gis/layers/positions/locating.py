"""Putting rows on the globe: their CRS, the order of their axes, and a point for each."""

import logging
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import shapely

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import plain
from mprp_gis.layers.positions.axis_names import axis_pairs
from mprp_gis.layers.positions.columns import find_geometry, in_degrees, no_geometry
from mprp_gis.layers.positions.crs import ToDegrees, middle, on_globe, parse_crs, unswapped
from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

LINES = ("LineString", "MultiLineString")

_LOST_POINT = " If they were degrees, a spreadsheet may have taken their points for thousands."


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
    to_degrees = ToDegrees(geometry.crs, layer.name)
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
                layer.name, *middle(geometry)
            )
            + "and nothing says which projection they are in. Ask the publisher for its EPSG "
            "code, and give it as --crs EPSG:CODE."
            + (_LOST_POINT if _names_a_latitude(layer) else "")
        )
    if chosen.is_projected and degrees and any(middle(geometry)):
        raise InputError(
            f"{layer.name}: the coordinates look like degrees, but {chosen.name} is a projection. "
            "Give --crs EPSG:4326."
        )
    is_guess = x is None and not layer.has_geometry
    return unswapped(
        geometry.set_crs(chosen, allow_override=True), layer.name, from_columns=is_guess
    )


def _names_a_latitude(layer: Layer) -> bool:
    return any("lat" in plain(y) for _, y in axis_pairs(list(layer.fields)))
