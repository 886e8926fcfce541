"""An OpenStreetMap file as a layer: its `streets`, or its tagged `points`."""

import logging
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import geopandas as gpd
import pandas as pd
import shapely

from mprp_gis.layers import limits
from mprp_gis.layers.formats.reading import Reading, pick
from mprp_gis.layers.layer import Layer, numbered
from mprp_gis.layers.names import shortened
from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError

if TYPE_CHECKING:
    import osmium

logger = logging.getLogger(__name__)

_Row = tuple[dict[str, str], shapely.Geometry]

_STREETS = """motorway trunk primary secondary tertiary unclassified residential living_street
    service road"""
# A shop or a house may be mapped as an outline, and is a site all the same.
_OF_A_SITE = ("amenity", "shop", "addr:housenumber")


def read_osm(path: Path, name: str, reading: Reading) -> Layer:
    """Read one of the two layers, with a field for each tag and `osm_id`."""
    import osmium

    usual = "points" if reading.shape == "Point" else "streets"
    title = pick(name, ["points", "streets"], [usual], reading)
    # From memory, since libosmium cannot open every path on Windows.
    content = path.read_bytes()
    buffer = osmium.io.FileBuffer(content, "pbf" if b"OSMHeader" in content[:32] else "osm")
    objects = osmium.FileProcessor(buffer, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    wanted = (
        osmium.filter.KeyFilter("highway") if title == "streets" else osmium.filter.EmptyTagFilter()
    )
    rows = []
    try:
        for row in (_streets if title == "streets" else _points)(objects.with_filter(wanted)):
            rows.append(row)
            limits.check_shape(name, len(rows), 1)
    except (RuntimeError, UnicodeDecodeError, osmium.InvalidLocationError) as error:
        raise InputError(
            f"{name} cannot be read: {shortened(str(error))}. It may be cut off. Fetch it again."
        ) from None
    fields = _fields([tags for tags, _ in rows], name)
    geometry = gpd.GeoSeries([shape for _, shape in rows], fields.index, crs=WGS84)
    return Layer(name=name, fields=fields, geometry=geometry, sparse=True)


def _streets(objects: "osmium.FileProcessor") -> Iterator[_Row]:
    for way in objects:
        kind = way.tags["highway"].removesuffix("_link")
        if way.is_way() and kind in _STREETS.split() and way.tags.get("area") != "yes":
            lines = _located(way)
            if lines:
                shape = lines[0] if len(lines) == 1 else shapely.MultiLineString(lines)
                yield {"osm_id": f"way/{way.id}", **dict(way.tags)}, shape


def _points(objects: "osmium.FileProcessor") -> Iterator[_Row]:
    for item in objects:
        if item.is_node() and item.location.valid():
            yield (
                {"osm_id": f"node/{item.id}", **dict(item.tags)},
                shapely.Point(item.lon, item.lat),
            )
        elif (
            item.is_way()
            and any(key in item.tags for key in _OF_A_SITE)
            and (lines := _located(item))
        ):
            yield {"osm_id": f"way/{item.id}", **dict(item.tags)}, lines[0].centroid


def _located(way: "osmium.osm.Way") -> list[shapely.LineString]:
    """Return the stretches of a way that an extract's edge has left."""
    runs = groupby(way.nodes, lambda node: node.location.valid())
    stretches = ([(node.lon, node.lat) for node in run] for is_located, run in runs if is_located)
    return [shapely.LineString(points) for points in stretches if len(points) > 1]


def _fields(rows: list[dict[str, str]], name: str) -> pd.DataFrame:
    counts = Counter(key for tags in rows for key in tags)
    keys = [key for key, _ in counts.most_common(limits.MAX_CELLS // max(len(rows), 1))]
    if len(keys) < len(counts):
        logger.warning("%s: only its %d commonest tags are read.", name, len(keys))
    return pd.DataFrame(
        {key: [tags.get(key) for tags in rows] for key in keys}, numbered(len(rows)), dtype=object
    )
