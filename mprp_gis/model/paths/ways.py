"""How a path begins and ends, part of the way along a link."""

import numpy as np

from mprp_gis.model.paths.dijkstra import Tree, clear, offer
from mprp_gis.model.paths.graph import Access, Graph
from mprp_gis.model.paths.weights import NO_WAY
from mprp_gis.support.compiling import inlined, kernel


@inlined
def straight_on(outs: Access, ins: Access, origin: int, destination: int) -> tuple[int, int, int]:
    """Return the least weight of a path without a turn, or NO_WAY, and its way out and way in."""
    least, best_out, best_in = NO_WAY, -1, -1
    for way_out in range(outs.first[origin], outs.first[origin + 1]):
        for way_in in range(ins.first[destination], ins.first[destination + 1]):
            ahead = ins.offset[way_in] - outs.offset[way_out]
            if outs.link[way_out] == ins.link[way_in] and 0 <= ahead < least:
                least, best_out, best_in = ahead, way_out, way_in
    return least, best_out, best_in


@kernel
def start_from(forward: Graph, outs: Access, tree: Tree, place: int) -> None:
    """Begin a search at the first turns after a place. Their parent is `~way`, which is below 0."""
    clear(tree)
    for way in range(outs.first[place], outs.first[place + 1]):
        for turn in range(forward.first[outs.link[way]], forward.first[outs.link[way] + 1]):
            offer(tree, forward.head[turn], forward.weight[turn] - outs.offset[way], ~way)


@kernel
def end_at(ins: Access, tree: Tree, place: int) -> None:
    """Begin a backward search at the links that a place is entered from."""
    clear(tree)
    for way in range(ins.first[place], ins.first[place + 1]):
        offer(tree, ins.link[way], ins.offset[way], ~way)


def most_seeds(forward: Graph, outs: Access, ins: Access) -> int:
    """Return how many paths `start_from` or `end_at` may offer."""
    ways = max(np.diff(access.first).max(initial=0) for access in (outs, ins))
    return int(ways * np.diff(forward.first).max(initial=1))
