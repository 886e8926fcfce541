"""Dijkstra's algorithm in steps, so that each use can stop or prune it in its own way."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import BoolArray, IntArray
from mprp_gis.model.paths.graph import Graph
from mprp_gis.model.paths.heap import Heap, drop_top, new_heap, push
from mprp_gis.model.paths.weights import NO_WAY
from mprp_gis.support import compiling
from mprp_gis.support.compiling import entry_point, inlined, kernel
from mprp_gis.support.cores import cores

REACHED, QUEUED = 0, 1
# Few enough that Ctrl-C is answered at once, even where each search covers the whole graph.
_SOURCES_PER_CALL = 64


class Tree(NamedTuple):
    """Quickest paths from one source: each node's weight, and the node before it.

    `reached` lists the nodes that have a weight, so a short search is also quick to clear.
    """

    weight: IntArray
    parent: IntArray
    reached: IntArray
    heap: Heap
    counts: IntArray


def new_tree(graph: Graph, seeds: int = 0) -> Tree:
    """Allocate what one thread works in. Each edge adds to the heap once, and each seed."""
    return Tree(
        weight=np.full(graph.nodes, NO_WAY),
        parent=np.empty(graph.nodes, np.int64),
        reached=np.empty(graph.nodes, np.int64),
        heap=new_heap(len(graph.head) + seeds),
        counts=np.zeros(2, np.int64),
    )


@kernel
def clear(tree: Tree) -> None:
    """Forget the last search."""
    for index in range(tree.counts[REACHED]):
        tree.weight[tree.reached[index]] = NO_WAY
    tree.counts[REACHED] = tree.counts[QUEUED] = 0


@inlined
def offer(tree: Tree, node: int, weight: int, parent: int) -> None:
    """Take note of a path to a node, if it is the quickest so far."""
    if weight < tree.weight[node]:
        if tree.weight[node] == NO_WAY:
            tree.reached[tree.counts[REACHED]] = node
            tree.counts[REACHED] += 1
        tree.weight[node], tree.parent[node] = weight, parent
        push(tree.heap, tree.counts[QUEUED], weight, node)
        tree.counts[QUEUED] += 1


@inlined
def expand(graph: Graph, tree: Tree, node: int, weight: int) -> None:
    """Offer the paths that go on from a node, which was reached with this weight."""
    for edge in range(graph.first[node], graph.first[node + 1]):
        offer(tree, graph.head[edge], weight + graph.weight[edge], node)


@inlined
def radius(tree: Tree) -> int:
    """Return the weight of the node that `settle` would return next, or NO_WAY if there is none."""
    return int(tree.heap.key[0]) if tree.counts[QUEUED] else NO_WAY


@inlined
def settle(tree: Tree) -> int:
    """Return the nearest node that was not returned yet. Its weight is final."""
    heap, node, queued = tree.heap, tree.heap.node[0], tree.counts[QUEUED] - 1
    drop_top(heap, queued)
    while queued > 0 and heap.key[0] > tree.weight[heap.node[0]]:
        queued -= 1
        drop_top(heap, queued)
    tree.counts[QUEUED] = queued
    return int(node)


def nearest_targets(
    graph: Graph, sources: IntArray, is_target: BoolArray, count: int
) -> tuple[IntArray, IntArray]:
    """Return the `count` nearest targets of each source, and their weights, or -1 and NO_WAY."""
    found, weights = np.full((len(sources), count), -1), np.full((len(sources), count), NO_WAY)
    calls = range(0, len(sources), _SOURCES_PER_CALL)
    threads = max(1, min(cores(), len(calls)))
    trees = [new_tree(graph, seeds=1) for _ in range(threads)]

    def fill(first: int) -> None:
        rows, tree = slice(first, first + _SOURCES_PER_CALL), trees.pop()
        _find_targets(graph, tree, sources[rows], is_target, found[rows], weights[rows])
        trees.append(tree)

    arguments = (graph, trees[0], sources, is_target, found, weights)
    compiling.load("the road router", _find_targets, *arguments)
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fill, calls))
    return found, weights


@entry_point
def _find_targets(
    graph: Graph,
    tree: Tree,
    sources: IntArray,
    is_target: BoolArray,
    found: IntArray,
    weights: IntArray,
) -> None:
    for row in range(len(sources)):
        clear(tree)
        offer(tree, sources[row], 0, -1)
        column = 0
        while column < found.shape[1] and radius(tree) < NO_WAY:
            node = settle(tree)
            if is_target[node]:
                found[row, column], weights[row, column] = node, tree.weight[node]
                column += 1
            expand(graph, tree, node, tree.weight[node])
