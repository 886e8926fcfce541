"""The km and minutes from one place to another, for kernels."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.paths.bidirectional import TreeCache, by_search, new_cache
from mprp_gis.model.paths.labels import Held, link_to_link, nothing_held
from mprp_gis.model.paths.streets import NO_PATHS, PathTables
from mprp_gis.model.paths.ways import most_seeds, straight_on
from mprp_gis.model.paths.weights import KM_BITS, KM_MASK, NO_WAY
from mprp_gis.support.compiling import entry_point, inlined, kernel

__all__ = ["NO_PATHS", "PathTables", "Scratch", "between", "measure_pairs", "new_scratch"]


class Scratch(NamedTuple):
    """One thread's own: two labels where there are labels, and otherwise recent trees."""

    held: Held
    leaving: TreeCache
    arriving: TreeCache


def new_scratch(tables: PathTables) -> Scratch:
    """Allocate what one thread needs to call `between`."""
    graph, hubs = tables.forward, len(tables.to_hubs.end)
    heap_room = len(graph.head) + most_seeds(graph, tables.ways_out, tables.ways_in)
    sizes = (0, 0) if hubs else (graph.nodes, heap_room)
    return Scratch(nothing_held(hubs), new_cache(*sizes), new_cache(*sizes))


@kernel
def between(
    tables: PathTables, scratch: Scratch, origin: int, destination: int
) -> tuple[float, float]:
    """Return the km and minutes from a place to another. The km include the origin's own."""
    if origin == destination:
        return 0.0, 0.0
    if len(tables.to_hubs.end):
        weight = _by_labels(tables, scratch.held, origin, destination)
    else:
        weight = by_search(tables, scratch.leaving, scratch.arriving, origin, destination)
    weight = min(weight, straight_on(tables.ways_out, tables.ways_in, origin, destination)[0])
    if weight >= NO_WAY:
        return np.inf, np.inf
    km = (weight & KM_MASK) * tables.km_tick + tables.lengths[origin]
    return km, (weight >> KM_BITS) * tables.minute_tick


@inlined
def _by_labels(tables: PathTables, held: Held, origin: int, destination: int) -> int:
    """Return the least weight of a path that makes a turn, unless going straight on is quicker."""
    graph, outs, ins = tables.forward, tables.ways_out, tables.ways_in
    to_hubs, from_hubs = tables.to_hubs, tables.from_hubs
    least = NO_WAY
    for way_out in range(outs.first[origin], outs.first[origin + 1]):
        for way_in in range(ins.first[destination], ins.first[destination + 1]):
            first, last = outs.link[way_out], ins.link[way_in]
            onward, ahead = NO_WAY, ins.offset[way_in] - outs.offset[way_out]
            if first != last:
                onward = link_to_link(to_hubs, from_hubs, held, first, last)
            elif ahead < 0:
                for turn in range(graph.first[first], graph.first[first + 1]):
                    back = link_to_link(to_hubs, from_hubs, held, graph.head[turn], last)
                    onward = min(onward, graph.weight[turn] + back)
            if onward < NO_WAY:
                least = min(least, onward + ahead)
    return least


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
