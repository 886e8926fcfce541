"""Searches from every place, which need no labels: for its nearest places, or for all."""

import numpy as np

from mprp_gis.model.arrays import BoolArray, IntArray
from mprp_gis.model.paths.dijkstra import nearest_targets
from mprp_gis.model.paths.graph import Access, Graph, owners
from mprp_gis.model.paths.streets import Streets
from mprp_gis.model.paths.weights import NO_WAY


def place_graph(streets: Streets, ins: Access, outs: Access) -> Graph:
    """Return nodes for arriving at each place, for leaving each, and for spots along the links."""
    places, links = len(ins.first) - 1, np.arange(len(streets.weight))
    link = np.concatenate([links, ins.link, outs.link])
    offset = np.concatenate([np.zeros_like(links), ins.offset, outs.offset])
    order = np.lexsort((offset, link))
    along, step = np.diff(link[order]) == 0, np.diff(offset[order])
    drives = along & (step > 0)
    spot = np.empty_like(order)
    spot[order] = 2 * places + np.concatenate([[0], np.cumsum(~along | drives)])
    start, way_in, way_out = np.split(spot, [len(links), len(links) + len(ins.link)])

    turns = streets.forward
    last = order[np.append(~along, True)][turns.tail]
    edges = [
        (spot[order[:-1]][drives], spot[order[1:]][drives], step[drives]),
        (spot[last], start[turns.head], turns.weight - offset[last]),
        (way_in, owners(ins.first), np.zeros_like(way_in)),
        (places + owners(outs.first), way_out, np.zeros_like(way_out)),
    ]
    tail, head, weight = (np.concatenate(column) for column in zip(*edges, strict=True))
    return Graph.of(int(spot.max()) + 1, tail, head, weight)


def nearest_places(
    graph: Graph, among: BoolArray, count: int, inbound: bool
) -> tuple[IntArray, IntArray]:
    """Return the nearest others to each place and the weights, padded with -1 and NO_WAY."""
    places = len(among)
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


def all_weights(graph: Graph, places: int) -> IntArray:
    """Return the weight from each place to each."""
    is_target = np.arange(graph.nodes) < places
    found, weights = nearest_targets(graph, places + np.arange(places), is_target, places)
    for targets, row in zip(found, weights, strict=True):
        reached = row[targets >= 0]
        row[:] = NO_WAY
        row[targets[targets >= 0]] = reached
    return weights
