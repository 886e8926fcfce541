"""Make places of the spots where trucks stop: each with its ways in and its ways out."""

from dataclasses import dataclass

import numpy as np

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.paths import Ways
from mprp_gis.travel.arrays import any_by, least_by, matches
from mprp_gis.travel.graph import StreetGraph
from mprp_gis.travel.spots import Spots


@dataclass(frozen=True, eq=False)
class Places:
    """Rows of a place, a spot, and a link of the spot's street, in the order of the places.

    `enters` and `leaves` mark the rows by which trucks come and go.
    """

    place: IntArray
    spots: Spots
    link: IntArray
    enters: BoolArray
    leaves: BoolArray

    @classmethod
    def at(cls, spots: Spots, graph: StreetGraph, undirected: BoolArray) -> "Places":
        """Make a place of each `undirected` point, and of each way past the other points."""
        spot, link = matches(spots.street, graph.stopping_streets)
        spots = spots[spot]
        point, whole = spots.point, undirected[spots.point]
        depth_in, depth_out = graph.zones.depth_in[link], graph.zones.depth_out[link]
        # No direction is offered that takes a truck through restricted streets without need.
        passes = _is_least(point, depth_in + depth_out)
        # Just before a junction and just after it are the same spot, and the first has all ways on.
        passes &= (spots.share > 0) | ~any_by(point, passes & (spots.share == 1))
        enters = np.where(whole, _is_least(point, depth_in), passes)
        leaves = np.where(whole, _is_least(point, depth_out), passes)
        used = enters | leaves
        begins = ~whole[used] | (np.diff(point[used], prepend=-1) != 0)
        return cls(np.cumsum(begins) - 1, spots[used], link[used], enters[used], leaves[used])

    @property
    def first_rows(self) -> IntArray:
        """The first row of each place."""
        return np.flatnonzero(np.diff(self.place, prepend=-1))

    def ways_in(self, graph: StreetGraph) -> Ways:
        """Return the ways in, by each link and by its copy for going into restricted streets."""
        rows = np.flatnonzero(self.enters)
        copied = rows[graph.inward[self.link[rows]] != self.link[rows]]
        links = np.append(self.link[rows], graph.inward[self.link[copied]])
        rows = np.append(rows, copied)
        return Ways(self.place[rows], links, self.spots.share[rows])

    def ways_out(self) -> Ways:
        """Return the ways out."""
        rows = self.leaves
        return Ways(self.place[rows], self.link[rows], self.spots.until[rows])


def _is_least(point: IntArray, depth: FloatArray) -> BoolArray:
    return np.asarray(depth == least_by(point, depth))
