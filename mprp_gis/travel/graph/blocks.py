"""Join segments into blocks: stretches of one kind of street, from one junction to the next.

Block `b` has two directed streets: `2 * b` along its line and `2 * b + 1` against it.
"""

from functools import cached_property

import numpy as np
import shapely

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.travel.arrays import matches, ranges
from mprp_gis.travel.network import Geometries, Network
from mprp_gis.travel.projection import Plane, ground_metres

# The direction of a street at a junction is taken over this length, past any kink in its drawing.
_BEARING_M = 12.0
# All blocks are laid end to end on one scale, this far apart, so that one interpolation serves all.
_GAP_M = 1.0


class Blocks:
    """The vertices of block `b` are `vertices[first[b] : first[b + 1]]`.

    `tail` and `head` give the vertices at which each directed street begins and ends.
    """

    def __init__(self, network: Network, plane: Plane, breaks: IntArray) -> None:
        """Make blocks that also end at gates, at restricted turns and at the vertices `breaks`."""
        arcs, starts = _walk(network, breaks)
        tails, heads = network.ends.ravel()[arcs], network.ends.ravel()[arcs ^ 1]
        self.plane = plane
        self.streets = network.streets[arcs[starts] // 2].turned(arcs[starts] % 2 == 1)
        self.vertices = np.insert(heads, starts, tails[starts])
        self.first = np.append(starts + np.arange(len(starts)), len(self.vertices))
        self.lonlat = network.lonlat[self.vertices]
        self.xy = plane.metres(self.lonlat)
        self.tail = self.vertices[np.column_stack([self.first[:-1], self.first[1:] - 1]).ravel()]
        self.head = self.tail[np.arange(len(self.tail)) ^ 1]
        self._ground = self._scale(ground_metres(self.lonlat[:-1], self.lonlat[1:]))
        self._flat = self._scale(np.hypot(*np.diff(self.xy, axis=0).T))
        self.metres = self._ground[self.first[1:] - 1] - self._ground[self.first[:-1]]

    def __len__(self) -> int:
        return len(self.metres)

    def _scale(self, steps: FloatArray) -> FloatArray:
        steps[self.first[1:-1] - 1] = _GAP_M
        return np.append(0, np.cumsum(np.maximum(steps, 1e-6)))

    @cached_property
    def lines(self) -> Geometries:
        """Each block as a line on the plane."""
        owner = np.repeat(np.arange(len(self)), np.diff(self.first))
        return np.asarray(shapely.linestrings(self.xy, indices=owner))

    def vertices_of(self, blocks: IntArray) -> IntArray:
        """Return the vertices of some blocks."""
        return self.vertices[ranges(self.first[blocks], np.diff(self.first)[blocks])[1]]

    def locate(self, blocks: IntArray, points: Geometries) -> FloatArray:
        """Return how many metres along each block its point's foot lies."""
        start = self.first[blocks]
        flat = self._flat[start] + shapely.line_locate_point(self.lines[blocks], points)
        along = np.interp(flat, self._flat, self._ground) - self._ground[start]
        return np.asarray(np.clip(along, 0, self.metres[blocks]))

    def position(self, blocks: IntArray, metres: FloatArray) -> FloatArray:
        """Return x and y so many metres along each block."""
        at = self._ground[self.first[blocks]] + np.clip(metres, 0, self.metres[blocks])
        return np.column_stack([np.interp(at, self._ground, axis) for axis in self.xy.T])

    def heading(self, blocks: IntArray, metres: FloatArray) -> FloatArray:
        """Return each block's direction so many metres along it, as a unit vector."""
        ahead = self.position(blocks, metres + 0.5) - self.position(blocks, metres - 0.5)
        return np.asarray(ahead / np.maximum(np.hypot(*ahead.T), 1e-9)[:, None])

    def along(self, streets: IntArray, shares: FloatArray) -> FloatArray:
        """Turn shares of directed streets into metres along their blocks."""
        return np.asarray(np.where(streets % 2, 1 - shares, shares) * self.metres[streets // 2])

    def degrees(self, streets: IntArray, shares: FloatArray) -> FloatArray:
        """Return the longitude and latitude at shares of directed streets."""
        return self.plane.degrees(self.position(streets // 2, self.along(streets, shares)))

    def line(self, street: int, start: float = 0.0, end: float = 1.0) -> FloatArray:
        """Return the vertices of a directed street from one share up to another, in degrees."""
        block, against = divmod(street, 2)
        span = slice(self.first[block], self.first[block + 1])
        lonlat: FloatArray = self.lonlat[span]
        if start > 0 or end < 1:
            shares = (self._ground[span] - self._ground[span.start]) / self.metres[block]
            shares = 1 - shares if against else shares
            lonlat = lonlat[(start <= shares) & (shares <= end)]
        return lonlat[::-1] if against else lonlat

    def turn_angle(self, before: IntArray, after: IntArray) -> FloatArray:
        """Return the degrees turned from directed streets into others; to the left is positive."""
        return np.asarray((self._bearings[after] - self._bearings[before ^ 1]) % 360 - 180)

    @cached_property
    def _bearings(self) -> FloatArray:
        """The direction in which each directed street sets out, anticlockwise from the east."""
        streets = np.arange(2 * len(self))
        blocks = streets // 2
        reach = np.minimum(_BEARING_M / self.metres[blocks], 0.5)
        start, ahead = (self.position(blocks, self.along(streets, at)) for at in (0 * reach, reach))
        return np.asarray(np.degrees(np.arctan2(*(ahead - start).T[::-1])))


def _walk(network: Network, breaks: IntArray) -> tuple[IntArray, IntArray]:
    """Return the arcs of all blocks in a row, and where each block starts among them.

    Segment `s` has the arc `2 * s` from its first end to its second, and `2 * s + 1` back.
    """
    following = _following(network, breaks)
    begins = following[np.arange(len(following)) ^ 1] < 0
    onward, seen = following.tolist(), bytearray(len(network.ends))
    arcs: list[int] = []
    starts = []
    # What is left after the arcs that begin a block is rings, which may begin anywhere.
    for arc in [*np.flatnonzero(begins).tolist(), *range(0, len(onward), 2)]:
        if not seen[arc // 2]:
            starts.append(len(arcs))
        while arc >= 0 and not seen[arc // 2]:
            seen[arc // 2] = True
            arcs.append(arc)
            arc = onward[arc]
    return np.array(arcs), np.array(starts)


def _following(network: Network, breaks: IntArray) -> IntArray:
    """Return the arc that carries on from each within its block, or -1."""
    tails = network.ends.ravel()
    is_bend = np.bincount(tails, minlength=len(network.lonlat)) == 2
    is_bend[[*breaks.tolist(), *network.gates, *network.restricted_vertices()]] = False
    leaving = np.flatnonzero(is_bend[tails])
    one, other = (leaving[side] for side in matches(tails[leaving], tails[leaving]))
    before, after = one[one != other] ^ 1, other[one != other]
    a, b = (network.streets[arcs // 2].turned(arcs % 2 == 1) for arcs in (before, after))
    alike = ((a.speeds == b.speeds) & (a.access == b.access)).all(axis=1)
    alike &= (a.traits == b.traits) & (a.names == b.names)
    following = np.full(len(tails), -1)
    following[before[alike]] = after[alike]
    return following
