"""The km and minutes from one place to another, for kernels."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.paths.graph import Access, Graph
from mprp_gis.model.paths.index import NO_INDEX, Index
from mprp_gis.model.paths.labels import meet, spread, wipe
from mprp_gis.model.paths.weights import KM_BITS, KM_MASK, NO_WAY
from mprp_gis.support.compiling import entry_point, inlined, kernel

_ORIGIN, _DESTINATION, _LAST_DESTINATION = 0, 1, 2


class PathTables(NamedTuple):
    """All that `between` reads. Threads share it."""

    graph: Graph
    lookup: Index
    ways_in: Access
    ways_out: Access
    lengths: FloatArray
    km_tick: float
    minute_tick: float


class Scratch(NamedTuple):
    """One thread's own: the labels of one origin and one destination, spread by hub."""

    from_origin: IntArray
    to_destination: IntArray
    links: IntArray


_NONE = np.empty(0, np.int64)
_NO_WAYS = Access(_NONE, _NONE, np.empty(0), _NONE)
NO_PATHS = PathTables(
    Graph(_NONE, _NONE, _NONE), NO_INDEX, _NO_WAYS, _NO_WAYS, np.empty(0), 1.0, 1.0
)


def new_scratch(tables: PathTables) -> Scratch:
    """Allocate what one thread needs to call `between`."""
    hubs = len(tables.lookup.to_hubs.end)
    return Scratch(np.full(hubs, NO_WAY), np.full(hubs, NO_WAY), np.full(3, -1))


@kernel
def between(
    tables: PathTables, scratch: Scratch, origin: int, destination: int
) -> tuple[float, float]:
    """Return the km and minutes from a place to another. The km include the origin's own."""
    if origin == destination:
        return 0.0, 0.0
    weight = quickest(tables, scratch, origin, destination)[0]
    if weight >= NO_WAY:
        return np.inf, np.inf
    km = (weight & KM_MASK) * tables.km_tick + tables.lengths[origin]
    return km, (weight >> KM_BITS) * tables.minute_tick


@inlined
def quickest(
    tables: PathTables, scratch: Scratch, origin: int, destination: int
) -> tuple[int, int, int]:
    """Return the least weight from a place to another, and the way out and way in that give it."""
    outs, ins = tables.ways_out, tables.ways_in
    least, best_out, best_in = NO_WAY, -1, -1
    for way_out in range(outs.first[origin], outs.first[origin + 1]):
        for way_in in range(ins.first[destination], ins.first[destination + 1]):
            weight = ins.offset[way_in] - outs.offset[way_out]
            if outs.link[way_out] != ins.link[way_in] or weight < 0:
                onward = _onward(tables, scratch, outs.link[way_out], ins.link[way_in])
                weight = weight + onward if onward < NO_WAY else NO_WAY
            if weight < least:
                least, best_out, best_in = weight, way_out, way_in
    return least, best_out, best_in


@inlined
def _onward(tables: PathTables, scratch: Scratch, origin: int, destination: int) -> int:
    """Return the weight from the start of a link to the start of another, or round to its own."""
    index, graph = tables.lookup, tables.graph
    if len(index.table):
        return int(index.table[index.row[origin], index.column[destination]])
    if origin != destination:
        return by_labels(index, scratch, origin, destination)
    least = NO_WAY
    for turn in range(graph.first[origin], graph.first[origin + 1]):
        least = min(least, graph.weight[turn] + by_labels(index, scratch, graph.head[turn], origin))
    return least


@kernel
def by_labels(index: Index, scratch: Scratch, origin: int, destination: int) -> int:
    """Return the weight between the starts of two links. It is quickest if one of them recurs."""
    held = scratch.links
    if origin != held[_ORIGIN] and destination != held[_DESTINATION]:
        # Trying a place between many others asks for the way to it and the way from it in turn.
        if destination == held[_ORIGIN] or destination == held[_LAST_DESTINATION]:
            if held[_DESTINATION] >= 0:
                wipe(index.from_hubs, held[_DESTINATION], scratch.to_destination)
            spread(index.from_hubs, destination, scratch.to_destination)
            held[_DESTINATION] = destination
        else:
            if held[_ORIGIN] >= 0:
                wipe(index.to_hubs, held[_ORIGIN], scratch.from_origin)
            spread(index.to_hubs, origin, scratch.from_origin)
            held[_ORIGIN], held[_LAST_DESTINATION] = origin, destination
    if origin == held[_ORIGIN]:
        return meet(index.from_hubs, destination, scratch.from_origin)
    return meet(index.to_hubs, origin, scratch.to_destination)


@entry_point
def measure_pairs(
    tables: PathTables,
    scratch: Scratch,
    origins: IntArray,
    destinations: IntArray,
    km: FloatArray,
    minutes: FloatArray,
) -> None:
    """Fill in `between` for each pair."""
    for pair in range(len(km)):
        km[pair], minutes[pair] = between(tables, scratch, origins[pair], destinations[pair])
