"""Find where trucks stop for each point: on which directed streets, and how far along."""

from dataclasses import replace

import numpy as np
import shapely

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.travel.arrays import first_by
from mprp_gis.travel.graph import StreetGraph
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.network import Access, Geometries, Trait
from mprp_gis.travel.spots import EITHER, Spots

# Positions this near each other are one. Otherwise rounding would decide on which side of a
# junction a site at that junction lies, and a one-way street would make that matter.
SAME_SPOT_M = 0.05
# With an ordinary street this near, a private one is not used.
_NEAR_STREET_M = 75.0
# A point this near a bridge or a slip road, with no other street in reach, is taken to be on it.
_ON_STREET_M = 25.0
# A point is at a corner if a second street is this near, and little farther than the first.
_CORNER_M, _CORNER_MARGIN_M, _CORNER_JUNCTION_M = 20.0, 8.0, 30.0
# A directed stop keeps this far from the ends of its block: in a junction, a site has no side.
_CLEAR_OF_END_M = 3.0


class Snapper:
    """Snaps points on the plane, each within its own limit, with the kerb on its own `sides`."""

    def __init__(
        self, graph: StreetGraph, xy: FloatArray, limits: FloatArray, sides: IntArray
    ) -> None:
        self._graph, self._blocks = graph, graph.blocks
        self._xy, self._points = xy, shapely.points(xy)
        self._limits, self._sides = limits, sides

    def spots(self, *, corners: BoolArray, shunned: BoolArray | None = None) -> Spots:
        """Return the spots on each point's street, and on the other street of marked `corners`.

        Private streets, and the directed streets `shunned`, serve only where no other is near.
        """
        graph, streets, count = self._graph, self._blocks.streets, len(self._xy)
        stoppable = graph.drivable & ~streets.have(Trait.NO_STOPPING).repeat(2)
        fronted = stoppable & ~streets.have(Trait.NO_FRONTAGE).repeat(2)
        shunned = graph.private if shunned is None else graph.private | shunned
        spots = self._nearest(fronted & ~shunned, self._limits)

        metres = spots.distances(count)
        much_nearer = np.where(metres > _NEAR_STREET_M, np.minimum(metres / 2, self._limits), -1)
        private = self._nearest(fronted & shunned, much_nearer)
        spots = spots[~np.isin(spots.point, private.point)] + private

        lost = np.isinf(spots.distances(count))
        on_it = np.where(lost, np.minimum(_ON_STREET_M, self._limits), -1)
        spots += self._nearest(stoppable & ~fronted, on_it)
        spots = spots[np.lexsort((spots.street, spots.metres.round(2), spots.point))]
        spots = self._own_streets(spots, corners)
        return self._clear_of_ends(spots, corners | (self._sides != EITHER))

    def reasons(self, points: IntArray) -> dict[int, str]:
        """Say why each of some points has no spot."""
        blocks = self._blocks
        stoppable = ~blocks.streets.have(Trait.NO_STOPPING | Trait.NO_FRONTAGE)
        drivable = self._graph.drivable.reshape(-1, 2).any(axis=1)
        metres = (
            _distances(blocks.lines[chosen], self._points[points]).tolist()
            for chosen in (stoppable & drivable, stoppable, np.ones_like(stoppable))
        )
        return {
            point: _reason(self._limits[point], *distances)
            for point, *distances in zip(points.tolist(), *metres, strict=True)
        }

    def _nearest(self, usable: BoolArray, limits: FloatArray) -> Spots:
        """Return spots on the nearest usable directed streets, and on those almost as near."""
        blocks = np.flatnonzero(usable.reshape(-1, 2).any(axis=1))
        tree = shapely.STRtree(self._blocks.lines[blocks])

        def within(points: IntArray, radii: FloatArray) -> Spots:
            radii = np.minimum(radii, limits[points])
            point, block = tree.query(self._points[points], "dwithin", radii)
            spots = self._beside(points[point], blocks[block])
            return spots[usable[spots.street] & self._on_own_side(spots)]

        points = np.flatnonzero(limits >= 0)
        metres = _distances(tree.geometries, self._points[points])
        points, metres = points[metres <= limits[points]], metres[metres <= limits[points]]
        spots = within(points, metres + _CORNER_MARGIN_M)
        # The nearest street may not be drivable in the direction that has the point at its kerb.
        others = np.setdiff1d(points, spots.point)
        return spots + within(others, limits[others])

    def _beside(self, point: IntArray, block: IntArray) -> Spots:
        """Return a spot in each direction at the foot of each point on its block."""
        blocks, length = self._blocks, self._blocks.metres[block]
        along = blocks.locate(block, self._points[point])
        offset = self._xy[point] - blocks.position(block, along)
        ahead = blocks.heading(block, along)
        leftwards = ahead[:, 0] * offset[:, 1] - ahead[:, 1] * offset[:, 0]
        in_line = np.abs(leftwards) <= SAME_SPOT_M
        side = np.where(in_line, EITHER, np.sign(leftwards)).astype(np.int64)
        # Points with the same foot share a spot, or one would lie a whole block behind the other.
        share = np.select(
            [along <= SAME_SPOT_M, along >= length - SAME_SPOT_M], [0, 1], along.round(2) / length
        )
        metres = np.hypot(*offset.T)
        forwards = Spots(point, 2 * block, share, share, metres, side)
        return forwards + forwards.reversed()

    def _on_own_side(self, spots: Spots) -> BoolArray:
        one_way = self._blocks.streets.access.ravel()[spots.street ^ 1] == Access.CLOSED
        return np.asarray(one_way | (spots.side * self._sides[spots.point] >= 0))

    def _own_streets(self, spots: Spots, corners: BoolArray) -> Spots:
        """Keep each point's nearest block, the others that end at its foot, and its corner."""
        block, at_end = spots.street // 2, spots.share % 1 == 0
        nearest = np.searchsorted(spots.point, spots.point)
        farther = spots.metres - spots.metres[nearest]
        own = (block == block[nearest]) | (at_end & at_end[nearest] & (farther <= SAME_SPOT_M))
        near = (farther <= _CORNER_MARGIN_M) & (spots.metres <= _CORNER_M)
        rows = np.flatnonzero(corners[spots.point] & near & ~own & ~at_end)
        rows = rows[
            _meet_near(self._blocks, block[rows], block[nearest[rows]], self._xy[spots.point[rows]])
        ]
        second = np.full(len(self._xy), -1)
        best = rows[first_by(spots.point[rows], spots.metres[rows])]
        second[spots.point[best]] = block[best]
        return spots[own | (block == second[spots.point])]

    def _clear_of_ends(self, spots: Spots, chosen: BoolArray) -> Spots:
        moves = chosen[spots.point] & (spots.side != EITHER)
        margin = np.minimum(_CLEAR_OF_END_M / self._blocks.metres[spots.street // 2], 0.5) * moves
        share = np.clip(spots.share, margin, 1 - margin)
        return replace(spots, share=share, until=share)


def _meet_near(blocks: Blocks, one: IntArray, other: IntArray, xy: FloatArray) -> BoolArray:
    """Say whether pairs of blocks meet at a junction near a position."""
    meet = np.zeros(len(one), np.bool_)
    for end, row in enumerate((blocks.first[one], blocks.first[one + 1] - 1)):
        shared = (blocks.tail.reshape(-1, 2)[other] == blocks.tail[2 * one + end, None]).any(axis=1)
        meet |= shared & (np.hypot(*(blocks.xy[row] - xy).T) <= _CORNER_JUNCTION_M)
    return meet


def _distances(lines: Geometries, points: Geometries) -> FloatArray:
    """Return how far each point is from the nearest line."""
    (found, _), distance = shapely.STRtree(lines).query_nearest(
        points, return_distance=True, all_matches=False
    )
    metres = np.full(len(points), np.inf)
    metres[found] = distance
    return metres


def _reason(limit: float, to_drivable: float, to_stoppable: float, to_any: float) -> str:
    if to_drivable <= limit:
        return "cut off: trucks cannot pass it with its kerb on the side that --side asks for"
    if to_stoppable <= limit:
        return "cut off: trucks cannot drive from the depot to its street and back"
    if to_any <= limit:
        return (
            "too far from a street where trucks may stop: only a tunnel, bridge, motorway, slip "
            f"road or ferry is within the {limit:g} m that --max-snap-m allows"
        )
    return (
        f"too far from a street that trucks may use: {to_any:,.0f} m, "
        f"and --max-snap-m allows {limit:g}"
    )
