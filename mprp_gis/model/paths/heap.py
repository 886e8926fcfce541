"""A binary heap of nodes for kernels, with the least key on top."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.support.compiling import inlined


class Heap(NamedTuple):
    """Room for entries. Whoever uses it keeps count of them."""

    key: IntArray
    node: IntArray


def new_heap(room: int) -> Heap:
    """Allocate a heap for so many entries."""
    return Heap(np.empty(room + 1, np.int64), np.empty(room + 1, np.int64))


@inlined
def push(heap: Heap, slot: int, key: int, node: int) -> None:
    """Add an entry, rising from the free slot at the heap's end."""
    while slot > 0:
        parent = (slot - 1) >> 1
        if heap.key[parent] <= key:
            break
        heap.key[slot], heap.node[slot] = heap.key[parent], heap.node[parent]
        slot = parent
    heap.key[slot], heap.node[slot] = key, node


@inlined
def drop_top(heap: Heap, last: int) -> None:
    """Remove the first entry, by sinking the last one from the top."""
    keys = heap.key
    slot, child = 0, 1
    while child < last:
        child += keys[child + 1] < keys[child]
        if keys[child] >= keys[last]:
            break
        keys[slot], heap.node[slot] = keys[child], heap.node[child]
        slot, child = child, 2 * child + 1
    keys[slot], heap.node[slot] = keys[last], heap.node[last]
