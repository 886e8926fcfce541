"""The rules of `--rules 1`, under which the plans of release 1 keep their distances.

They read fewer tags than Rules does, and must not change.
"""

import math
import re

from mprp_gis.travel.base import DEFAULT_SPEED_KMH
from mprp_gis.travel.network import Access, Street, Trait
from mprp_gis.travel.sources.osm.rules import MAJOR_KMH, STREET_KMH, Rules, is_ferry, name_of
from mprp_gis.travel.sources.osm.values import Tags, words

_ACCESS = ("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
_ONEWAY = ("oneway:hgv", "oneway:motor_vehicle", "oneway")
_WEIGHT = ("maxweight:hgv", "maxweight", "maxweightrating:hgv", "maxweightrating")
_HEIGHT = ("maxheight", "maxheight:physical")
_OPEN = {"yes", "designated", "permissive", "destination", "delivery", "customers"}
_CLOSED = {"no", "private", "permit", "agricultural", "forestry", "emergency", "military"}
_CLOSED |= {"bus", "psv"}
_SOLID = {"bollard", "block", "jersey_barrier", "bus_trap", "cycle_barrier", "planter", "stile"}
_SOLID |= {"turnstile", "kissing_gate", "fence", "wall", "debris", "log"}
_UNITS = {"mph": 1.609344, "knots": 1.852, "kg": 0.001, "lbs": 0.00045359, "st": 0.90718}
_UNITS |= {"lt": 1.01605, "cm": 0.01, "ft": 0.3048, "'": 0.3048}
_MEASURE = re.compile(r"(\d+(?:[.,]\d+)?)\s*([a-z]+|')?\s*(\d+)?")


class FirstRules(Rules):
    """Every street is open or closed, and a truck may stop on any that is open."""

    complete = False

    def street(self, tags: Tags, oneway: str | None = None, km: float = 0.0) -> Street | None:
        """Return how a way may be driven, or None if it is closed."""
        classes = words(tags.get("highway", ""))
        if (
            not classes <= STREET_KMH.keys()
            or is_ferry(tags)
            or tags.get("area") == "yes"
            or "emergency_access" in words(tags.get("service", ""))
            or self._refuses(tags)
        ):
            return None
        implied = tags.get("junction") in ("roundabout", "circular") or classes == {"motorway"}
        oneway = oneway or next((tags[key] for key in _ONEWAY if key in tags), str(int(implied)))
        usual = min((STREET_KMH[name] for name in classes), default=None)
        along, against = (
            self._kmh(tags, direction, usual) for direction in ("forward", "backward")
        )
        major = any(name.removesuffix("_link") in MAJOR_KMH for name in classes)
        return Street(
            along * (oneway not in ("-1", "reverse", "reversible")),
            against * (oneway not in ("yes", "true", "1", "reversible")),
            traits=Trait.MAJOR if major else Trait(0),
            name=name_of(tags),
        )

    def passage(self, node: Tags) -> Access:
        """Return whether a node is open or closed."""
        solid = node.get("barrier") in _SOLID and not self._access_words(node) & _OPEN
        return (
            Access.CLOSED if solid or ("barrier" in node and self._refuses(node)) else Access.OPEN
        )

    def restriction(self, relation: Tags) -> None:
        """Know of no turn restriction."""

    def _kmh(self, tags: Tags, direction: str, usual: float | None) -> float:
        keys = ("maxspeed:hgv", f"maxspeed:{direction}", "maxspeed")
        limit = next(filter(None, (_limit(tags, key) for key in keys)), usual)
        return (
            min(limit, self.speed_kmh or math.inf) if limit else self.speed_kmh or DEFAULT_SPEED_KMH
        )

    def _access_words(self, tags: Tags) -> set[str]:
        keys = _ACCESS if "hgv" in self._truck.kinds else _ACCESS[1:]
        return next((words(tags[key]) for key in keys if key in tags), set())

    def _refuses(self, tags: Tags) -> bool:
        return bool(self._access_words(tags) & _CLOSED) or any(
            size > (_limit(tags, key) or math.inf)
            for size, keys in ((self.weight_t, _WEIGHT), (self.height_m, _HEIGHT))
            if size is not None
            for key in keys
        )


def _limit(tags: Tags, key: str) -> float | None:
    figures = []
    for found in filter(None, map(_MEASURE.match, words(tags.get(key, "")))):
        number, unit, inches = found.groups()
        figure = float(number.replace(",", ".")) * _UNITS.get(unit, 1)
        figures.append(figure + (0.0254 * float(inches or 0) if unit in ("'", "ft") else 0))
    return min(filter(None, figures), default=None)
