"""Paths without labels: search from both ends, and keep the trees for the next questions.

A place that is tried between its neighbours keeps its two small trees meanwhile. The trees of a
depot or tip grow a little with each question, until they span the graph and answer at once.
"""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.paths.dijkstra import REACHED, Tree, expand, radius, settle
from mprp_gis.model.paths.heap import Heap
from mprp_gis.model.paths.streets import PathTables
from mprp_gis.model.paths.ways import end_at, start_from
from mprp_gis.model.paths.weights import NO_WAY
from mprp_gis.support.compiling import inlined, kernel

_TREES = 12


class TreeCache(NamedTuple):
    """Unfinished trees in one direction, a row for each, and the places that they are of.

    The tree of least `credit` makes way for a new one. Use sets a tree's credit to its size, on top
    of the last that made way: so large trees stay long, but not for ever (Young's GreedyDual).
    """

    place: IntArray
    credit: IntArray
    floor: IntArray
    trees: Tree


def new_cache(nodes: int, heap_room: int) -> TreeCache:
    """Allocate a cache. Nobody reads its trees' parents, so they share one array."""
    trees = Tree(
        weight=np.full((_TREES, nodes), NO_WAY),
        parent=np.empty(nodes, np.int64),
        reached=np.empty((_TREES, nodes), np.int64),
        heap=Heap(*np.empty((2, _TREES, heap_room + 1), np.int64)),
        counts=np.zeros((_TREES, 2), np.int64),
    )
    return TreeCache(np.full(_TREES, -1), np.zeros(_TREES, np.int64), np.zeros(1, np.int64), trees)


@kernel
def by_search(
    tables: PathTables, leaving: TreeCache, arriving: TreeCache, origin: int, destination: int
) -> int:
    """Return the least weight of a path from one place to another that makes a turn."""
    out_row, in_row = _row(leaving, origin), _row(arriving, destination)
    forward, backward = _tree(leaving, out_row), _tree(arriving, in_row)
    if leaving.place[out_row] != origin:
        start_from(tables.forward, tables.ways_out, forward, origin)
    if arriving.place[in_row] != destination:
        end_at(tables.ways_in, backward, destination)

    least = NO_WAY
    smaller = forward if forward.counts[REACHED] < backward.counts[REACHED] else backward
    for index in range(smaller.counts[REACHED]):
        link = smaller.reached[index]
        least = min(least, forward.weight[link] + backward.weight[link])
    graph, tree, other_graph, other = tables.forward, forward, tables.backward, backward
    while radius(tree) + radius(other) < least:
        link = settle(tree)
        least = min(least, tree.weight[link] + other.weight[link])
        expand(graph, tree, link, tree.weight[link])
        graph, tree, other_graph, other = other_graph, other, graph, tree

    _keep(leaving, out_row, origin)
    _keep(arriving, in_row, destination)
    return least


@inlined
def _row(cache: TreeCache, place: int) -> int:
    """Return the row that holds a place's tree, or else the one to clear for it."""
    poorest = 0
    for row in range(_TREES):
        if cache.place[row] == place:
            return row
        if cache.credit[row] < cache.credit[poorest]:
            poorest = row
    cache.floor[0] = cache.credit[poorest]
    return poorest


@inlined
def _tree(cache: TreeCache, row: int) -> Tree:
    trees = cache.trees
    heap = Heap(trees.heap.key[row], trees.heap.node[row])
    return Tree(trees.weight[row], trees.parent, trees.reached[row], heap, trees.counts[row])


@inlined
def _keep(cache: TreeCache, row: int, place: int) -> None:
    cache.place[row] = place
    cache.credit[row] = cache.floor[0] + cache.trees.counts[row, REACHED]
