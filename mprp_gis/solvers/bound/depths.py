"""How deep each place lies: the least travel out to it and back, by any chain of legs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray, IntArray, Problem

Rows = Callable[[IntArray], FloatArray]

BATCH = 48
MAX_ROUNDED_PLACES = 2_000


class Depths(NamedTuple):
    """A row per measure. No leg adds more to `out`, or takes more off `back`, than its length.

    Roads and rounding break the triangle inequality, so direct legs would not do.
    """

    out: FloatArray
    back: FloatArray


def travel(problem: Problem, origins: ArrayLike, destinations: ArrayLike) -> FloatArray:
    """Return a layer per measure: distance, and time too unless it follows from distance."""
    if problem.durations is None:
        return problem.distance(origins, destinations)[None]
    return np.array([way(origins, destinations) for way in (problem.distance, problem.duration)])


def matrices(problem: Problem, *, backwards: bool) -> list[Rows]:
    """Return a reader of each matrix: the legs out of some places, or `backwards` those in."""
    given = [matrix for matrix in (problem.distances, problem.durations) if matrix is not None]
    return [(matrix.T if backwards else matrix).__getitem__ for matrix in given]


def conversion(problem: Problem) -> FloatArray:
    """Return the matrix that turns the measures into a distance and a time."""
    return np.array([[1.0], [1 / problem.speed]]) if problem.durations is None else np.eye(2)


def depths(problem: Problem, sources: Sequence[int], sinks: Sequence[int]) -> Depths:
    """Measure out from the nearest of `sources`, and back to the nearest of `sinks`."""
    out = _from_nearest(problem, list(sources), backwards=False)
    same = problem.distances is None and set(sources) == set(sinks)
    return Depths(out, out if same else _from_nearest(problem, list(sinks), backwards=True))


def _from_nearest(problem: Problem, anchors: list[int], *, backwards: bool) -> FloatArray:
    if readers := matrices(problem, backwards=backwards):
        return np.array([_shortest(rows, problem.size, anchors) for rows in readers])
    if problem.rounding == "none" or problem.size > MAX_ROUNDED_PLACES:
        return _straight(problem, anchors)[None]
    places = np.arange(problem.size)
    return _shortest(lambda i: problem.distance(i[:, None], places), problem.size, anchors)[None]


def _straight(problem: Problem, anchors: list[int]) -> FloatArray:
    """Return straight lines, shrunk by the largest share that rounding can take off any leg."""
    from scipy.spatial import KDTree

    assert problem.coordinates is not None
    lengths: FloatArray = KDTree(problem.coordinates[anchors]).query(problem.coordinates)[0]
    if problem.rounding == "none":
        return lengths
    points = np.unique(problem.coordinates, axis=0)
    shortest_leg = KDTree(points).query(points, k=2)[0][:, 1].min()
    lost = 0.5 if problem.rounding == "round" else 0.1
    return lengths * max(1 - lost / float(shortest_leg), 0.0)


def _shortest(rows: Rows, size: int, anchors: list[int]) -> FloatArray:
    """Run Dijkstra's method on a batch of places at a time, reopening any that improve."""
    best = np.full(size, np.inf)
    best[anchors] = 0.0
    waiting = best == 0
    while waiting.any():
        batch = np.flatnonzero(waiting)
        batch = np.sort(batch[np.argsort(best[batch], kind="stable")[:BATCH]])
        waiting[batch] = False
        via = (best[batch, None] + rows(batch)).min(axis=0)
        waiting |= via < best * (1 - 1e-12)  # a gain of rounding error alone is not worth a pass
        best = np.minimum(best, via)
    return best
