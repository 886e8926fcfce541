"""Keep through traffic out of streets that are open only to those with business there.

The open streets that hang together are the core. Every other link lies at some depth: the least
toll of entering restricted streets on the way to it, and of leaving them on the way back. A truck
comes out to the core and goes in again by the ways of least toll, so it never cuts through.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.graph.turns import Turns
from mprp_gis.travel.network import Access

# By Access. Each is worse than any likely number of the one before.
TOLLS = np.array([0, 1, 1e2, 1e4, 1e6])
# Where a truck may turn round is a matter of law alone.
LEGAL_TOLLS = np.where(np.arange(len(TOLLS)) == Access.AVOIDED, 0, TOLLS)


@dataclass(frozen=True, eq=False)
class Zones:
    """Each link's depth from the core and back to it, and the turns on the ways of least toll."""

    depth_in: FloatArray
    depth_out: FloatArray
    leads_in: BoolArray
    leads_out: BoolArray

    @classmethod
    def of(
        cls, turns: Turns, blocks: Blocks, passage: IntArray, tolls: FloatArray = TOLLS
    ) -> "Zones":
        """Measure the depths in a strongly connected graph, given the Access of each turn."""
        level = tolls[blocks.streets.access.ravel()[turns.street]]
        here, there = level[turns.before], level[turns.after]
        at_gate = tolls[passage]
        toll_in = np.where(there > here, there, 0) + at_gate
        toll_out = np.where(here > there, here, 0) + at_gate
        free = turns.only(toll_in + toll_out == 0)
        core = free.longest_component(blocks.metres[turns.street // 2], preferred=level == 0)
        if not (core & (level == 0)).any():
            # Every circuit meets some restriction, so the mildest cannot be avoided.
            lenient = np.where(tolls > tolls[tolls > 0].min(), tolls, 0)
            return cls.of(turns, blocks, passage, lenient)
        sources = np.flatnonzero(core)
        depth_in = _least_tolls(turns.before, turns.after, toll_in, sources, len(level))
        depth_out = _least_tolls(turns.after, turns.before, toll_out, sources, len(level))
        return cls(
            depth_in,
            depth_out,
            leads_in=depth_in[turns.before] + toll_in == depth_in[turns.after],
            leads_out=depth_out[turns.after] + toll_out == depth_out[turns.before],
        )

    def without_through_traffic(self, turns: Turns) -> tuple[Turns, IntArray, IntArray]:
        """Give each link outside the core a copy for going in; the link itself is for coming out.

        Return that graph, each given link's copy, and the given turn that each turn stands for.
        """
        outside = np.flatnonzero(self.depth_in + self.depth_out > 0)
        inward = np.arange(len(turns.street))
        inward[outside] = len(inward) + np.arange(len(outside))
        out, into = turns.only(self.leads_out), turns.only(self.leads_in)
        before = np.concatenate([out.before, into.before, inward[into.before]])
        after = np.concatenate([out.after, inward[into.after], inward[into.after]])
        street = np.append(turns.street, turns.street[outside])
        source = np.concatenate([*map(np.flatnonzero, (self.leads_out, *[self.leads_in] * 2))])
        once = np.unique(before * len(street) + after, return_index=True)[1]
        return Turns(street, before[once], after[once]), inward, source[once]


def passage_of(turns: Turns, blocks: Blocks, gates: Mapping[int, Access]) -> IntArray:
    """Return the Access of each turn: that of its gate, unless it turns back there."""
    at_vertex = np.zeros(max([blocks.head.max(), *gates]) + 1, np.int64)
    at_vertex[list(gates)] = list(gates.values())
    before, after = turns.streets
    return np.where(after == before ^ 1, Access.OPEN, at_vertex[blocks.head[before]])


def _least_tolls(
    tails: IntArray, heads: IntArray, tolls: FloatArray, sources: IntArray, size: int
) -> FloatArray:
    # A zero that is stored in a sparse graph is an edge that costs nothing.
    graph = csr_array((tolls, (tails, heads)), shape=(size, size))
    return np.asarray(dijkstra(graph, indices=sources, min_only=True))
