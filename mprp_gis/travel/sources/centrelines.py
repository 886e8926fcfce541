"""Read street centrelines, which meet where they share a vertex or one ends on another."""

import logging
from dataclasses import replace

import numpy as np
import shapely
from geopandas import GeoDataFrame, GeoSeries

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError
from mprp_gis.travel.arrays import first_by
from mprp_gis.travel.network import Geometries, Network, Trait, components
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.sources.fields import streets_of
from mprp_gis.travel.sources.levels import Levels, overpasses_apart
from mprp_gis.travel.sources.osm.rules import Rules

logger = logging.getLogger(__name__)

# Digitised lines often miss each other by a hair.
_GAP_M = 0.5
_LINE_TYPES = (shapely.GeometryType.LINESTRING, shapely.GeometryType.LINEARRING)


def read_centrelines(
    layer: GeoDataFrame | GeoSeries, plane: Plane, rules: Rules, oneway: str | None
) -> Network:
    """Return the streets of a layer of lines."""
    layer = layer if hasattr(layer, "columns") else layer.to_frame("geometry")
    layer = layer if layer.crs is None else layer.to_crs(WGS84)
    parts, rows = _lines(layer)
    levels = Levels.of(layer) if rules.complete else Levels(np.zeros((len(layer), 2)))
    streets = streets_of(layer, rules, oneway)
    streets = replace(streets, traits=streets.traits | levels.off_ground * Trait.NO_FRONTAGE)
    is_open = streets.speeds[rows].any(axis=1)
    positions, part = shapely.get_coordinates(parts[is_open], return_index=True)
    lonlat, vertex = np.unique(positions, axis=0, return_inverse=True)
    xy = plane.metres(lonlat)

    continues = part[:-1] == part[1:]
    at_end = (np.diff(part, prepend=-1) != 0) | (np.diff(part, append=-1) != 0)
    vertex = _close_gaps(xy, np.unique(vertex[at_end]))[vertex]
    ends = np.column_stack([vertex[:-1], vertex[1:]])[continues]
    row = rows[is_open][part[:-1][continues]]

    level = _levels_of_segments(levels.ends, row)
    apart = level if levels.by_end else overpasses_apart(ends, level[:, 0], xy)
    keys, ends = np.unique(
        np.column_stack([ends.ravel(), apart.ravel()]), axis=0, return_inverse=True
    )
    place, ends = keys[:, 0].astype(np.int64), ends.reshape(-1, 2)
    height = np.zeros(len(keys))
    height[ends] = level
    network = Network(lonlat[place], ends, streets[row]).merged()
    return _join_loose_ends(network, xy[place], height, levels.by_end).merged()


def _lines(layer: GeoDataFrame) -> tuple[Geometries, IntArray]:
    """Return the layer's single lines, and the row of each."""
    parts, rows = shapely.get_parts(layer.geometry.to_numpy(), return_index=True)
    is_line = np.isin(shapely.get_type_id(parts), _LINE_TYPES) & ~shapely.is_empty(parts)
    parts, rows = parts[is_line], rows[is_line]
    if not len(parts):
        raise InputError("The layer of --roads holds no lines. Give one of street centrelines.")
    if not (np.abs(shapely.get_coordinates(parts)) <= (180, 90)).all():
        raise InputError("The layer of --roads has no CRS, or a wrong one. Save it with its CRS.")
    if unused := len(layer) - len(np.unique(rows)):
        logger.warning("Rows of --roads that hold no line are left out: %d.", unused)
    return parts, rows


def _levels_of_segments(of_rows: FloatArray, row: IntArray) -> FloatArray:
    """Return the level at both ends of each segment. Within a ramp, it is the higher end's."""
    level = np.repeat(of_rows.max(axis=1)[row, None], 2, axis=1)
    for end, outermost in enumerate((np.diff(row, prepend=-1) != 0, np.diff(row, append=-1) != 0)):
        level[outermost, end] = of_rows[row[outermost], end]
    return level


def _close_gaps(xy: FloatArray, line_ends: IntArray) -> IntArray:
    """Return the vertex that stands for each: one for all ends of lines that nearly coincide."""
    points = shapely.points(xy[line_ends])
    first, second = line_ends[shapely.STRtree(points).query(points, "dwithin", _GAP_M)]
    groups = components(first, second, len(xy), "weak")
    return np.unique(groups, return_index=True)[1][groups]


def _join_loose_ends(network: Network, xy: FloatArray, level: FloatArray, by_end: bool) -> Network:
    """Lead each street through the dead ends of other streets that touch it at its level."""
    loose = np.flatnonzero(np.bincount(network.ends.ravel()) == 1)
    points, lines = shapely.points(xy[loose]), network.lines(xy)
    point, segment = shapely.STRtree(lines).query(points, "dwithin", _GAP_M)
    # A densely drawn line passes near its own end, with the segments just before its last.
    neighbour = np.zeros(len(xy), np.int64)
    neighbour[network.ends] = network.ends[:, ::-1]
    joins = (network.ends[segment] != neighbour[loose[point], None]).all(axis=1)
    own, theirs = level[loose[point], None], level[network.ends[segment]]
    if by_end:
        at_vertex = np.hypot(*(xy[network.ends[segment]] - xy[loose[point], None]).T).T <= _GAP_M
        joins &= (own == theirs).any(axis=1) & ~(at_vertex & (own != theirs)).any(axis=1)
    else:
        joins &= (own == theirs).any(axis=1) | (theirs == 0).all(axis=1)
    point, segment = point[joins], segment[joins]
    nearest = first_by(point, shapely.distance(points[point], lines[segment]))
    point, segment = point[nearest], segment[nearest]
    fractions = shapely.line_locate_point(lines[segment], points[point], normalized=True)
    return network.through(loose[point], segment, fractions)
