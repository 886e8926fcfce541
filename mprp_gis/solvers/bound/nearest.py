"""Each site's nearest others on both sides: in the plane, in matrices or along streets.

Reading a large matrix by columns misses the cache at every cell, so in one pass each cell is
offered to its row's list and to its column's at once.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mprp_gis.model.paths import Paths
from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.solvers.bound import depths
from mprp_gis.support.compiling import entry_point, inlined

BLOCK = 250_000  # pairs of sites looked at together


class Nearest(NamedTuple):
    """Some sites' nearest others in order, the travel to them, and the least to any further one.

    `lengths` and `floor` have a layer per measure.
    """

    near: IntArray
    lengths: FloatArray
    floor: FloatArray

    @classmethod
    def joined(cls, blocks: Sequence["Nearest"]) -> "Nearest":
        """Return the lists of several blocks of sites as one."""
        near, lengths, floor = zip(*blocks, strict=True)
        return cls(np.vstack(near), np.concatenate(lengths, axis=1), np.hstack(floor))

    def of(self, rows: IntArray) -> "Nearest":
        """Return the lists of some of the sites."""
        return Nearest(self.near[rows], self.lengths[:, rows], self.floor[:, rows])


def nearest(
    problem: Problem, sites: IntArray, count: int
) -> Iterator[tuple[IntArray, list[Nearest]]]:
    """Yield blocks of positions in `sites`, with the legs out of each site and those into it."""
    from scipy.spatial import KDTree

    count = min(count, len(sites))
    blocks = np.array_split(np.arange(len(sites)), 1 + len(sites) * count // BLOCK)
    sides = in_matrices(given, sites, count) if (given := depths.matrices(problem)) else []
    if problem.paths is not None:
        sides = [on_paths(problem.paths, sites, count, inbound=way) for way in (False, True)]
    if sides:
        yield from ((rows, [side.of(rows) for side in sides]) for rows in blocks)
        return
    assert problem.coordinates is not None
    tree = KDTree(problem.coordinates[sites])
    for rows in blocks:
        near = tree.query(tree.data[rows], k=count)[1].reshape(len(rows), -1)
        lengths = depths.travel(problem, sites[rows, None], sites[near])
        floor = lengths[..., -1] + (0 if count < len(sites) else np.inf)
        yield rows, [Nearest(near, lengths, floor)] * 2  # the same both ways


def on_paths(paths: Paths, sites: IntArray, count: int, *, inbound: bool) -> Nearest:
    """Return the quickest legs out of each site or into it, as positions in `sites`.

    A slow way may be short, so the floor of distance comes from a list of the shortest ways.
    """
    near, km, minutes = (it[sites] for it in paths.nearest(count, sites, inbound=inbound))
    by_km, least = (it[sites] for it in paths.nearest_by_distance(count, sites, inbound=inbound))
    is_listed = np.zeros(near.shape, np.bool_)
    for column in near.T:
        is_listed |= by_km == column[:, None]
    is_listed[:, -1] = False
    floor = np.array([np.where(is_listed, np.inf, least).min(axis=1), minutes[:, -1]])
    position = np.zeros(len(paths), np.int64)
    position[sites] = np.arange(len(sites))
    # A site stands in its own list for neighbours that it lacks, and is never taken.
    near = position[np.where(near < 0, sites[:, None], near)]
    return Nearest(near, np.array([km, minutes]), floor)


def in_matrices(matrices: list[FloatArray], sites: IntArray, count: int) -> list[Nearest]:
    """Return the legs out of each site and those into it, by distance, as positions in `sites`."""
    size, measures = len(sites), len(matrices)
    leaving, entering = sides = [
        Nearest(
            np.zeros((size, count), np.int64),
            np.full((2, size, count), np.inf),
            np.full((2, size), np.inf),
        )
        for _ in range(2)
    ]
    # Sites in their order along a street would each push the last one down every later list.
    rows = np.random.default_rng(0).permutation(size)
    _scan(matrices[0], matrices[-1], sites, rows, leaving, entering)
    return [Nearest(near, lengths[:measures], floor[:measures]) for near, lengths, floor in sides]


@inlined
def _offer(lists: Nearest, own: int, other: int, distance: float, time: float) -> None:
    """Sort a leg into a site's list. The one that is then left over lowers the floor."""
    near, lengths, floor = lists
    if distance < floor[0, own]:
        rank = near.shape[1] - 1
        if distance < lengths[0, own, rank]:
            dropped = lengths[0, own, rank], lengths[1, own, rank]
            while rank > 0 and distance < lengths[0, own, rank - 1]:
                near[own, rank] = near[own, rank - 1]
                lengths[0, own, rank] = lengths[0, own, rank - 1]
                lengths[1, own, rank] = lengths[1, own, rank - 1]
                rank -= 1
            near[own, rank], lengths[0, own, rank], lengths[1, own, rank] = other, distance, time
            distance, time = dropped
        floor[0, own] = distance
    if time < floor[1, own]:
        floor[1, own] = time


@entry_point
def _scan(
    distances: FloatArray,
    durations: FloatArray,
    sites: IntArray,
    rows: IntArray,
    leaving: Nearest,
    entering: Nearest,
) -> None:
    size = len(sites)
    for a in rows:
        from_a, time_from_a = distances[sites[a]], durations[sites[a]]
        # From the diagonal on, for the same reason that the rows are shuffled.
        for step in range(a, a + size):
            b = step if step < size else step - size
            distance, time = from_a[sites[b]], time_from_a[sites[b]]
            _offer(leaving, a, b, distance, time)
            _offer(entering, b, a, distance, time)
