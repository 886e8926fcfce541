"""A layer of street centrelines."""

import logging

import geopandas as gpd
import shapely

from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import rows_named
from mprp_gis.layers.positions.crs import ToDegrees
from mprp_gis.layers.positions.locating import LINES, referenced
from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)


def read_lines(source: Source, *, crs: object = None) -> gpd.GeoDataFrame:
    """Return a layer of street centrelines in WGS84. `crs` serves if the layer names none."""
    layer = read_layer(source, Reading(shape="Line"))
    geometry = referenced(layer, None, None, None, crs).force_2d()
    is_line = geometry.geom_type.isin(LINES) & ~geometry.is_empty
    if not is_line.any():
        raise InputError(f"{layer.name} holds no lines. Give a layer of street centrelines.")
    if not is_line.all():
        rows = rows_named(is_line.index[~is_line])
        logger.warning("%s, %s: not a line, so not a street.", layer.name, rows)
    fields = layer.fields.drop(columns="geometry", errors="ignore")
    in_degrees = shapely.transform(
        geometry.to_numpy(), ToDegrees(geometry.crs, layer.name), interleaved=False
    )
    lines = gpd.GeoDataFrame(fields, geometry=in_degrees, crs=WGS84)[is_line]
    return lines.set_axis(lines.index - 1)
