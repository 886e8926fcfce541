"""The layers that every GIS format gets."""

import geopandas as gpd

from mprp_gis.exports.gis.legs import stretches_table
from mprp_gis.exports.itinerary import is_door_to_door
from mprp_gis.rounds import Rounds

DECIMALS = 7  # Of a degree: about a centimetre.
# Stated, because an empty layer cannot show it.
GEOMETRY_TYPES = {
    **dict.fromkeys(("routes", "legs", "stretches"), "LineString"),
    **dict.fromkeys(("stops", "skipped", "places"), "Point"),
}


def layers(rounds: Rounds) -> dict[str, gpd.GeoDataFrame]:
    """Return routes, stops, skipped sites and, door to door, the served stretches, by name."""
    always = {"routes": rounds.routes, "stops": rounds.stops, "skipped": rounds.skipped}
    return {**always, "stretches": stretches_table(rounds)} if is_door_to_door(rounds) else always
