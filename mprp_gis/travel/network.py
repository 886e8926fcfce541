"""Streets as straight segments between vertices: the one form that every source is read into."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, IntFlag, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray

Geometries = NDArray[np.object_]
Vertex = tuple[Hashable, Sequence[float]]


class Access(IntEnum):
    """Who may drive a street or pass a gate, from everyone to no one."""

    OPEN = 0
    AVOIDED = 1  # Legal, but no short cut for a truck: a driveway, say.
    DESTINATION = 2
    FERRY = 3
    PRIVATE = 4
    CLOSED = 5


class Trait(IntFlag):
    """What else matters about a street."""

    MAJOR = auto()
    NO_STOPPING = auto()  # Tunnels, motorways and ferries.
    NO_FRONTAGE = auto()  # Bridges and slip roads: what lies beside them is seldom on them.
    ROUNDABOUT = auto()


class Street(NamedTuple):
    """A truck's km/h along a line and against it, where 0 forbids that direction."""

    along: float
    against: float
    access: tuple[Access, Access] = (Access.OPEN, Access.OPEN)
    traits: Trait = Trait(0)
    name: str = ""


class Restriction(NamedTuple):
    """Vertices that may not be driven in a row. With `only`, the first two commit to the rest."""

    path: tuple[int, ...]
    only: bool


@dataclass(frozen=True, eq=False)
class Streets:
    """A table of Street. `speeds` and `access` have a column for each direction."""

    speeds: FloatArray
    access: IntArray
    traits: IntArray
    names: NDArray[np.object_]

    @classmethod
    def of(cls, streets: Sequence[Street]) -> "Streets":
        """Return the table of some streets."""
        speeds = np.array([street[:2] for street in streets], np.float64).reshape(-1, 2)
        access = np.array([street.access for street in streets], np.int64).reshape(-1, 2)
        return cls(
            speeds,
            np.where(speeds > 0, access, Access.CLOSED),
            np.array([street.traits for street in streets], np.int64),
            np.array([street.name for street in streets], object),
        )

    def __getitem__(self, rows: IntArray | BoolArray) -> "Streets":
        return Streets(self.speeds[rows], self.access[rows], self.traits[rows], self.names[rows])

    def turned(self, rows: BoolArray) -> "Streets":
        """Return the table with the directions of some rows exchanged."""
        return replace(
            self,
            speeds=np.where(rows[:, None], self.speeds[:, ::-1], self.speeds),
            access=np.where(rows[:, None], self.access[:, ::-1], self.access),
        )

    def combined(self, group: IntArray, count: int) -> "Streets":
        """Return a row for each group, which allows all that any of its members does."""
        speeds, access = np.zeros((count, 2)), np.full((count, 2), Access.CLOSED, np.int64)
        traits, names = np.zeros(count, np.int64), np.full(count, "", object)
        np.maximum.at(speeds, group, self.speeds)
        np.minimum.at(access, group, self.access)
        np.bitwise_or.at(traits, group, self.traits)
        named = self.names != ""
        names[group[named]] = self.names[named]
        return Streets(speeds, access, traits, names)

    def have(self, trait: Trait) -> BoolArray:
        """Mark the rows that have a trait, or any of several."""
        return np.asarray(self.traits & trait > 0)


@dataclass(frozen=True, eq=False)
class Network:
    """Vertices at `lonlat`, and segments. `ends` and `streets` have a row for each segment.

    `gates` are the vertices that not everyone may pass.
    """

    lonlat: FloatArray
    ends: IntArray
    streets: Streets
    gates: Mapping[int, Access] = field(default_factory=dict)
    restrictions: Sequence[Restriction] = ()

    def only(self, segments: BoolArray) -> "Network":
        """Return the chosen segments. Vertices keep their numbers."""
        return replace(self, ends=self.ends[segments], streets=self.streets[segments])

    def merged(self) -> "Network":
        """Return one segment for each pair of vertices, so that a stop serves both directions."""
        proper = self.only((self.ends[:, 0] != self.ends[:, 1]) & self.streets.speeds.any(axis=1))
        streets = proper.streets.turned(proper.ends[:, 0] > proper.ends[:, 1])
        ends, group = np.unique(np.sort(proper.ends), axis=0, return_inverse=True)
        return replace(self, ends=ends, streets=streets.combined(group, len(ends)))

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
        return replace(self, ends=ends, streets=self.streets[owner[:-1][piece]])

    def restricted_vertices(self) -> list[int]:
        """Return the vertices at which a restriction decides where a truck may go."""
        return [vertex for rule in self.restrictions for vertex in rule.path[1:-1] if vertex >= 0]

    def lines(self, positions: FloatArray) -> Geometries:
        """Return a LineString per segment, given a position for each vertex."""
        return np.asarray(shapely.linestrings(positions[self.ends]))


class NetworkBuilder:
    """Collect lines into a Network. They meet where they give a vertex the same key."""

    def __init__(self) -> None:
        self.gates: dict[Hashable, Access] = {}
        self._numbers: dict[Hashable, int] = {}
        self._lonlat: list[Sequence[float]] = []
        self._ends: list[tuple[int, int]] = []
        self._streets: list[Street] = []
        self._restrictions: list[Restriction] = []

    def add(self, vertices: Sequence[Vertex], street: Street) -> None:
        """Add a line, given the key and position of each vertex. Name `gates` beforehand."""
        for first, second in pairwise(vertices):
            self._ends.append((self._number(*first, second[0]), self._number(*second, first[0])))
            self._streets.append(street)

    def restrict(self, keys: Sequence[Hashable], *, only: bool) -> None:
        """Add a restriction, after its lines. A vertex of no open street gets the number -1."""
        neighbours = [keys[1], *keys[:-1]]
        path = (
            self._numbers.get(self._key(*pair), -1) for pair in zip(keys, neighbours, strict=True)
        )
        self._restrictions.append(Restriction(tuple(path), only))

    def build(self) -> Network:
        """Return all that was added."""
        return Network(
            np.array(self._lonlat, np.float64).reshape(-1, 2),
            np.array(self._ends, np.int64).reshape(-1, 2),
            Streets.of(self._streets),
            {self._numbers[key]: gate for key, gate in self.gates.items() if key in self._numbers},
            self._restrictions,
        ).merged()

    def _number(self, key: Hashable, position: Sequence[float], neighbour: Hashable) -> int:
        number = self._numbers.setdefault(self._key(key, neighbour), len(self._numbers))
        if number == len(self._lonlat):
            self._lonlat.append(position)
        return number

    def _key(self, key: Hashable, neighbour: Hashable) -> Hashable:
        # Each side of a barrier gets a vertex of its own, which makes both sides dead ends.
        return (key, "reached from", neighbour) if self.gates.get(key) is Access.CLOSED else key


def components(tails: IntArray, heads: IntArray, size: int, connection: str) -> IntArray:
    """Label the vertices of a graph by their "strong" or "weak" component."""
    graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    return np.asarray(connected_components(graph, connection=connection)[1], np.int64)
