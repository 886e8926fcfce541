"""Read street centrelines, which meet where they share a vertex or one ends on another."""

import logging
from typing import Any

import numpy as np
import shapely

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError
from mprp_gis.travel.base import DEFAULT_SPEED_KMH
from mprp_gis.travel.network import Network, Street
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.snapping import components
from mprp_gis.travel.sources.oneway import directions
from mprp_gis.travel.sources.tags import CLASS_KMH, WAY_TAGS, Rules, Tags, as_tags

logger = logging.getLogger(__name__)

# Digitised lines often miss each other by a hair.
_GAP_M = 0.5
_LINE_TYPES = (shapely.GeometryType.LINESTRING, shapely.GeometryType.LINEARRING)


def read_centrelines(layer: Any, plane: Plane, rules: Rules, oneway: str | None) -> Network:
    """Return the streets of a GeoDataFrame or GeoSeries of lines."""
    layer = layer if hasattr(layer, "columns") else layer.to_frame("geometry")
    parts, rows = _lines(layer)
    streets = _streets(layer, rules, oneway)[rows]
    is_open = streets[:, :2].any(axis=1)
    streets = streets[is_open]
    positions, part = shapely.get_coordinates(parts[is_open], return_index=True)
    lonlat, vertex = np.unique(positions, axis=0, return_inverse=True)
    xy = plane.metres(lonlat)

    continues = part[:-1] == part[1:]
    at_end = (np.diff(part, prepend=-1) != 0) | (np.diff(part, append=-1) != 0)
    vertex = _close_gaps(xy, np.unique(vertex[at_end]))[vertex]
    ends = np.column_stack([vertex[:-1], vertex[1:]])[continues]
    streets = streets[part[:-1][continues]]
    network = Network(lonlat, ends, streets[:, :2], streets[:, 2] > 0).merged()
    return _join_loose_ends(network, xy).merged()


def _lines(layer: Any) -> tuple[np.ndarray, IntArray]:
    """Return the layer's single lines in degrees, and the row of each."""
    geometry = layer.geometry if layer.crs is None else layer.geometry.to_crs(WGS84)
    parts, rows = shapely.get_parts(geometry.to_numpy(), return_index=True)
    is_line = np.isin(shapely.get_type_id(parts), _LINE_TYPES) & ~shapely.is_empty(parts)
    parts, rows = parts[is_line], rows[is_line]
    if not len(parts):
        raise InputError("The layer of --roads holds no lines. Give one of street centrelines.")
    if not (np.abs(shapely.get_coordinates(parts)) <= (180, 90)).all():
        raise InputError("The layer of --roads has no CRS, or a wrong one. Save it with its CRS.")
    if unused := len(layer) - len(np.unique(rows)):
        logger.warning("Rows of --roads that hold no line are left out: %d.", unused)
    return parts, rows


def _streets(layer: Any, rules: Rules, oneway: str | None) -> FloatArray:
    """Return a Street for each row, as an array. Layers made from OSM keep their tags' meaning."""
    fields = layer.rename(columns={"fclass": "highway"} if "highway" not in layer else {})
    if "highway" in fields and fields["highway"].astype(str).isin(list(CLASS_KMH)).any():
        logger.info("The streets' classes and limits are read as OpenStreetMap's tags.")
        rows = [as_tags(row) for row in fields.filter(WAY_TAGS).to_dict("records")]
        if oneway is None and any("oneway" in row for row in rows):
            oneway = "oneway"
        streets = np.array([_tagged_street(row, rules, oneway) for row in rows], np.float64)
    else:
        if rules.weight_t or rules.height_m:
            logger.warning("The truck's weight and height are ignored: --roads has no OSM limits.")
        speed = rules.speed_kmh or DEFAULT_SPEED_KMH
        streets = np.tile(np.array(Street(speed, speed), np.float64), (len(layer), 1))
    streets[:, :2] *= directions(layer, oneway)
    return streets


def _tagged_street(tags: Tags, rules: Rules, oneway: str | None) -> Street:
    """Read a row's tags. A roundabout is one-way unless some field gives its direction."""
    implied = oneway in (None, "oneway") and "oneway" not in tags
    return (rules.street(tags) if implied else rules.either_way(tags)) or Street(0, 0)


def _close_gaps(xy: FloatArray, line_ends: IntArray) -> IntArray:
    """Return the vertex that stands for each: one for all ends of lines that nearly coincide."""
    points = shapely.points(xy[line_ends])
    first, second = line_ends[shapely.STRtree(points).query(points, "dwithin", _GAP_M)]
    groups = components(first, second, len(xy), "weak")
    return np.unique(groups, return_index=True)[1][groups]


def _join_loose_ends(network: Network, xy: FloatArray) -> Network:
    """Lead each street through the dead ends of other streets that touch it."""
    loose = np.flatnonzero(np.bincount(network.ends.ravel()) == 1)
    points, lines = shapely.points(xy[loose]), network.lines(xy)
    point, segment = shapely.STRtree(lines).query(points, "dwithin", _GAP_M)
    # A densely drawn line passes near its own end, with the segments just before its last.
    neighbour = np.zeros(len(xy), np.int64)
    neighbour[network.ends] = network.ends[:, ::-1]
    other = (network.ends[segment] != neighbour[loose[point], None]).all(axis=1)
    point, segment = point[other], segment[other]
    nearest_first = np.argsort(shapely.distance(points[point], lines[segment]), kind="stable")
    chosen = nearest_first[np.unique(point[nearest_first], return_index=True)[1]]
    point, segment = point[chosen], segment[chosen]
    fractions = shapely.line_locate_point(lines[segment], points[point], normalized=True)
    return network.through(loose[point], segment, fractions)
