"""What the planner needs to know about getting from place to place."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pyproj import CRS

from mprp_gis.model.problem import FloatArray, IntArray

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

DEFAULT_SPEED_KMH = 30.0
DEFAULT_MAX_SNAP_M = 250.0


@dataclass(frozen=True, eq=False, repr=False)
class Travel(ABC):
    """Travel between points, in km and minutes. Place `i` of the Problem is point `kept[i]`.

    `skipped` gives the reason why each other point cannot be driven to. `coordinates` are the
    places' km on the plane `crs`, and `snap_m` their distances from the street, if there is one.
    """

    crs: CRS
    kept: IntArray
    skipped: dict[int, str]
    coordinates: FloatArray
    snap_m: FloatArray | None

    @abstractmethod
    def problem_arguments(self) -> dict[str, Any]:
        """Return the keyword arguments of Problem that describe travel."""

    @abstractmethod
    def legs(self, places: Sequence[int]) -> list[FloatArray]:
        """Return the line driven between each place and the next, as longitudes and latitudes."""

    def streets(self) -> "GeoDataFrame | None":
        """Return the streets around the places with a `major` flag, for a map's background."""
        return None
