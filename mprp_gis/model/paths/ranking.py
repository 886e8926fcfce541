"""Choose hubs: first the links that lie on most of the quickest paths that have no hub yet.

Paths are counted in a sample of shortest-path trees (Delling, Goldberg, Pajor and Werneck, 2014).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.paths.heap import Heap, drop_top, push
from mprp_gis.support.compiling import kernel


class Forest(NamedTuple):
    """Trees in preorder: a slot holds a link, and the `span` slots from it are its subtree.

    `paths` counts the paths through a slot that have no hub. `above` is the parent's slot. The
    slots of one link are chained, from `last[link]` through `earlier`.
    """

    above: NDArray[np.int32]
    span: NDArray[np.int32]
    paths: NDArray[np.int32]
    earlier: NDArray[np.int32]
    last: IntArray
    size: IntArray
    free: IntArray


def new_forest(links: int, slots: int) -> Forest:
    """Allocate a forest."""
    above, span, paths, earlier = np.empty((4, slots), np.int32)
    last, size, free = np.full((3, links), -1)
    return Forest(above, span, paths, earlier, last, size, free)


@kernel
def plant(forest: Forest, start: int, links: IntArray, count: int, parent: IntArray) -> None:
    """Copy a tree into the slots from `start`. Its links come root first, and parents before."""
    for index in range(count):
        forest.size[links[index]] = 1
    for index in range(count - 1, 0, -1):
        forest.size[parent[links[index]]] += forest.size[links[index]]
    for index in range(count):
        link, slot, above = links[index], start, -1
        if index > 0:
            slot, above = forest.free[parent[link]], forest.last[parent[link]]
            forest.free[parent[link]] += forest.size[link]
        forest.free[link] = slot + 1
        forest.above[slot] = above
        forest.span[slot] = forest.paths[slot] = forest.size[link]
        forest.earlier[slot], forest.last[link] = forest.last[link], slot


@kernel
def choose(forest: Forest, heap: Heap, paths: int, hubs: IntArray) -> int:
    """Fill `hubs` greedily until they lie on so many of the forest's paths. Return how many."""
    queued = chosen = 0
    for link in range(len(forest.last)):
        if forest.last[link] >= 0:
            push(heap, queued, -_worth(forest, link), link)
            queued += 1
    while queued > 0 and paths > 0:
        link = heap.node[0]
        queued -= 1
        drop_top(heap, queued)
        key = -_worth(forest, link)
        if queued > 0 and key > heap.key[0]:
            push(heap, queued, key, link)
            queued += 1
        else:
            paths -= _cover(forest, link)
            hubs[chosen] = link
            chosen += 1
    return chosen


@kernel
def _worth(forest: Forest, link: int) -> int:
    """Count the paths through a link, but not in its best tree, where it may be near the root."""
    total = most = 0
    slot = forest.last[link]
    while slot >= 0:
        total += forest.paths[slot]
        most = max(most, forest.paths[slot])
        slot = forest.earlier[slot]
    return total - most


@kernel
def _cover(forest: Forest, link: int) -> int:
    """Take the paths through a link out of the forest, and return how many they were."""
    covered = 0
    slot = forest.last[link]
    while slot >= 0:
        paths = forest.paths[slot]
        covered += paths
        above = forest.above[slot]
        while above >= 0 and paths > 0:
            forest.paths[above] -= paths
            above = forest.above[above]
        below = slot
        while below < slot + forest.span[slot]:
            step = 1 if forest.paths[below] else forest.span[below]
            forest.paths[below] = 0
            below += step
        slot = forest.earlier[slot]
    return covered
