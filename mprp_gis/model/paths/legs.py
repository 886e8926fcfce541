"""The links along the quickest path from one place to another."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.paths.dijkstra import Tree, expand, new_tree, radius, settle
from mprp_gis.model.paths.graph import Access, Graph
from mprp_gis.model.paths.ways import most_seeds, start_from, straight_on
from mprp_gis.support import compiling
from mprp_gis.support.compiling import entry_point


class Leg(NamedTuple):
    """Links in the order driven, from a share `start` of the first to a share `end` of the last."""

    links: IntArray
    start: float
    end: float


class Tracer:
    """Finds legs, each by a search of its own, so that it is the same whatever was asked before."""

    def __init__(self, graph: Graph, outs: Access, ins: Access) -> None:
        self._outs, self._ins, self._links = outs, ins, np.empty(graph.nodes + 1, np.int64)
        tree = new_tree(graph, most_seeds(graph, outs, ins))
        self._arguments = (graph, outs, ins, tree, self._links)
        compiling.load("the road router", _trace_back, *self._arguments, 0, 0)

    def leg(self, origin: int, destination: int) -> Leg:
        """Return the path from a place's way out to another's way in."""
        outs, ins = self._outs, self._ins
        if origin == destination:
            way = outs.first[origin]
            return Leg(outs.link[[way]], float(outs.share[way]), float(outs.share[way]))
        count, way_out, way_in = _trace_back(*self._arguments, origin, destination)
        if way_in < 0:
            raise ValueError(f"No path leads from place {origin} to place {destination}.")
        links = np.append(outs.link[way_out], self._links[:count][::-1])
        start, end = float(outs.share[way_out]), float(ins.share[way_in])
        # Ways less than a tick apart are one spot, in whichever order their shares lie.
        return Leg(links, start, end if count else max(start, end))


@entry_point
def _trace_back(
    graph: Graph,
    outs: Access,
    ins: Access,
    tree: Tree,
    links: IntArray,
    origin: int,
    destination: int,
) -> tuple[int, int, int]:
    """Write the links that a path turns into, last first. Return their number, and its two ways."""
    least, way_out, way_in = straight_on(outs, ins, origin, destination)
    start_from(graph, outs, tree, origin)
    last = -1
    while radius(tree) < least:
        link = settle(tree)
        for way in range(ins.first[destination], ins.first[destination + 1]):
            if ins.link[way] == link and tree.weight[link] + ins.offset[way] < least:
                least, way_in, last = tree.weight[link] + ins.offset[way], way, link
        expand(graph, tree, link, tree.weight[link])
    count = 0
    while last >= 0:
        links[count], last = last, tree.parent[last]
        count += 1
    return count, ~last if count else way_out, way_in
