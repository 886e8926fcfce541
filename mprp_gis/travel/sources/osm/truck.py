"""Look up the tags that apply to one truck, going one way.

OpenStreetMap's order is: the more specific vehicle first, then the direction, then the condition.
"""

import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from mprp_gis.travel.network import Access
from mprp_gis.travel.sources.osm import values
from mprp_gis.travel.sources.osm.keys import HEAVY, HEIGHT, LIGHT, WEIGHT, WIDTH
from mprp_gis.travel.sources.osm.values import MERGED, Tags

_LIGHT_TRUCK_T = 3.5
_PURPOSES = ("destination", "delivery")
_ACCESS = {
    **dict.fromkeys(("yes", "designated", "permissive", "official", "public"), Access.OPEN),
    **dict.fromkeys(("unsuitable", "discouraged"), Access.AVOIDED),
    **dict.fromkeys((*_PURPOSES, "customers", "local", "service"), Access.DESTINATION),
    **dict.fromkeys(("private", "permit", "residents", "restricted"), Access.PRIVATE),
    **dict.fromkeys(("employees", "staff", "students", "members", "disabled"), Access.PRIVATE),
    **dict.fromkeys(("no", "agricultural", "forestry", "emergency", "military"), Access.CLOSED),
    **dict.fromkeys(("bus", "psv", "taxi"), Access.CLOSED),
}
_COMPARISON = re.compile(r"(?:max)?(weight|height|width)(?:rating)?\s*(<=|>=|<|>|=)(.*)")
_OPERATORS = {"<": operator.lt, "<=": operator.le, "=": operator.eq}
_OPERATORS |= {">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Truck:
    """A truck's weight, height and width, each None if it is not given.

    It is `local` if it has business on the street. Conditions of time hold for it only `by_day`,
    if they name some part of a working day, or all of them with `any_time`.
    """

    weight_t: float | None
    height_m: float | None
    width_m: float | None
    local: bool = False
    by_day: bool = False
    any_time: bool = False

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of vehicle that it is, the most specific first."""
        return LIGHT if self.weight_t is not None and self.weight_t <= _LIGHT_TRUCK_T else HEAVY

    def lookup(self, tags: Tags, key: str, direction: str = "") -> Iterator[str]:
        """Yield the values that apply of a key and its qualified forms, the most specific first."""
        for name in _forms(key, self.kinds, direction, self.local):
            if name not in tags:
                continue
            if not name.endswith(":conditional"):
                yield tags[name]
                continue
            for value, terms in reversed(list(values.conditionals(tags[name]))):
                if all(map(self._holds, terms)):
                    yield value

    def access(self, tags: Tags, direction: str = "") -> Access | None:
        """Return what the access tags allow, or None if they say nothing."""
        for value in self.lookup(tags, "access", direction):
            # Any item of a list admits; every way of a merged edge must.
            ways = (values.words(part) & _ACCESS.keys() for part in value.split(MERGED))
            if known := [min(_ACCESS[word] for word in way) for way in ways if way]:
                return max(known)
        return None

    def fits(self, tags: Tags, direction: str = "") -> bool:
        """Say whether the truck is within every limit of size."""
        sizes = ((self.weight_t, WEIGHT), (self.height_m, HEIGHT), (self.width_m, WIDTH))
        return all(
            size <= (self._limit(tags, key, direction) or size)
            for size, keys in sizes
            if size is not None
            for key in keys
        )

    def _limit(self, tags: Tags, key: str, direction: str) -> float | None:
        for value in self.lookup(tags, key, direction):
            if (figure := values.measure(value)) or value.strip() in ("none", "no"):
                return figure
        return None

    def _holds(self, term: str) -> bool:
        if found := _COMPARISON.fullmatch(term):
            sizes = {"weight": self.weight_t, "height": self.height_m, "width": self.width_m}
            size, figure = sizes[found[1]], values.measure(found[3])
            return bool(size and figure and _OPERATORS[found[2]](size, figure))
        if not values.words(term.replace(",", ";")).isdisjoint(_PURPOSES):
            return self.local
        return self.any_time or (self.by_day and values.in_daytime(term))


@cache
def _forms(key: str, kinds: tuple[str, ...], direction: str, local: bool) -> list[str]:
    """Return the spellings of a key, such as `maxweight:hgv:forward:conditional`, in order."""
    stems = [f"{key}:{purpose}" for purpose in _PURPOSES] if local and key != "access" else []
    for kind in kinds:
        stems += [kind, f"access:{kind}"] if key == "access" else [f"{key}:{kind}"]
    directions = [f":{direction}", ""] if direction else [""]
    return [
        f"{stem}{towards}{condition}"
        for stem in [*stems, key]
        for towards in directions
        for condition in (":conditional", "")
    ]
