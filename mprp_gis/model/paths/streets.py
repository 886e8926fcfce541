"""The graph that places lie on, in the forms that kernels read."""

import logging
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.paths.graph import Access, Graph, Links, checked, ticks_for, turn_graph
from mprp_gis.model.paths.labelling import hub_labels
from mprp_gis.model.paths.labels import Labels

logger = logging.getLogger(__name__)

# Where places are fewer than this, most of the work of labelling would go to streets far from them.
MOST_LINKS_A_PLACE = 50
_LINKS_WORTH_A_NOTICE = 20_000


class PathTables(NamedTuple):
    """All that `between` reads. Threads share it. The labels may be empty."""

    forward: Graph
    backward: Graph
    to_hubs: Labels
    from_hubs: Labels
    ways_in: Access
    ways_out: Access
    lengths: FloatArray
    km_tick: float
    minute_tick: float


_NONE = np.empty(0, np.int64)
_NO_GRAPH = Graph.of(0, _NONE, _NONE, _NONE)
_NO_WAYS = Access(np.zeros(1, np.int64), _NONE, np.empty(0), _NONE)
_NO_LABELS = (Labels.empty(0), Labels.empty(0))
NO_PATHS = PathTables(_NO_GRAPH, _NO_GRAPH, *_NO_LABELS, _NO_WAYS, _NO_WAYS, np.empty(0), 1.0, 1.0)


class Streets:
    """Links and turns as a weighted graph, for so many places."""

    def __init__(self, links: Links, places: int) -> None:
        self.links = links = checked(links)
        self.ticks = ticks_for(links)
        self.weight = self.ticks.pack(links.km, links.minutes)
        self.forward = turn_graph(links, self.ticks)
        self.backward = self.forward.reversed()
        self._places = places

    @cached_property
    def labels(self) -> tuple[Labels, Labels]:
        """The weights to hubs and from hubs, made on first use. Empty where they would not pay."""
        links = self.forward.nodes
        if links > MOST_LINKS_A_PLACE * self._places:
            return _NO_LABELS
        if links >= _LINKS_WORTH_A_NOTICE:
            logger.info("Indexing the paths along %s directed streets.", f"{links:,}")
        return hub_labels(self.forward, self.backward) or _NO_LABELS
