"""The part of the world whose streets matter."""

import math
from dataclasses import dataclass
from typing import overload

import numpy as np

from mprp_gis.model.arrays import BoolArray, FloatArray
from mprp_gis.support.earth import KM_PER_DEGREE, beside, middle
from mprp_gis.travel.projection import in_bulk

_STEPS_PER_DEGREE = 100


@dataclass(frozen=True)
class Area:
    """A box in degrees. Across the antimeridian, its west or east lies beyond 180."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, lonlat: FloatArray, anchors: int) -> "Area":
        """Return the box of the first `anchors` points, and of the others that are no strays."""
        points = np.vstack([lonlat[:anchors], lonlat[in_bulk(lonlat)]])
        points = beside(points, middle(points)[0])
        return cls(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())

    @property
    def sides_km(self) -> tuple[float, float]:
        """The width and the height."""
        return (
            (self.east - self.west) * self._km_per_degree_east,
            (self.north - self.south) * KM_PER_DEGREE,
        )

    @property
    def _km_per_degree_east(self) -> float:
        return KM_PER_DEGREE * math.cos(math.radians((self.south + self.north) / 2))

    def widened(self, km: float) -> "Area":
        """Add a margin, up to round figures: the next plan in town then asks for the same box."""
        across, up = km / self._km_per_degree_east, km / KM_PER_DEGREE
        return Area(
            -_round_up(across - self.west),
            max(-_round_up(up - self.south), -90),
            _round_up(self.east + across),
            min(_round_up(self.north + up), 90),
        )

    @overload
    def holds(self, lon: float, lat: float) -> bool: ...
    @overload
    def holds(self, lon: FloatArray, lat: FloatArray) -> BoolArray: ...
    def holds(self, lon: float | FloatArray, lat: float | FloatArray) -> bool | BoolArray:
        """Say whether a position, or each in two arrays, lies inside."""
        between = (lon - self.west) % 360 <= self.east - self.west
        return between & (self.south <= lat) & (lat <= self.north)


def _round_up(degrees: float) -> float:
    return math.ceil(degrees * _STEPS_PER_DEGREE) / _STEPS_PER_DEGREE
