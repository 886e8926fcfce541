"""The links along the quickest path from one place to another."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.paths.dijkstra import Tree, clear, expand, new_tree, settle
from mprp_gis.model.paths.lookup import PathTables, Scratch, by_labels, new_scratch, quickest
from mprp_gis.support import compiling
from mprp_gis.support.compiling import entry_point


class Leg(NamedTuple):
    """Links in the order driven, from a share `start` of the first to a share `end` of the last."""

    links: IntArray
    start: float
    end: float


def trace(tables: PathTables, origins: IntArray, destinations: IntArray) -> list[Leg]:
    """Return the path from each origin to its destination."""
    tree, links = new_tree(tables.graph), np.empty(tables.graph.nodes + 1, np.int64)
    arguments = (tables, new_scratch(tables), tree, links)
    compiling.load("the road router", _trace_back, *arguments, 0, 0)
    ins, outs, legs = tables.ways_in, tables.ways_out, []
    for origin, destination in zip(origins.tolist(), destinations.tolist(), strict=True):
        if origin == destination:
            way = outs.first[origin]
            legs.append(Leg(outs.link[[way]], float(outs.share[way]), float(outs.share[way])))
            continue
        count, way_out, way_in = _trace_back(*arguments, origin, destination)
        if not count:
            raise ValueError(f"No path leads from place {origin} to place {destination}.")
        start, end = float(outs.share[way_out]), float(ins.share[way_in])
        # Ways less than a tick apart are one spot, in whichever order their shares lie.
        legs.append(Leg(links[:count][::-1].copy(), start, max(start, end) if count == 1 else end))
    return legs


@entry_point
def _trace_back(
    tables: PathTables, scratch: Scratch, tree: Tree, links: IntArray, origin: int, destination: int
) -> tuple[int, int, int]:
    """Write a path's links, last first. Return their number, the way out and the way in."""
    weight, way_out, way_in = quickest(tables, scratch, origin, destination)
    if way_out < 0:
        return 0, way_out, way_in
    first, last = tables.ways_out.link[way_out], tables.ways_in.link[way_in]
    ahead = tables.ways_in.offset[way_in] - tables.ways_out.offset[way_out]
    links[0] = last
    if first == last and ahead >= 0:
        return 1, way_out, way_in

    index = tables.lookup
    clear(tree)
    link, so_far = first, 0
    while True:
        # Labels tell which links are on a quickest path, so the search goes straight there.
        if len(index.table) or so_far + by_labels(index, scratch, link, last) <= weight - ahead:
            expand(tables.graph, tree, link, so_far)
        link = settle(tree)
        so_far = tree.weight[link]
        if link == last:
            break
    count = 1
    while count == 1 or link != first:
        link = links[count] = tree.parent[link]
        count += 1
    return count, way_out, way_in
