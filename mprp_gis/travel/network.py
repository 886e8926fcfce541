"""Streets as straight segments between vertices: the one form that every source is read into."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray


class Street(NamedTuple):
    """A truck's km/h along a line and against it, where 0 forbids that direction."""

    along: float
    against: float
    major: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    """Vertices at `lonlat`, and segments. `ends`, `speeds` and `major` have a row per segment.

    `speeds` holds km/h from the first end to the second and back, as in Street.
    """

    lonlat: FloatArray
    ends: IntArray
    speeds: FloatArray
    major: BoolArray

    def only(self, segments: BoolArray) -> "Network":
        """Return the chosen segments. Vertices keep their numbers."""
        return Network(
            self.lonlat, self.ends[segments], self.speeds[segments], self.major[segments]
        )

    def arcs(self) -> tuple[IntArray, IntArray, FloatArray]:
        """Return the tail, head and km/h of each direction in which a segment may be driven."""
        allowed = self.speeds > 0
        return self.ends[allowed], self.ends[:, ::-1][allowed], self.speeds[allowed]

    def merged(self) -> "Network":
        """Return one segment for each pair of vertices, so that a stop serves both directions."""
        proper = self.only((self.ends[:, 0] != self.ends[:, 1]) & self.speeds.any(axis=1))
        turned = proper.ends[:, :1] > proper.ends[:, 1:]
        ends, group = np.unique(np.sort(proper.ends), axis=0, return_inverse=True)
        speeds, major = np.zeros((len(ends), 2)), np.zeros(len(ends), np.bool_)
        np.maximum.at(speeds, group, np.where(turned, proper.speeds[:, ::-1], proper.speeds))
        np.logical_or.at(major, group, proper.major)
        return Network(self.lonlat, ends, speeds, major)

    def through(self, vertices: IntArray, segments: IntArray, fractions: FloatArray) -> "Network":
        """Cut segments, so that each passes through a vertex at a fraction of its length."""
        count = len(self.ends)
        owner = np.concatenate([np.arange(count), segments, np.arange(count)])
        position = np.concatenate([np.zeros(count), fractions, np.ones(count)])
        order = np.lexsort((position, owner))
        owner = owner[order]
        vertex = np.concatenate([self.ends[:, 0], vertices, self.ends[:, 1]])[order]
        piece = (owner[:-1] == owner[1:]) & (vertex[:-1] != vertex[1:])
        ends = np.column_stack([vertex[:-1], vertex[1:]])[piece]
        source = owner[:-1][piece]
        return Network(self.lonlat, ends, self.speeds[source], self.major[source])

    def lines(self, positions: FloatArray) -> np.ndarray:
        """Return a LineString per segment, given a position for each vertex."""
        return np.asarray(shapely.linestrings(positions[self.ends]))


class NetworkBuilder:
    """Collect lines into a Network. They meet where they give a vertex the same key."""

    def __init__(self) -> None:
        self.barriers: set[Hashable] = set()
        self._numbers: dict[Hashable, int] = {}
        self._lonlat: list[Sequence[float]] = []
        self._ends: list[tuple[int, int]] = []
        self._streets: list[Street] = []

    def add(self, vertices: Sequence[tuple[Hashable, Sequence[float]]], street: Street) -> None:
        """Add a line, given the key and position of each vertex. Name `barriers` beforehand."""
        for first, second in pairwise(vertices):
            self._ends.append((self._number(*first, second[0]), self._number(*second, first[0])))
            self._streets.append(street)

    def build(self) -> Network:
        """Return all that was added."""
        streets = np.array(self._streets, np.float64).reshape(-1, 3)
        lonlat = np.array(self._lonlat, np.float64).reshape(-1, 2)
        ends = np.array(self._ends, np.int64).reshape(-1, 2)
        return Network(lonlat, ends, streets[:, :2], streets[:, 2] > 0).merged()

    def _number(self, key: Hashable, position: Sequence[float], neighbour: Hashable) -> int:
        if key in self.barriers:
            # Each side of a barrier gets a vertex of its own, which makes both sides dead ends.
            key = (key, "reached from", neighbour)
        number = self._numbers.setdefault(key, len(self._numbers))
        if number == len(self._lonlat):
            self._lonlat.append(position)
        return number
