"""What OpenStreetMap's tags mean for a truck: where it may drive, which way and how fast."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

from mprp_gis.travel.base import DEFAULT_SPEED_KMH
from mprp_gis.travel.network import Access, Street, Trait
from mprp_gis.travel.sources.osm import values
from mprp_gis.travel.sources.osm.keys import is_read
from mprp_gis.travel.sources.osm.truck import Truck
from mprp_gis.travel.sources.osm.values import MERGED, Tags

MAJOR_KMH = {"motorway": 80, "trunk": 60, "primary": 50, "secondary": 40}
_LINKED_KMH = {**MAJOR_KMH, "tertiary": 40}
# Assumed speeds where no limit is tagged.
STREET_KMH = {
    **_LINKED_KMH,
    **{f"{name}_link": min(kmh, 40) for name, kmh in _LINKED_KMH.items()},
    **dict.fromkeys(("unclassified", "residential", "road"), 30),
    "service": 15,
    "living_street": 10,
}
# These are driven only where their tags admit trucks, and any other class never.
_BY_LEAVE_KMH = {"pedestrian": 6, "track": 15}
CLASS_KMH = STREET_KMH | _BY_LEAVE_KMH
FERRIES = ("ferry", "shuttle_train")
_SLOWEST_KMH, _FASTEST_KMH, _UNPAVED_KMH, _FERRY_KMH = 3.0, 90.0, 30.0, 10.0

_DIRECTIONS = ("forward", "backward")
_ONEWAY: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("yes", "true", "1"), ("forward",)),
    **dict.fromkeys(("-1", "reverse"), ("backward",)),
    **dict.fromkeys(("no", "false", "0", "alternating"), _DIRECTIONS),
    "reversible": (),  # It changes direction by the hour, so neither can be relied on.
}
_UNPAVED = {"unpaved", "gravel", "fine_gravel", "compacted", "pebblestone", "ground", "dirt"}
_UNPAVED |= {"earth", "grass", "sand", "mud"}
_IMPASSABLE = {"impassable", "very_horrible", "horrible"}
_YARDS = {"driveway", "parking_aisle", "drive-through"}
# A barrier of any other kind stops a truck, unless its tags admit it.
_PASSABLE = {"gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "hampshire_gate"}
_PASSABLE |= {"bump_gate", "entrance", "sally_port", "arch", "height_restrictor", "cattle_grid"}
_PASSABLE |= {"toll_booth", "border_control", "checkpoint", "kerb", "no"}


@dataclass(frozen=True)
class Rules:
    """The truck's top speed, weight, height and width, each None if it is not given."""

    speed_kmh: float | None = None
    weight_t: float | None = None
    height_m: float | None = None
    width_m: float | None = None

    # Whether restrictions, levels and all the fields of a layer are read too.
    complete: ClassVar[bool] = True

    def street(self, tags: Tags, oneway: str | None = None, km: float = 0.0) -> Street | None:
        """Return how a way may be driven, or None if it is closed.

        `oneway` stands for that tag where the source gives directions by other means. `km` is the
        length of a ferry, whose speed follows from its `duration`.
        """
        tags = {key: value for key, value in tags.items() if is_read(key)}
        if _is_no_street(tags):
            return None
        tags |= {"oneway": oneway} if oneway else {}
        along, against = (self._access(tags, direction) for direction in _DIRECTIONS)
        if along == against == Access.CLOSED:
            return None
        speeds = [
            0.0 if access == Access.CLOSED else self._speed(tags, direction, km)
            for direction, access in zip(_DIRECTIONS, (along, against), strict=True)
        ]
        return Street(speeds[0], speeds[1], (along, against), _traits(tags), name_of(tags))

    def passage(self, node: Tags) -> Access:
        """Return who may pass a node. A gate counts as open unless its tags say otherwise."""
        tagged, access = self._truck.access(node), self._admitted(node, "")
        barriers = values.words(node.get("barrier", ""))
        if node.get("bollard") == "rising" and tagged is None:
            return max(access, Access.PRIVATE)
        solid = barriers - _PASSABLE or ("kerb" in barriers and node.get("kerb") == "raised")
        if solid and (tagged is None or tagged >= Access.PRIVATE):
            return Access.CLOSED
        return max(access, Access.PRIVATE) if node.get("locked") == "yes" else access

    def restriction(self, relation: Tags) -> str | None:
        """Return the turn restriction that binds the truck, such as "no_left_turn", or None."""
        truck = replace(self._truck, any_time=True)
        kind, _, only_for = relation.get("type", "").partition(":")
        exempt = values.words(relation.get("except", "").replace(",", ";"))
        # To let cars make a turn is not to let lorries.
        exempt -= {"motorcar"} if "hgv" in truck.kinds else set()
        if kind != "restriction" or only_for not in ("", *truck.kinds) or exempt & {*truck.kinds}:
            return None
        for value in truck.lookup(relation, "restriction"):
            if value.startswith(("no_", "only_")) and not value.endswith("_on_red"):
                return value
            if value == "none" and relation.get(f"restriction:{truck.kinds[0]}") == "none":
                break
        return None

    @cached_property
    def _truck(self) -> Truck:
        return Truck(self.weight_t, self.height_m, self.width_m)

    def _access(self, tags: Tags, direction: str) -> Access:
        access = self._admitted(tags, direction)
        if is_ferry(tags) or values.words(tags.get("highway", "")) & _BY_LEAVE_KMH.keys():
            # `access=yes` on a ferry or a pedestrian street is about those on foot.
            for_vehicles = {key: value for key, value in tags.items() if key != "access"}
            if self._truck.access(for_vehicles, direction) is None:
                return Access.CLOSED
            return max(access, Access.FERRY if is_ferry(tags) else Access.PRIVATE)
        is_yard = values.words(tags.get("service", "")) & _YARDS
        return max(access, Access.AVOIDED) if is_yard else access

    def _admitted(self, tags: Tags, direction: str) -> Access:
        """Return what access tags, directions and limits of size allow together."""

        def allowed(truck: Truck) -> Access:
            fits = truck.fits(tags, direction) and _may_head(truck, tags, direction)
            return (truck.access(tags, direction) or Access.OPEN) if fits else Access.CLOSED

        access = allowed(self._truck)
        if access > Access.DESTINATION:
            return min(access, max(allowed(replace(self._truck, local=True)), Access.DESTINATION))
        has_hours = any(key.endswith(":conditional") for key in tags)
        if has_hours and allowed(replace(self._truck, by_day=True)) > access:
            return max(access, Access.AVOIDED)
        return access

    def _speed(self, tags: Tags, direction: str, km: float) -> float:
        if is_ferry(tags):
            minutes = values.minutes(tags.get("duration", ""))
            return 60 * km / minutes if minutes and km else _FERRY_KMH
        limits = map(values.speed, self._truck.lookup(tags, "maxspeed", direction))
        usual = min(
            (CLASS_KMH[name] for name in values.words(tags.get("highway", ""))), default=None
        )
        kmh = next(filter(None, limits), usual) or self.speed_kmh or DEFAULT_SPEED_KMH
        if values.words(tags.get("surface", "")) & _UNPAVED:
            kmh = min(kmh, _UNPAVED_KMH)
        return min(max(kmh, _SLOWEST_KMH), self.speed_kmh or _FASTEST_KMH)


