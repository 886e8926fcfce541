"""The places nearest to each place by road, from short searches that need no index."""

import numpy as np

from mprp_gis.model.arrays import BoolArray, IntArray
from mprp_gis.model.paths.dijkstra import nearest_targets
from mprp_gis.model.paths.graph import Access, Graph, owners
from mprp_gis.model.paths.index import IndexedGraph


def nearest_places(
    streets: IndexedGraph, ins: Access, outs: Access, among: BoolArray, count: int, inbound: bool
) -> tuple[IntArray, IntArray]:
    """Return the nearest others to each place and the weights, padded with -1 and NO_WAY."""
    graph, places = _place_graph(streets, ins, outs), len(among)
    first_source, first_target = (0, places) if inbound else (places, 0)
    is_target = np.zeros(graph.nodes, np.bool_)
    is_target[first_target : first_target + places] = among
    sources = first_source + np.arange(places)
    found, weights = nearest_targets(
        graph.reversed() if inbound else graph, sources, is_target, count + 1
    )
    found[found >= 0] -= first_target
    # One more was asked for, since a place may find itself.
    others = found != np.arange(places)[:, None]
    others[others.all(axis=1), -1] = False
    return found[others].reshape(places, count), weights[others].reshape(places, count)


def _place_graph(streets: IndexedGraph, ins: Access, outs: Access) -> Graph:
    """Return nodes for arriving at each place, for leaving each, and for spots along the links."""
    places, links = len(ins.first) - 1, np.arange(len(streets.weight))
    link = np.concatenate([links, links, ins.link, outs.link])
    offset = np.concatenate([np.zeros_like(links), streets.weight, ins.offset, outs.offset])
    order = np.lexsort((offset, link))
    along, step = np.diff(link[order]) == 0, np.diff(offset[order])
    spot = np.empty_like(order)
    spot[order] = 2 * places + np.concatenate([[0], np.cumsum(~along | (step > 0))])
    start, end, way_in, way_out = np.split(spot, np.cumsum([len(links), len(links), len(ins.link)]))

    drives, turns = along & (step > 0), streets.graph
    edges = [
        (spot[order[:-1]][drives], spot[order[1:]][drives], step[drives]),
        (end[turns.tail], start[turns.head], turns.weight - streets.weight[turns.tail]),
        (way_in, owners(ins.first), np.zeros_like(way_in)),
        (places + owners(outs.first), way_out, np.zeros_like(way_out)),
    ]
    tail, head, weight = (np.concatenate(column) for column in zip(*edges, strict=True))
    return Graph.of(int(spot.max()) + 1, tail, head, weight)
