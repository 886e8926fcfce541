"""How deep each place lies: the least travel out to it and back, by any chain of legs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.support.compiling import entry_point

BATCH = 48
MAX_SWEEPS = 12
COLUMN_COST = 20  # reading a column of a large matrix takes as long as reading this many rows
GAIN = 1 - 1e-12  # a gain of rounding error alone is not worth passing on
MAX_ROUNDED_PLACES = 30_000
FAR = 1e30  # stands for no way at all, since infinity times a price of 0 is no number


class Depths(NamedTuple):
    """A row per measure. No leg adds more to `out`, or takes more off `back`, than its length.

    Roads and rounding break the triangle inequality, so direct legs would not do.
    """

    out: FloatArray
    back: FloatArray


def travel(problem: Problem, origins: ArrayLike, destinations: ArrayLike) -> FloatArray:
    """Return a layer per measure: distance, and time too unless it follows from distance."""
    if problem.paths is not None:
        return np.array(problem.paths.measure(origins, destinations)).clip(max=FAR)
    if problem.durations is None:
        return problem.distance(origins, destinations)[None]
    return np.array([way(origins, destinations) for way in (problem.distance, problem.duration)])


def matrices(problem: Problem) -> list[FloatArray]:
    """Return a matrix per measure, or none if travel follows from coordinates or paths."""
    return [matrix for matrix in (problem.distances, problem.durations) if matrix is not None]


def conversion(problem: Problem) -> FloatArray:
    """Return the matrix that turns the measures into a distance and a time."""
    has_times = problem.durations is not None or problem.paths is not None
    return np.eye(2) if has_times else np.array([[1.0], [1 / problem.speed]])


def depths(problem: Problem, sources: Sequence[int], sinks: Sequence[int]) -> Depths:
    """Measure out from the nearest of `sources`, and back to the nearest of `sinks`."""
    out = _from_nearest(problem, list(sources), backwards=False)
    same = problem.distances is None and problem.paths is None and set(sources) == set(sinks)
    return Depths(out, out if same else _from_nearest(problem, list(sinks), backwards=True))


def _from_nearest(problem: Problem, anchors: list[int], *, backwards: bool) -> FloatArray:
    if problem.paths is not None:
        return np.array(problem.paths.depths(anchors, inbound=backwards)).clip(max=FAR)
    if given := matrices(problem):
        if backwards:
            return np.array([_back_to(matrix, anchors) for matrix in given])
        return np.array([_out_of(matrix.__getitem__, problem.size, anchors) for matrix in given])
    if problem.rounding == "none" or problem.size > MAX_ROUNDED_PLACES:
        return _straight(problem, anchors)[None]
    return _rounded(problem, anchors)[None]


def _rounded(problem: Problem, anchors: list[int]) -> FloatArray:
    """Return the shortest chains of rounded lines, which may well beat the direct one."""
    assert problem.coordinates is not None
    steps, nudge = (1.0, 0.5) if problem.rounding == "round" else (10.0, 0.0)
    xs, ys = (np.array(axis, np.float64) for axis in problem.coordinates.T)
    found, places = np.full(problem.size, np.inf), np.arange(problem.size)
    found[anchors] = 0.0
    _settle(xs, ys, found, places, steps, nudge)
    depth = np.empty(problem.size)
    depth[places] = found / steps
    return depth


@entry_point
def _settle(
    xs: FloatArray, ys: FloatArray, found: FloatArray, places: IntArray, steps: float, nudge: float
) -> None:
    """Run Dijkstra's method. Settled places move to the front, so the rest are read in one go."""
    for done in range(len(places)):
        nearest, least = done, found[done]
        for other in range(done, len(places)):
            if found[other] < least:
                nearest, least = other, found[other]
        for values in (xs, ys, found):
            values[done], values[nearest] = values[nearest], values[done]
        places[done], places[nearest] = places[nearest], places[done]
        x, y, rest_x, rest_y, rest = xs[done], ys[done], xs[done:], ys[done:], found[done:]
        for other in range(len(rest)):
            across, up = rest_x[other] - x, rest_y[other] - y
            leg = np.floor(np.sqrt(across * across + up * up) * steps + nudge)
            rest[other] = min(rest[other], least + leg)


def _out_of(legs: Callable[[int], FloatArray], size: int, anchors: list[int]) -> FloatArray:
    best = np.full(size, np.inf)
    best[anchors] = 0.0
    return _pass_on(legs, best, np.full(size, np.inf))


def _back_to(matrix: FloatArray, anchors: list[int]) -> FloatArray:
    """Sweep the rows, nearest first, until so few improve that their columns are quicker to read.

    Dijkstra's method alone would read every column, and miss the cache at every cell.
    """
    best = matrix[:, anchors].min(axis=1)
    best[anchors] = 0.0
    for _ in range(MAX_SWEEPS):
        before = best.copy()
        for place in np.argsort(before, kind="stable"):
            best[place] = min(best[place], (matrix[place] + best).min())
        if (best < before * GAIN).sum() * COLUMN_COST < len(best):
            break
    return _pass_on(matrix.T.__getitem__, best, before)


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


def _pass_on(legs: Callable[[int], FloatArray], best: FloatArray, passed: FloatArray) -> FloatArray:
    """Run Dijkstra's method in batches, on the places that beat the depth they last `passed` on."""
    while len(waiting := np.flatnonzero(best < passed * GAIN)):
        for place in waiting[np.argsort(best[waiting], kind="stable")[:BATCH]]:
            passed[place] = best[place]
            np.minimum(best, best[place] + legs(place), out=best)
    return best
