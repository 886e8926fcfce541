"""What is worked out beforehand, so that the weight from one link to another is quick to find."""

import logging
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.paths.dijkstra import nearest_targets
from mprp_gis.model.paths.graph import Graph, Links, checked, ticks_for, turn_graph
from mprp_gis.model.paths.labelling import hub_labels
from mprp_gis.model.paths.labels import Labels
from mprp_gis.model.paths.weights import NO_WAY

logger = logging.getLogger(__name__)

# A table takes a search for each of its rows. Labels take about as long as this many searches.
MOST_ROWS = 1_500
_LINKS_WORTH_A_NOTICE = 20_000


class Index(NamedTuple):
    """Weights from the start of one link to the start of another, in one of two forms.

    Where places lie on few links, `table[row[a], column[b]]` holds them, and the labels are empty.
    Otherwise the table is empty, and hub labels give them.
    """

    table: IntArray
    row: IntArray
    column: IntArray
    to_hubs: Labels
    from_hubs: Labels


_NONE = np.empty(0, np.int64)
NO_INDEX = Index(np.empty((0, 0), np.int64), _NONE, _NONE, Labels.empty(0), Labels.empty(0))


class IndexedGraph:
    """Links as a weighted graph, with an index from `origins` to `destinations` on first use."""

    def __init__(self, links: Links, origins: IntArray, destinations: IntArray) -> None:
        self.links = links = checked(links)
        self.ticks = ticks_for(links)
        self.weight = self.ticks.pack(links.km, links.minutes)
        self.graph = turn_graph(links, self.ticks)
        self._origins = np.unique(np.asarray(origins, np.int64))
        self._destinations = np.unique(np.asarray(destinations, np.int64))
        if not np.isin(np.append(origins, destinations), np.arange(len(links.km))).all():
            raise ValueError("Every way in or out must lie on one of the links.")

    @cached_property
    def index(self) -> Index:
        """A table or labels, whichever is quicker to make."""
        if len(self._origins) <= MOST_ROWS:
            return _table(self.graph, self._origins, self._destinations)
        if self.graph.nodes >= _LINKS_WORTH_A_NOTICE:
            logger.info("Indexing the paths along %s directed streets.", f"{self.graph.nodes:,}")
        to_hubs, from_hubs = hub_labels(self.graph)
        return NO_INDEX._replace(to_hubs=to_hubs, from_hubs=from_hubs)


def _table(graph: Graph, origins: IntArray, destinations: IntArray) -> Index:
    row, column = np.full(graph.nodes, -1), np.full(graph.nodes, -1)
    row[origins], column[destinations] = np.arange(len(origins)), np.arange(len(destinations))
    found, weights = nearest_targets(graph, origins, column >= 0, len(destinations))
    table = np.full(found.shape, NO_WAY)
    for cells, links, its_weights in zip(table, found, weights, strict=True):
        cells[column[links[links >= 0]]] = its_weights[links >= 0]
    return NO_INDEX._replace(table=table, row=row, column=column)
