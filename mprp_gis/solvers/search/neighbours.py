"""Which sites are near each other, found without a matrix where the problem has none."""

from collections.abc import Iterator
from functools import reduce

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from mprp_gis.model.problem import FloatArray, IntArray, Problem
from mprp_gis.solvers.search.geometry import positions

_CELLS_AT_ONCE = 2_000_000
# Lists from a network take time and memory, so a large problem gets shorter ones.
_MOST_PAIRS_ON_PATHS, _FEWEST_ON_PATHS = 3_000_000, 30


def nearest(problem: Problem, sites: IntArray, count: int) -> NDArray[np.uint32]:
    """Return each site's nearest others, nearest first, as positions in `sites`.

    Two sites are as near as the shortest way between any of their places, in either direction: on
    a one-way street, that is enough.
    """
    count = min(count, len(sites) - 1)
    if problem.paths is not None:
        count = min(count, max(_FEWEST_ON_PATHS, _MOST_PAIRS_ON_PATHS // problem.size))
        lists = _nearest_on_paths(problem, sites, count)
    elif problem.distances is not None:
        lists = _nearest_in_matrix(problem, sites, count + 1)
    else:
        lists = _nearest_in_plane(positions(problem)[sites], count + 1)
    found, first = np.empty((len(sites), count), np.uint32), 0
    for near in lists if count else ():
        own = np.arange(first, first := first + len(near))
        # Among sites at one spot, a site need not come first in its own list, or at all.
        is_self = near == own[:, None]
        is_self[:, -1] |= ~is_self.any(axis=1)
        found[own] = near[~is_self].reshape(len(own), count)
    return found


def places_by_site(problem: Problem, sites: IntArray) -> IntArray:
    """Return a row of places for each site, filled up with repeats of its first."""
    width = max(map(len, problem.alternatives), default=1)
    places = np.repeat(np.arange(problem.size)[:, None], width, axis=1)
    for group in problem.alternatives:
        places[group[0], : len(group)] = group
    return np.asarray(places[problem.site_of[sites]])


def _in_chunks(rows: int, cells_a_row: int) -> list[IntArray]:
    return np.array_split(np.arange(rows), min(rows, rows * cells_a_row // _CELLS_AT_ONCE + 1))


def _nearest_in_plane(points: FloatArray, count: int) -> Iterator[IntArray]:
    tree = KDTree(points)
    return (tree.query(points[own], count)[1] for own in _in_chunks(len(points), count))


def _nearest_in_matrix(problem: Problem, sites: IntArray, count: int) -> Iterator[IntArray]:
    matrix, places = np.asarray(problem.distances), places_by_site(problem, sites)
    for own in _in_chunks(len(sites), problem.size):
        ways = (np.minimum(matrix[at], matrix.take(at, axis=1).T) for at in places[own].T)
        to_places = reduce(np.minimum, ways)
        apart = reduce(np.minimum, (to_places[:, at] for at in places.T))
        near = np.argpartition(apart, count - 1, axis=1)[:, :count]
        by_distance = np.take_along_axis(apart, near, axis=1).argsort(axis=1, kind="stable")
        yield np.take_along_axis(near, by_distance, axis=1)


def _nearest_on_paths(problem: Problem, sites: IntArray, count: int) -> Iterator[IntArray]:
    """Merge the lists of each site's places. Where they hold too few sites, the plane has more."""
    assert problem.paths is not None
    places = places_by_site(problem, sites)
    owner = np.full(problem.size + 1, len(sites), np.int32)
    owner[places] = np.arange(len(sites))[:, None]
    lists = []
    for inbound in (False, True):
        found, _, minutes = problem.paths.nearest(count, np.unique(places), inbound=inbound)
        lists.append((owner[found], minutes.astype(np.float32)))
    points = positions(problem)[sites]
    tree = KDTree(points)
    for own in _in_chunks(len(sites), 3 * places.shape[1] * count):
        near = np.hstack([found[places[own]].reshape(len(own), -1) for found, _ in lists])
        apart = np.hstack([minutes[places[own]].reshape(len(own), -1) for _, minutes in lists])
        near = np.take_along_axis(near, apart.argsort(axis=1, kind="stable"), axis=1)
        near = np.where(near < len(sites), near, own[:, None])
        yield _first_distinct(np.hstack([near, tree.query(points[own], count + 1)[1]]), count + 1)


def _first_distinct(lists: IntArray, count: int) -> IntArray:
    order = lists.argsort(axis=1, kind="stable")
    is_repeat = np.empty(lists.shape, np.bool_)
    repeats = np.diff(np.take_along_axis(lists, order, axis=1), axis=1, prepend=-1) == 0
    np.put_along_axis(is_repeat, order, repeats, axis=1)
    return np.take_along_axis(lists, is_repeat.argsort(axis=1, kind="stable")[:, :count], axis=1)
