"""Travel as the crow flies. It keeps only coordinates, so it grows linearly with the places."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mprp_gis.model.arrays import FloatArray
from mprp_gis.travel.base import Travel, TravelArguments
from mprp_gis.travel.projection import Plane


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StraightLines(Travel):
    """Straight lines at one speed."""

    lonlat: FloatArray
    speed_kmh: float

    def problem_arguments(self) -> TravelArguments:
        """Return the coordinates, and the speed in km a minute."""
        return {"coordinates": self.coordinates, "speed": self.speed_kmh / 60}

    def legs(self, places: Sequence[int]) -> list[FloatArray]:
        """Return the two ends of each leg."""
        return [self.lonlat[self.kept[list(ends)]] for ends in pairwise(places)]


def on_straight_lines(lonlat: FloatArray, speed_kmh: float) -> StraightLines:
    """Join every point to every other."""
    plane = Plane(lonlat)
    return StraightLines(
        crs=plane.crs,
        kept=np.arange(len(lonlat)),
        skipped={},
        coordinates=plane.metres(lonlat) / 1000,
        lonlat=lonlat,
        speed_kmh=speed_kmh,
    )
