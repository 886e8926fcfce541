"""The streets around a plan, for its maps."""

import numpy as np
import shapely
from geopandas import GeoDataFrame

from mprp_gis.support.earth import WGS84
from mprp_gis.travel.area import Area
from mprp_gis.travel.arrays import ranges
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.network import Trait


def streets_in(blocks: Blocks, area: Area) -> GeoDataFrame:
    """Return the streets that touch an area, joined as far as `major` and `name` stay the same."""
    inside = np.flatnonzero(np.logical_or.reduceat(area.holds(*blocks.lonlat.T), blocks.first[:-1]))
    owner, rows = ranges(blocks.first[inside], np.diff(blocks.first)[inside])
    lines = shapely.linestrings(blocks.lonlat[rows], indices=owner)
    fields = {
        "major": blocks.streets.have(Trait.MAJOR)[inside],
        "name": blocks.streets.names[inside],
    }
    pieces = GeoDataFrame(fields, geometry=lines, crs=WGS84)
    group = pieces.groupby(list(fields)).ngroup().to_numpy()
    order = np.argsort(group, kind="stable")
    joined = shapely.line_merge(shapely.multilinestrings(lines[order], indices=group[order]))
    named = pieces.iloc[np.unique(group, return_index=True)[1]]
    return named.set_geometry(joined, crs=WGS84).explode(ignore_index=True)
