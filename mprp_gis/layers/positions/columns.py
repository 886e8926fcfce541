"""Finding a table's geometry: a pair of coordinate columns, or one column that holds it all."""

import logging
import re
from collections.abc import Iterator, Sequence

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mprp_gis.layers.cells import texts
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import listed, plain
from mprp_gis.layers.positions.axis_names import axis_pairs
from mprp_gis.layers.positions.crs import parse_crs
from mprp_gis.layers.values.numerals import parse_decimals
from mprp_gis.support.errors import InputError
from mprp_gis.support.lonlat import lettered_pair, numbers_in, parse_angle

logger = logging.getLogger(__name__)

_WKT = re.compile(
    r"(SRID=\d+;)?\s*((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*[ZM]*\s*(\(|EMPTY)",
    re.IGNORECASE,
)
_HEX_WKB = re.compile(r"(01[0-7]{2}0000[02468A-E]0|0000000[0-7]{3})([0-9A-F]{2}){16,}$", re.I)
_GEOJSON = re.compile(r'{(?=.*"coordinates")\s*"(type|coordinates)"', re.DOTALL)
_TWO_DECIMALS = re.compile(
    r"(?s)(\[|.*\()?\s*-?\d{1,3}[.,]\d{3,}\s*[,; ]\s*-?\d{1,3}[.,]\d{3,}\s*[)\]]?$"
)
_TWO_NUMBERS = re.compile(r"[(\[]?\s*-?\d+(\.\d+)?\s*[,; ]\s*-?\d+(\.\d+)?\s*[)\]]?$")
_LETTERED = re.compile(r"(?=.*\d[.,°]\s?\d)(?=.*[NS])(?=.*[EW])[\d\W_NSEWdmsº]+$")
_NAMES_A_PAIR = re.compile("[ck]o?ord|lat.*lo?ng?|lo?ng?.*lat|geopoint|^gps$|^xy$")
# These also mean a container's length, which has fewer decimals than a longitude.
_LENGTH = re.compile("(lange|laenge|lengte|langd)(?!.*gra)|pituus(?!aste)|ugosc|delka|dlzka")
_SAMPLE_ROWS = 200


def find_geometry(
    layer: Layer, x: str | None = None, y: str | None = None, *, projected: bool = False
) -> gpd.GeoSeries | None:
    """Return the geometry that the fields hold, in degrees if they can, or `projected` if asked."""
    if (x is None) != (y is None):
        raise InputError("--x and --y go together. Give both.")
    if x is not None and y is not None:
        return _points(layer, layer.require(x, "--x"), layer.require(y, "--y"))
    found = [(source, geometry) for source, geometry in _candidates(layer) if geometry.count()]
    if not found:
        return None
    fitting = [item for item in found if in_degrees(item[1]) != projected] or found
    description, geometry = max(fitting, key=lambda item: 2 * item[1].count() > len(item[1]))
    others = [other for other, _ in found if other != description]
    hint = (
        f" To use {others[0]} instead, give --x and --y." if others and " and " in others[0] else ""
    )
    logger.info("%s: positions are taken from %s.%s", layer.name, description, hint)
    return geometry


def no_geometry(layer: Layer) -> InputError:
    """Return the error for a layer in which no positions can be found."""
    return InputError(
        f"{layer.name} has no geometry, and no fields that look like coordinates. Call them lon "
        f"and lat, or name them with --x and --y. Its fields are {listed(layer.fields.columns)}."
    )


def in_degrees(geometry: gpd.GeoSeries) -> bool:
    """Tell whether most coordinates, other than the 0,0 of missing ones, could be degrees."""
    size = np.abs(shapely.bounds(geometry.to_numpy())[:, :2]).max(axis=1)
    return bool((size > 360).sum() <= (size > 0).sum() / 2)


def _candidates(layer: Layer) -> Iterator[tuple[str, gpd.GeoSeries]]:
    pairs = list(dict.fromkeys(axis_pairs(list(layer.fields.columns))))
    for x, y in pairs:
        points = _points(layer, x, y)
        if not _LENGTH.search(plain(x)) or (points.x.round(3) != points.x)[points.notna()].any():
            yield f'"{x}" and "{y}"', points
    for column in layer.fields:
        sample = [cell for cell in texts(layer.fields[column].head(_SAMPLE_ROWS)) if cell]
        if _mostly(_WKT, sample):
            yield f'the WKT in "{column}"', _wkt(layer.text(column))
        elif _mostly(_HEX_WKB, sample):
            yield f'the WKB in "{column}"', _wkb(layer.text(column))
        elif _mostly(_GEOJSON, sample):
            shapes = shapely.from_geojson(layer.text(column).to_numpy(object), on_invalid="ignore")
            yield f'the GeoJSON in "{column}"', gpd.GeoSeries(shapes, layer.fields.index)
        elif not pairs and _holds_pairs(column, sample):
            yield _pairs(layer.text(column), column)


