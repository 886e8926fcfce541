"""What OpenStreetMap's tags mean for a truck: where it may drive, which way and how fast."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from mprp_gis.travel.base import DEFAULT_SPEED_KMH
from mprp_gis.travel.network import Street

Tags = Mapping[str, str]

_MAJOR_KMH = {"motorway": 80, "trunk": 60, "primary": 50, "secondary": 40}
_LINKED_KMH = {**_MAJOR_KMH, "tertiary": 40}
# Assumed speeds where no limit is tagged. A class that is not listed is closed to trucks.
CLASS_KMH = {
    **_LINKED_KMH,
    **{f"{name}_link": min(kmh, 40) for name, kmh in _LINKED_KMH.items()},
    **dict.fromkeys(("unclassified", "residential", "road"), 30),
    "service": 15,
    "living_street": 10,
}

# In each group the most specific tag comes first.
_ACCESS = ("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
_ONEWAY = ("oneway:hgv", "oneway:motor_vehicle", "oneway")
_WEIGHT = ("maxweight:hgv", "maxweight", "maxweightrating:hgv", "maxweightrating")
_HEIGHT = ("maxheight", "maxheight:physical")
_ALONG_SPEED = ("maxspeed:hgv", "maxspeed:forward", "maxspeed")
_AGAINST_SPEED = ("maxspeed:hgv", "maxspeed:backward", "maxspeed")
NODE_TAGS = ("barrier", *_ACCESS, *_WEIGHT, *_HEIGHT)
WAY_TAGS = (
    *("highway", "area", "service", "junction", *_ACCESS, *_ONEWAY, *_WEIGHT, *_HEIGHT),
    *dict.fromkeys(_ALONG_SPEED + _AGAINST_SPEED),
)

_OPEN = {"yes", "designated", "permissive", "destination", "delivery", "customers"}
_CLOSED = {"no", "private", "permit", "agricultural", "forestry", "emergency", "military"}
_CLOSED |= {"bus", "psv"}
_SOLID_BARRIERS = {"bollard", "block", "jersey_barrier", "bus_trap", "cycle_barrier", "planter"}
_SOLID_BARRIERS |= {"stile", "turnstile", "kissing_gate", "fence", "wall", "debris", "log"}
_LIGHT_TRUCK_T = 3.5

# Factors to km/h, tonnes and metres.
_UNITS = {"mph": 1.609344, "knots": 1.852, "kg": 0.001, "lbs": 0.00045359, "st": 0.90718}
_UNITS |= {"lt": 1.01605, "cm": 0.01, "ft": 0.3048, "'": 0.3048}
_MEASURE = re.compile(r"(\d+(?:[.,]\d+)?)\s*([a-z]+|')?\s*(\d+)?")
_METRES_PER_INCH = 0.0254


@dataclass(frozen=True)
class Rules:
    """The truck's top speed, weight and height, each None if it is not given."""

    speed_kmh: float | None = None
    weight_t: float | None = None
    height_m: float | None = None

    def street(self, tags: Tags) -> Street | None:
        """Return how a way may be driven, or None if it is closed."""
        both = self.either_way(tags)
        if both is None:
            return None
        along, against = _directions(tags)
        return Street(both.along * along, both.against * against, both.major)

    def either_way(self, tags: Tags) -> Street | None:
        """Do as `street` does, for a source that gives directions by other means than tags."""
        classes = _values(tags, "highway")
        closed = (
            not classes <= CLASS_KMH.keys()
            or tags.get("area") == "yes"
            or "emergency_access" in _values(tags, "service")
            or self._access(tags) & _CLOSED
            or self._too_big(tags)
        )
        if closed:
            return None
        usual = min((CLASS_KMH[name] for name in classes), default=None)
        along, against = (
            self._speed(_first_limit(tags, keys) or usual)
            for keys in (_ALONG_SPEED, _AGAINST_SPEED)
        )
        major = any(name.removesuffix("_link") in _MAJOR_KMH for name in classes)
        return Street(along, against, major)

    def blocked_by(self, node: Tags) -> bool:
        """Say whether a node stops the truck. Gates count as open unless their tags close them."""
        if "barrier" not in node:
            return False
        access = self._access(node)
        solid = node["barrier"] in _SOLID_BARRIERS and not access & _OPEN
        return solid or bool(access & _CLOSED) or self._too_big(node)

    def _speed(self, limit: float | None) -> float:
        if limit is None:
            return self.speed_kmh or DEFAULT_SPEED_KMH
        return min(limit, self.speed_kmh or math.inf)

    def _access(self, tags: Tags) -> set[str]:
        light = self.weight_t is not None and self.weight_t <= _LIGHT_TRUCK_T
        keys = _ACCESS[1:] if light else _ACCESS
        return next((_values(tags, key) for key in keys if key in tags), set())

    def _too_big(self, tags: Tags) -> bool:
        return any(
            size > (_limit(tags, key) or math.inf)
            for size, keys in ((self.weight_t, _WEIGHT), (self.height_m, _HEIGHT))
            if size is not None
            for key in tags.keys() & keys
        )


def as_tags(attributes: Mapping[str, Any]) -> Tags:
    """Return the attributes of a graph's edge or node, or of a table's row, as OSM writes tags."""
    tags = {}
    for key in attributes.keys() & {*WAY_TAGS, *NODE_TAGS}:
        # OSMnx gives an edge that it merged from several ways a list, or the text of a list.
        text = re.sub(r"""^\[['"]?|['"]?\]$""", "", str(attributes[key]))
        if text not in ("", "None", "nan", "<NA>"):
            tags[key] = re.sub(r"""['"]?, ['"]?""", ";", text).replace("\\'", "'")
    return tags


def _directions(tags: Tags) -> tuple[bool, bool]:
    implied = (
        tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
    )
    oneway = next((tags[key] for key in _ONEWAY if key in tags), "yes" if implied else "no")
    # A reversible road changes direction by the hour, so neither can be relied on.
    return (
        oneway not in ("-1", "reverse", "reversible"),
        oneway not in ("yes", "true", "1", "reversible"),
    )


def _values(tags: Tags, key: str) -> set[str]:
    return {value.strip() for value in tags[key].split(";")} if key in tags else set()


def _first_limit(tags: Tags, keys: tuple[str, ...]) -> float | None:
    return next(filter(None, (_limit(tags, key) for key in keys if key in tags)), None)


def _limit(tags: Tags, key: str) -> float | None:
    """Return a tag's lowest figure in km/h, tonnes or metres. Words such as "none" give None."""
    figures = []
    for value in _values(tags, key):
        if found := _MEASURE.match(value.lower()):
            number, unit, inches = found.groups()
            figure = float(number.replace(",", ".")) * _UNITS.get(unit, 1)
            figures.append(figure + _METRES_PER_INCH * int(inches or 0) * (unit in ("'", "ft")))
    return min(filter(None, figures), default=None)