def is_ferry(tags: Tags) -> bool:
    """Say whether a way is a ferry or a car train."""
    return tags.get("route") in FERRIES and "highway" not in tags


def name_of(tags: Tags) -> str:
    """Return what a street is called. A merged edge goes by the first of its names."""
    return min((tags.get("name") or tags.get("ref", "")).split(MERGED)).strip()


def _is_no_street(tags: Tags) -> bool:
    return bool(
        not values.words(tags.get("highway", "")) <= CLASS_KMH.keys()
        or "yes" in (tags.get("area"), tags.get("impassable"))
        or "emergency_access" in values.words(tags.get("service", ""))
        or values.words(tags.get("smoothness", "")) & _IMPASSABLE
    )


def _may_head(truck: Truck, tags: Tags, direction: str) -> bool:
    """Say whether a way is open in a direction. A node has none."""
    implied = "yes" if _is_roundabout(tags) or tags.get("highway") == "motorway" else "no"
    stated = (value.lower() for value in truck.lookup(tags, "oneway"))
    return (
        not direction or direction in _ONEWAY[next(filter(_ONEWAY.__contains__, stated), implied)]
    )


def _is_underground(tags: Tags) -> bool:
    """Tell a covered street below ground. A low `layer` alone may be a dip under a bridge."""
    below = tags.get("level", "").startswith("-") or tags.get("location") == "underground"
    return below or (tags.get("layer", "").startswith("-") and values.is_set(tags.get("covered")))


def _is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def _traits(tags: Tags) -> Trait:
    classes = values.words(tags.get("highway", ""))
    marks = {
        Trait.MAJOR: any(name.removesuffix("_link") in MAJOR_KMH for name in classes),
        Trait.NO_STOPPING: classes & {"motorway", "motorway_link"}
        or any(values.is_set(tags.get(key)) for key in ("motorroad", "tunnel"))
        or _is_underground(tags)
        or is_ferry(tags),
        Trait.NO_FRONTAGE: values.is_set(tags.get("bridge"))
        or any(name.endswith("_link") for name in classes),
        Trait.ROUNDABOUT: _is_roundabout(tags),
    }
    return Trait(sum(trait for trait, marked in marks.items() if marked))