def _holds_pairs(column: str, sample: list[str]) -> bool:
    is_named_so = _NAMES_A_PAIR.search(plain(column)) and _mostly(_TWO_NUMBERS, sample)
    return bool(is_named_so) or _mostly(_TWO_DECIMALS, sample) or _mostly(_LETTERED, sample)


def _pairs(cells: pd.Series, column: str) -> tuple[str, gpd.GeoSeries]:
    """Read a position to a cell. Web maps put latitude first, and JSON arrays longitude."""
    name, is_array = plain(column), cells.str.startswith("[").any()
    lat_first = re.search("lat.*lo?ng?|geopoint", name) or not (
        is_array or re.search("lo?ng?.*lat|xy", name)
    )

    def lonlat(cell: str) -> Sequence[float]:
        # The portals of cities write the address first, and the position in brackets.
        numbers = numbers_in(cell) or numbers_in(cell[cell.rfind("(") :]) or [np.nan, np.nan]
        return lettered_pair(cell.strip("([]) ")) or (numbers[::-1] if lat_first else numbers)

    both = pd.DataFrame(map(lonlat, cells), cells.index, dtype=float)
    order = "latitude, longitude" if lat_first else "longitude, latitude"
    return f'"{column}", read as {order}', _join(both[0], both[1])


def _mostly(pattern: re.Pattern[str], sample: list[str]) -> bool:
    return 2 * sum(bool(pattern.match(cell)) for cell in sample) > len(sample)


def _wkt(cells: pd.Series) -> gpd.GeoSeries:
    codes = cells.str.extract(r"(?i)^SRID=(\d+);")[0].dropna().unique()
    bare = cells.str.replace(r"(?i)^SRID=\d+;", "", regex=True) if len(codes) == 1 else cells
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkt(bare.to_numpy(object), on_invalid="ignore")
    crs = parse_crs(codes[0]) if len(codes) == 1 and int(codes[0]) else None
    return gpd.GeoSeries(shapes, cells.index, crs=crs)


def _wkb(cells: pd.Series) -> gpd.GeoSeries:
    shapes = shapely.from_wkb(cells.to_numpy(object), on_invalid="ignore")
    codes = set(shapely.get_srid(shapes).tolist()) - {0, -1}
    return gpd.GeoSeries(
        shapes, cells.index, crs=parse_crs(codes.pop()) if len(codes) == 1 else None
    )


def _points(layer: Layer, x: str, y: str) -> gpd.GeoSeries:
    (east, x_letters), (north, y_letters) = _axis(layer.fields[x]), _axis(layer.fields[y])
    # N or S in the field of longitudes, and E or W in the other, leave no doubt.
    swapped = (x_letters == "lat") & (y_letters == "lon")
    east, north = east.mask(swapped, north), north.mask(swapped, east)
    east[~swapped & ((x_letters == "lat") | (y_letters == "lon"))] = np.nan
    # Beside a northing of 4.475.611, an easting of 439.719 has thousands and no decimals.
    for column, values, other in ((x, east, north), (y, north, east)):
        small = (values.abs() < 1000) & (other.abs() >= 10_000)
        grouped = texts(layer.fields[column][small]).str.fullmatch(r"-?\d+[.,]\d{3}")
        values.loc[grouped.index[grouped.astype(bool)]] *= 1000
    return _join(east, north)


def _axis(cells: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Return a field's coordinates, and the axis that each one's letter names, if it has one."""
    values, letters = parse_decimals(cells), pd.Series("", cells.index, object)
    angles = texts(cells[values.isna()]).map(parse_angle).dropna()
    if len(angles):
        values[angles.index] = [angle.degrees for angle in angles]
        letters[angles.index] = [angle.axis for angle in angles]
    return values, letters


def _join(x: pd.Series, y: pd.Series) -> gpd.GeoSeries:
    points = shapely.points(x.to_numpy(), y.to_numpy())
    points[~np.isfinite(x + y)] = None
    return gpd.GeoSeries(points, x.index)
