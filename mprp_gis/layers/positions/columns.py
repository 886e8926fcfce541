"""Finding a table's geometry: a pair of coordinate columns, or one column that holds it all."""

import logging
import re
from collections.abc import Iterator

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import shapely

from mprp_gis.layers.cells import texts
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import listed, plain
from mprp_gis.layers.values.numerals import parse_decimals
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

# The usual words for the two axes, in plain spelling. A pair is two fields whose names differ in
# these words alone, so `POINT_X` goes with `POINT_Y`, and `start_lon` with `start_lat`.
_AXIS_WORDS = (
    (
        "longitude longitud longitudine longitudinea long lng lon langengrad laengengrad lange "
        "laenge lengtegraad lengte lengdegrad lengdegrader længdegrad langd pituusaste pituus "
        "długosc dlugosc delka dlzka hosszusag boylam долгота μηκος 经度 経度 經度 경도",
        "latitude latitud latitudine latitudinea lat breitengrad breite breedtegraad breedte "
        "breddegrad breddegrader bredd leveysaste leveys szerokosc sirka szelesseg enlem широта "
        "πλατος 纬度 緯度 위도",
    ),
    (
        "easting east rechtswert rechts ostwert ost oost este est ita øst",
        "northing north hochwert hoch nordwert nord noord norte pohjoinen",
    ),
    ("x", "y"),
    ("e", "n"),
)
_BESIDE_A_LETTER = re.compile(
    r"(|utm|gps|geo|wgs|wgs84|etrs|etrs89|rd|gk|lv95|l93|point|pos|position|centroid|map|gis|val"
    r"|[ck]o?ord[a-z]*|wsp[a-z]*|m|\d+)+"
)
_WKT = re.compile(
    r"(SRID=\d+;)?\s*((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*[ZM]*\s*(\(|EMPTY)",
    re.IGNORECASE,
)
_TWO_DECIMALS = re.compile(r"[(\[]?\s*(-?\d{1,3}\.\d{3,})\s*[,; ]\s*(-?\d{1,3}\.\d{3,})\s*[)\]]?")
_ANGLE = re.compile(
    r"""(-?)([\d.]+)\s*[°º]?\s*(?:([\d.]+)\s*['′’]\s*)?(?:([\d.]+)\s*(?:["″”]|'')\s*)?([NSEW]?)"""
)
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


def axis_pairs(columns: list[str]) -> Iterator[tuple[str, str]]:
    """Yield the fields that are named like an x and a y, the plainest names first."""
    for x_words, y_words in _AXIS_WORDS:
        xs, ys = _remainders(columns, x_words), _remainders(columns, y_words)
        for rest in sorted(xs.keys() & ys.keys(), key=lambda rest: (len(rest), rest)):
            if xs[rest] != ys[rest]:
                yield xs[rest], ys[rest]


def _remainders(columns: list[str], words: str) -> dict[str, str]:
    """Return the fields that have one of `words`, by what is left of their names."""
    found: dict[str, str] = {}
    for column in columns:
        name = plain(column)
        parts = [plain(part) for part in re.split(r"[\W_]+", column)]
        for word in map(plain, words.split()):
            for match in re.finditer(word, name):
                rest = name[: match.start()] + name[match.end() :]
                if len(word) > 1 or word in parts or _BESIDE_A_LETTER.fullmatch(rest):
                    found.setdefault(rest, column)
    return found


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
        elif not pairs and _mostly(_TWO_DECIMALS, sample):
            # Portals and web maps put latitude first, unless the name or a JSON array says not.
            lon_first = re.search("lo?ng?.*lat|xy", plain(column)) or sample[0].startswith("[")
            both = layer.text(column).str.extract(_TWO_DECIMALS).astype(float)
            order = "longitude, latitude" if lon_first else "latitude, longitude"
            lon, lat = (both[0], both[1]) if lon_first else (both[1], both[0])
            yield f'"{column}", read as {order}', _join(lon, lat)


def _mostly(pattern: re.Pattern[str], sample: list[str]) -> bool:
    return 2 * sum(bool(pattern.match(cell)) for cell in sample) > len(sample)


def _wkt(cells: pd.Series) -> gpd.GeoSeries:
    codes = cells.str.extract(r"(?i)^SRID=(\d+);")[0].dropna().unique()
    bare = cells.str.replace(r"(?i)^SRID=\d+;", "", regex=True) if len(codes) == 1 else cells
    shapes = shapely.from_wkt(bare.to_numpy(object), on_invalid="ignore")
    crs = parse_crs(codes[0]) if len(codes) == 1 and int(codes[0]) else None
    return gpd.GeoSeries(shapes, cells.index, crs=crs)


def _points(layer: Layer, x: str, y: str) -> gpd.GeoSeries:
    east, north = _axis(layer.fields[x]), _axis(layer.fields[y])
    # Beside a northing of 4.475.611, an easting of 439.719 has thousands and no decimals.
    for column, values, other in ((x, east, north), (y, north, east)):
        small = (values.abs() < 1000) & (other.abs() >= 10_000)
        grouped = texts(layer.fields[column][small]).str.fullmatch(r"-?\d+[.,]\d{3}")
        values.loc[grouped.index[grouped.astype(bool)]] *= 1000
    return _join(east, north)


def _axis(cells: pd.Series) -> pd.Series:
    values = parse_decimals(cells)
    unread = values.isna()
    values[unread] = texts(cells[unread]).map(_angle).astype(float)
    return values


def _angle(written: str) -> float:
    """Return the degrees of `52°21'22"N` or `4.93 W`."""
    match = _ANGLE.fullmatch(written.replace(",", "."))
    try:
        if match:
            size = sum(float(match[2 + i] or 0) / 60**i for i in range(3))
            return -size if match[1] or match[5] in ("S", "W") else size
    except ValueError:
        pass
    return np.nan


def _join(x: pd.Series, y: pd.Series) -> gpd.GeoSeries:
    points = shapely.points(x.to_numpy(), y.to_numpy())
    points[~np.isfinite(x + y)] = None
    return gpd.GeoSeries(points, x.index)


def parse_crs(crs: object) -> pyproj.CRS:
    """Return the CRS that a user named."""
    try:
        parsed = pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError:
        raise InputError(f'The CRS "{crs}" is unknown. Give a code such as EPSG:25832.') from None
    if not (parsed.is_geographic or parsed.is_projected):
        raise InputError(f'The CRS "{crs}" is not one of maps. Give a code such as EPSG:25832.')
    return parsed
