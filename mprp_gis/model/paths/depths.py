"""Paths by km alone or by minutes alone, which bound what the quickest paths can add up to.

The graphs here are those of `place_graph`.
"""

import numpy as np

from mprp_gis.model.arrays import BoolArray, FloatArray
from mprp_gis.model.paths.dijkstra import nearest_targets
from mprp_gis.model.paths.graph import Graph
from mprp_gis.model.paths.weights import KM_BITS, KM_MASK


def in_km(graph: Graph, lengths: FloatArray) -> Graph:
    """Weigh a graph in ticks of km. Leaving a place adds its length, in ticks, rounded down."""
    own = np.zeros(graph.nodes, np.int64)
    own[len(lengths) : 2 * len(lengths)] = np.floor(lengths)
    return graph._replace(weight=(graph.weight & KM_MASK) + own[graph.tail])


def in_minutes(graph: Graph) -> Graph:
    """Weigh a graph in ticks of minutes."""
    return graph._replace(weight=graph.weight >> KM_BITS)


def depths(graph: Graph, is_anchor: BoolArray, inbound: bool) -> FloatArray:
    """Return the least weight from any anchor to each place, or back, by way of any places."""
    places, source = len(is_anchor), graph.nodes
    arrive, leave = np.arange(2 * places).reshape(2, places)
    tail, head = np.append(graph.tail, arrive), np.append(graph.head, leave)
    if inbound:
        tail, head, arrive = head, tail, leave
    tail = np.append(tail, np.full(is_anchor.sum(), source))
    head = np.append(head, arrive[is_anchor])
    chained = Graph.of(
        source + 1, tail, head, np.pad(graph.weight, (0, len(head) - len(graph.head)))
    )
    is_target = np.isin(np.arange(source + 1), arrive)
    (found,), (weights,) = nearest_targets(chained, np.array([source]), is_target, places)
    least = np.full(places, np.inf)
    least[found[found >= 0] % places] = weights[found >= 0]
    return least
