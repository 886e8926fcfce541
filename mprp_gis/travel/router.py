"""Quickest paths between stops on a network: all of them as matrices, or a few as lines."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.support import compiling
from mprp_gis.support.cores import cores
from mprp_gis.travel.dijkstra import Graph, Tree, empty_tree, grow
from mprp_gis.travel.network import Network
from mprp_gis.travel.projection import ground_metres
from mprp_gis.travel.snapping import components

# Few enough that Ctrl-C is answered at once.
_ROWS_PER_TASK = 32


class Router:
    """Routes on a strongly connected network, between the vertices `stops`.

    Most vertices are mere bends. The search sees only links: whole runs of arcs from one junction
    or stop to the next.
    """

    def __init__(self, network: Network, stops: IntArray) -> None:
        tails, heads, speeds = network.arcs()
        order = np.argsort(tails, kind="stable")
        tails, heads, speeds = tails[order], heads[order], speeds[order]
        km = ground_metres(network.lonlat[tails], network.lonlat[heads]) / 1000

        nodes = np.union1d(junctions := _junctions(network, tails, heads), stops)
        along_block = _following(tails, heads, junctions)
        self._following = np.where(np.isin(heads, nodes), -1, along_block)
        self._first_arc = np.flatnonzero(np.isin(tails, nodes))
        link, last_arc = _links(self._first_arc, self._following)

        link_tails = np.searchsorted(nodes, tails[self._first_arc])
        self._graph = Graph(
            first=np.searchsorted(link_tails, np.arange(len(nodes) + 1)),
            tail=link_tails,
            head=np.searchsorted(nodes, heads[last_arc]),
            onward=np.where(along_block >= 0, link[along_block], -1)[last_arc],
            minutes=np.asarray(np.bincount(link, 60 * km / speeds), np.float64),
            km=np.asarray(np.bincount(link, km), np.float64),
        )
        self._stops = np.searchsorted(nodes, stops)
        self._lonlat, self._heads, self._nodes = network.lonlat, heads, nodes

    def matrices(self) -> tuple[FloatArray, FloatArray]:
        """Return the km and the minutes of the quickest path from each stop to each other."""
        stops = self._stops
        km, minutes = np.empty((len(stops), len(stops))), np.empty((len(stops), len(stops)))

        def fill(first_row: int) -> None:
            tree = empty_tree(self._graph)
            for row, source in enumerate(stops[first_row:][:_ROWS_PER_TASK], first_row):
                grow(self._graph, tree, source, stops)
                km[row], minutes[row] = tree.km[stops], tree.minutes[stops]

        compiling.load("the road router", grow, self._graph, empty_tree(self._graph), 0, stops)
        with ThreadPoolExecutor(cores()) as pool:
            list(pool.map(fill, range(0, len(stops), _ROWS_PER_TASK)))
        return km, minutes

    def lines(self, stops: Sequence[int]) -> list[FloatArray]:
        """Return the paths that `matrices` measured, from each stop to the next."""
        tree = empty_tree(self._graph)
        return [self._line(tree, *ends) for ends in pairwise(self._stops[list(stops)])]

    def _line(self, tree: Tree, source: int, target: int) -> FloatArray:
        grow(self._graph, tree, source, np.array([target]))
        links = []
        while target != source:
            links.append(tree.link[target])
            target = self._graph.tail[links[-1]]
        vertices = [self._nodes[source]]
        for link in reversed(links):
            arc = self._first_arc[link]
            while arc >= 0:
                vertices.append(self._heads[arc])
                arc = self._following[arc]
        # Even a leg that goes nowhere needs two positions to be a line.
        return self._lonlat[vertices if links else vertices * 2]


def _junctions(network: Network, tails: IntArray, heads: IntArray) -> IntArray:
    """Return the vertices at which streets meet or end, or change between one-way and two-way."""
    segments, leaving, arriving = (
        np.bincount(vertices, minlength=len(network.lonlat))
        for vertices in (network.ends.ravel(), tails, heads)
    )
    return np.flatnonzero((segments > 0) & ((segments != 2) | (leaving != arriving)))


def _following(tails: IntArray, heads: IntArray, junctions: IntArray) -> IntArray:
    """Return the arc that carries on from each, or -1 at a junction. Arcs are sorted by tail."""
    following = np.searchsorted(tails, heads)
    # Of the two arcs that leave a bend in a two-way street, one turns back.
    following += heads[following] == tails
    return np.where(np.isin(heads, junctions), -1, following)


def _links(first_arc: IntArray, following: IntArray) -> tuple[IntArray, IntArray]:
    """Return the link that each arc is part of, and the last arc of each link."""
    goes_on = following >= 0
    run = components(np.flatnonzero(goes_on), following[goes_on], len(following), "weak")
    link = np.argsort(run[first_arc])[run]
    last_arcs = np.flatnonzero(~goes_on)
    return link, last_arcs[np.argsort(link[last_arcs])]
