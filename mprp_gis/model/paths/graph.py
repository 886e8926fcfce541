"""What paths are found on: links, the turns between them, and the places along them."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.paths.weights import Ticks


class Links(NamedTuple):
    """Directed stretches of street. Each row of `turns` is a link and one that may follow it."""

    minutes: FloatArray
    km: FloatArray
    turns: IntArray
    turn_minutes: FloatArray


class Ways(NamedTuple):
    """Where places are entered, or left: each row at a `share` of the way along a `link`."""

    place: IntArray
    link: IntArray
    share: FloatArray


class Graph(NamedTuple):
    """Weighted edges. Those that leave node `n` are `first[n]` up to `first[n + 1]`."""

    first: IntArray
    head: IntArray
    weight: IntArray

    @classmethod
    def of(cls, nodes: int, tail: IntArray, head: IntArray, weight: IntArray) -> "Graph":
        """Return the graph of edges that come in any order."""
        order = np.argsort(tail, kind="stable")
        return cls(np.searchsorted(tail[order], np.arange(nodes + 1)), head[order], weight[order])

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return len(self.first) - 1

    @property
    def tail(self) -> IntArray:
        """The node that each edge leaves."""
        return owners(self.first)

    def reversed(self) -> "Graph":
        """Return the graph with every edge turned round."""
        return Graph.of(self.nodes, self.head, self.tail, self.weight)


class Access(NamedTuple):
    """Ways by place: those of `p` are `first[p]` up to `first[p + 1]`.

    `offset` is the weight from the start of the link to the way.
    """

    first: IntArray
    link: IntArray
    share: FloatArray
    offset: IntArray

    @classmethod
    def of(cls, ways: Ways, places: int, links: Links, ticks: Ticks) -> "Access":
        """Return ways sorted by place."""
        order = np.argsort(ways.place, kind="stable")
        first = np.searchsorted(np.asarray(ways.place)[order], np.arange(places + 1))
        if not np.diff(first).all():
            raise ValueError(f"Place {np.diff(first).argmin()} needs a way in and a way out.")
        link = np.asarray(ways.link, np.int64)[order]
        if not ((link >= 0) & (link < len(links.km))).all():
            raise ValueError("Every way in or out must lie on one of the links.")
        share = np.clip(np.asarray(ways.share, np.float64)[order], 0, 1)
        offset = ticks.pack(share * links.km[link], share * links.minutes[link])
        return cls(first, link, share, offset)

    def take(self, places: IntArray) -> "Access":
        """Return the ways of some places, which may repeat."""
        first = np.concatenate([[0], np.cumsum(np.diff(self.first)[places])])
        ways = np.arange(first[-1]) + (self.first[places] - first[:-1])[owners(first)]
        return Access(first, self.link[ways], self.share[ways], self.offset[ways])


def owners(first: IntArray) -> IntArray:
    """Return the run that each item is in, given where each run starts and the last one ends."""
    return np.repeat(np.arange(len(first) - 1), np.diff(first))


def checked(links: Links) -> Links:
    """Return links as arrays that kernels can trust, since those do not check their indices."""
    minutes, km = np.asarray(links.minutes, np.float64), np.asarray(links.km, np.float64)
    turns = np.asarray(links.turns, np.int64).reshape(-1, 2)
    turn_minutes = np.broadcast_to(np.asarray(links.turn_minutes, np.float64), len(turns))
    if not all(((each >= 0) & (each < np.inf)).all() for each in (minutes, km, turn_minutes)):
        raise ValueError("The minutes and km of links and turns must be finite, and 0 or more.")
    if minutes.shape != km.shape or not ((turns >= 0) & (turns < len(km))).all():
        raise ValueError("Every link needs its minutes and km, and every turn two of the links.")
    return Links(minutes, km, turns, turn_minutes)


def ticks_for(links: Links) -> Ticks:
    """Return steps that fit any quickest path, which drives no link twice."""
    slowest_turn = np.zeros(len(links.km))
    np.maximum.at(slowest_turn, links.turns[:, 0], links.turn_minutes)
    return Ticks.covering(links.km.sum(), links.minutes.sum() + slowest_turn.sum())


def turn_graph(links: Links, ticks: Ticks) -> Graph:
    """Return a node for the start of each link, and an edge for driving it and making a turn."""
    before, after = links.turns.T
    weight = ticks.pack(links.km, links.minutes)[before] + ticks.pack(0.0, links.turn_minutes)
    return Graph.of(len(links.km), before, after, weight)
