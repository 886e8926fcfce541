"""The legs by which a visit could be left and reached, with a floor for all that are not listed."""

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.solvers.bound.depths import travel
from mprp_gis.solvers.bound.nearest import nearest
from mprp_gis.solvers.bound.visits import Visits

RINGS = (0.03, 0.1, 0.25, 0.5, 1.0)  # the shares of the sites that lie inside each ring


class Legs:
    """Tables by side (leaving, entering), site and leg, for the nearest sites that can be next.

    Leg 0 joins a depot or tip, and leg 1 stands for every site that is not listed; the `neighbour`
    of both is the number of sites. `parts` holds the site's part of each leg (all of leg 0, else
    half) by layer and measure. Layer 0 is its length, and the others its change of depth inside
    each ring. `round_trips` holds each site's depth out and back, by ring and measure.
    """

    def __init__(self, visits: Visits, *, candidates: int, listed: int) -> None:
        sites, size = visits.sites, len(visits.sites)
        self._visits, self._listed = visits, listed
        own_depths = np.array(visits.depths)[..., sites]
        self._rings = np.quantile(own_depths.max(axis=0), RINGS, axis=1)
        self.round_trips = np.minimum(own_depths[:, None], self._rings[..., None]).sum(axis=0)
        self.neighbour = np.full((2, size, listed + 2), size)
        self.parts = np.empty((1 + len(RINGS), len(visits.depths.out), *self.neighbour.shape))
        for rows, sides in nearest(visits.problem, sites, candidates):
            for side, found in enumerate(sides):
                self._fill(side, rows, *found)

    def _travel(self, side: int, here: IntArray, there: IntArray) -> FloatArray:
        return travel(self._visits.problem, *((there, here) if side else (here, there)))

    def _fill(
        self, side: int, rows: IntArray, near: IntArray, lengths: FloatArray, floor: FloatArray
    ) -> None:
        visits, problem = self._visits, self._visits.problem
        own, others = visits.sites[rows, None], visits.sites[near]
        a, b = (others, own) if side else (own, others)
        possible = visits.may_follow(a, b, lengths)
        rank = possible.cumsum(axis=1)
        listed = possible & (rank <= self._listed)
        floor = np.minimum(floor, np.where(possible & ~listed, lengths, np.inf).min(axis=2))

        anchors = np.array([*problem.tips, *(visits.starts if side else visits.ends)])
        direct = self._at_least(side, own[:, 0], self._travel(side, own, anchors).min(axis=2))
        exists = np.isfinite(floor)
        unlisted = self._at_least(side, own[:, 0], np.where(exists, floor, 0.0)) / 2
        # A leg that does not exist is filled in with leg 0, which adds no new choice.
        parts = self.parts[:, :, side, rows[0] : rows[-1] + 1]
        parts[:] = direct[..., None]
        parts[..., 1] = np.where(exists, unlisted, direct)
        row, column = np.nonzero(listed)
        slot = rank[row, column] + 1
        ends = own[row, 0], others[row, column]
        a, b = ends[::-1] if side else ends
        out, back = visits.depths
        climbs = self._climbs((out[:, a], out[:, b]), (back[:, b], back[:, a]))
        parts[:, :, row, slot] = np.vstack([lengths[None, :, row, column], climbs]) / 2
        self.neighbour[side, rows[row], slot] = near[row, column]

    def _at_least(self, side: int, places: IntArray, length: FloatArray) -> FloatArray:
        """Return the layers of the steepest leg of a length. A longer one never costs less."""
        out, back = (depth[:, places] for depth in self._visits.depths)
        rising, falling = (back, out) if side else (out, back)
        climbs = self._climbs((rising, rising + length), (falling - length, falling))
        return np.vstack([length[None], climbs])

    def _climbs(self, *spans: tuple[FloatArray, FloatArray]) -> FloatArray:
        """Return the larger rise from low to high, counting only what is inside each ring."""
        rings = self._rings[..., None]
        rises = [np.minimum(high, rings) - np.minimum(low, rings) for low, high in spans]
        climbs: FloatArray = np.maximum(*rises).clip(0)
        return climbs
