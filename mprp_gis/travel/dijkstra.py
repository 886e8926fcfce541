"""Dijkstra's algorithm, compiled. It finds the quickest paths and measures their length too."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.support.compiling import entry_point, inlined


class Graph(NamedTuple):
    """Links between nodes. Those that leave node `n` are `first[n]` up to `first[n + 1]`.

    `onward` is the link that carries on where one ends in the middle of a block, and otherwise -1.
    """

    first: IntArray
    tail: IntArray
    head: IntArray
    onward: IntArray
    minutes: FloatArray
    km: FloatArray


class Tree(NamedTuple):
    """Quickest paths from one node: their totals and last links, and the heap to find them."""

    minutes: FloatArray
    km: FloatArray
    link: IntArray
    heap_minutes: FloatArray
    heap_node: IntArray


def empty_tree(graph: Graph) -> Tree:
    """Allocate what one thread works in. Each link adds to the heap once at most."""
    nodes, heap = len(graph.first) - 1, len(graph.head) + 1
    return Tree(
        minutes=np.empty(nodes),
        km=np.empty(nodes),
        link=np.empty(nodes, np.int64),
        heap_minutes=np.empty(heap),
        heap_node=np.empty(heap, np.int64),
    )


@entry_point
def grow(graph: Graph, tree: Tree, source: int, targets: IntArray) -> None:
    """Grow the tree from a source until it holds the quickest path to every target."""
    for node in range(len(tree.minutes)):
        tree.minutes[node] = np.inf
    tree.minutes[source] = tree.km[source] = 0.0
    _put(tree, 0, 0.0, source)
    size, settled = 1, 0
    while size > 0 and settled < len(targets):
        minutes, node = tree.heap_minutes[0], tree.heap_node[0]
        size -= 1
        _drop_first(tree, size)
        if minutes > tree.minutes[node]:
            continue
        for link in range(graph.first[node], graph.first[node + 1]):
            junction = _drive(graph, tree, node, link)
            if junction >= 0:
                _push(tree, size, tree.minutes[junction], junction)
                size += 1
        while settled < len(targets) and tree.minutes[targets[settled]] <= minutes:
            settled += 1


@inlined
def _drive(graph: Graph, tree: Tree, node: int, link: int) -> int:
    """Follow a block while that is quicker than known paths. Return its junction if so, or -1.

    The stops on the way offer no choice, so they need no turn in the heap, which is the slow part.
    """
    minutes, km = tree.minutes[node], tree.km[node]
    while link >= 0:
        node = graph.head[link]
        minutes += graph.minutes[link]
        if minutes >= tree.minutes[node]:
            return -1
        km += graph.km[link]
        tree.minutes[node], tree.km[node], tree.link[node] = minutes, km, link
        link = graph.onward[link]
    return node


@inlined
def _put(tree: Tree, slot: int, minutes: float, node: int) -> None:
    tree.heap_minutes[slot] = minutes
    tree.heap_node[slot] = node


@inlined
def _push(tree: Tree, slot: int, minutes: float, node: int) -> None:
    """Add an entry to the heap, rising from the free slot at its end."""
    while slot > 0:
        parent = (slot - 1) >> 1
        if tree.heap_minutes[parent] <= minutes:
            break
        _put(tree, slot, tree.heap_minutes[parent], tree.heap_node[parent])
        slot = parent
    _put(tree, slot, minutes, node)


@inlined
def _drop_first(tree: Tree, last: int) -> None:
    """Remove the heap's first entry, by sinking its last one from the top."""
    keys = tree.heap_minutes
    slot, child = 0, 1
    while child < last:
        child += keys[child + 1] < keys[child]
        if keys[child] >= keys[last]:
            break
        _put(tree, slot, keys[child], tree.heap_node[child])
        slot, child = child, 2 * child + 1
    _put(tree, slot, keys[last], tree.heap_node[last])
