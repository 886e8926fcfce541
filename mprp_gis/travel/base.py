"""What the planner needs to know about getting from place to place."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, Self, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyproj import CRS

from mprp_gis.model.arrays import FloatArray, IntArray

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

    from mprp_gis.model.paths import Paths

DEFAULT_SPEED_KMH = 30.0
DEFAULT_MAX_SNAP_M = 250.0
U_TURNS = ("dead-ends", "junctions", "anywhere")
SIDES = ("any", "right", "left")


class Driving(NamedTuple):
    """How trucks turn and where they stop, as the options of the same names say."""

    u_turns: str
    side: str
    turn_seconds: float
    max_snap_m: float


class Manoeuvre(NamedTuple):
    """Something that a driver does, `metres` into a leg, to enter `street`.

    `turn` is "depart", "straight", "left" or "right" (perhaps after "slight" or "sharp"), "u-turn",
    "ferry" or "roundabout". `exit` counts a roundabout's exits from 1, and is 0 otherwise.
    """

    turn: str
    street: str
    metres: float
    lon: float
    lat: float
    exit: int = 0


class TravelArguments(TypedDict, total=False):
    """The keyword arguments of Problem that describe travel."""

    coordinates: FloatArray
    speed: float
    distances: "FloatArray | Paths"
    durations: FloatArray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Travel(ABC):
    """Travel between points, in km and minutes. Place `i` of the Problem is point `kept[i]`.

    A point that can be served in several ways has a place for each. `skipped` gives the reason why
    a point has none. `coordinates` are the places' km on the plane `crs`. On roads, each place has
    its distance from the street, that street's name, and the side of the truck on which it lies,
    which is "" where it depends on where the truck comes from.
    """

    crs: CRS
    kept: IntArray
    skipped: dict[int, str]
    coordinates: FloatArray
    snap_m: FloatArray | None = None
    street: NDArray[np.object_] | None = None
    side: NDArray[np.object_] | None = None

    @abstractmethod
    def problem_arguments(self) -> TravelArguments:
        """Return the keyword arguments of Problem that describe travel."""

    @abstractmethod
    def legs(self, places: Sequence[int]) -> list[FloatArray]:
        """Return the line driven between each place and the next, as longitudes and latitudes."""

    def taking(self, places: ArrayLike) -> Self:
        """Return the travel between some of the places, which may repeat."""
        chosen = np.asarray(places, np.int64)
        return replace(
            self,
            kept=self.kept[chosen],
            coordinates=self.coordinates[chosen],
            snap_m=None if self.snap_m is None else self.snap_m[chosen],
            street=None if self.street is None else self.street[chosen],
            side=None if self.side is None else self.side[chosen],
        )

    def stretch(self, places: Sequence[int]) -> list[FloatArray]:
        """Return the line that is served at each place, or none where sites are points."""
        return []

    def sides(self, places: Sequence[int]) -> list[str]:
        """Return the side on which each place but the first lies as the truck arrives."""
        return [""] * (len(places) - 1)

    def manoeuvres(self, places: Sequence[int]) -> list[tuple[Manoeuvre, ...]]:
        """Return what the driver does between each place and the next."""
        return [()] * (len(places) - 1)

    def streets(self) -> "GeoDataFrame | None":
        """Return the streets around the places, with `major` and `name`, for a map's background."""
        return None
