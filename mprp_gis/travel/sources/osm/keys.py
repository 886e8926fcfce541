"""The keys that routing reads, and their values as graphs and tables hold them."""

import re
from collections.abc import Mapping

from mprp_gis.travel.sources.osm.values import MERGED, Tags

# The kinds of vehicle that a truck is, the most specific first.
HEAVY = ("hgv", "motorcar", "motor_vehicle", "vehicle")
LIGHT = ("goods", "motorcar", "motor_vehicle", "vehicle")
WEIGHT = ("maxweight", "maxweightrating", "maxgcweight")
HEIGHT = ("maxheight", "maxheight:physical")
WIDTH = ("maxwidth", "maxwidth:physical", "width")

# Keys that may go on with a vehicle, a direction or "conditional".
QUALIFIED = (*HEAVY, "goods", "access", "oneway", "maxspeed", *WEIGHT, "maxheight", "maxwidth")
PLAIN = (
    *("highway", "route", "duration", "area", "service", "junction", "motorroad", "name", "ref"),
    *("tunnel", "bridge", "location", "level", "surface", "smoothness", "impassable", "width"),
    *("covered", "layer", "barrier", "locked", "kerb", "bollard"),
)
# A node with none of these is in no truck's way.
NODE_KEYS = frozenset(
    key + vehicle + condition
    for key in ("barrier", "locked", "access", "goods", *HEAVY, *WEIGHT, *HEIGHT, *WIDTH[:2])
    for vehicle in ("", ":hgv", ":motor_vehicle")
    for condition in ("", ":conditional")
)


def is_read(key: str) -> bool:
    """Say whether a key of a way or a node can matter."""
    return key in PLAIN or key.partition(":")[0] in QUALIFIED


def as_tags(attributes: Mapping[str, object]) -> Tags:
    """Return the attributes of a graph's edge or node, or of a table's row, as OSM writes tags."""
    tags = {}
    for key, value in attributes.items():
        text = str(value)
        if is_read(str(key)) and text not in ("", "None", "nan", "<NA>"):
            # OSMnx gives an edge that it merged from several ways a list, or the text of a list.
            if text.startswith("[") and text.endswith("]"):
                items = re.sub(r"""^\[['"]?|['"]?\]$""", "", text)
                text = re.sub(r"""['"]?, ['"]?""", MERGED, items).replace("\\'", "'")
            tags[key] = text
    return tags
