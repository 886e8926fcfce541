"""The layers that every GIS format gets."""

import geopandas as gpd

from mprp_gis.exports.formats import LAYERS
from mprp_gis.rounds import Rounds

DECIMALS = 7  # Of a degree: about a centimetre.
# Stated, because an empty layer cannot show it.
GEOMETRY_TYPES = {"routes": "LineString", "stops": "Point", "skipped": "Point"}


def layers(rounds: Rounds) -> dict[str, gpd.GeoDataFrame]:
    """Return routes, stops and skipped sites by name."""
    return {name: getattr(rounds, name) for name in LAYERS}
