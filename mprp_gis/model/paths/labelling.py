"""Build hub labels by pruned searches from each hub in turn (Akiba, Iwata and Yoshida, 2013)."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.paths.dijkstra import Tree, clear, expand, new_tree, offer, radius, settle
from mprp_gis.model.paths.graph import Graph
from mprp_gis.model.paths.heap import Heap, new_heap
from mprp_gis.model.paths.labels import Labels, meet, spread, wipe
from mprp_gis.model.paths.ranking import Forest, choose, new_forest, plant
from mprp_gis.model.paths.weights import NO_WAY
from mprp_gis.support import compiling
from mprp_gis.support.compiling import entry_point, kernel

# The size of a sample, in trees that span the graph, and the share of it that one round covers.
_SAMPLED_TREES = 12
_COVERED_SHARE = 0.6
_LEAST_ROOM = 12
# Labelling takes time in proportion to the links and to the square of their labels' size: this is
# about half a minute. Streets without main roads, as in a plain grid, need the largest labels.
MOST_WORK = 2e9
# A label gets most of its hubs in about this many rounds, so a large one shows early.
_TELLING_ROUNDS = 5


class _Search(NamedTuple):
    """A pruned search. `kept` lists the links to which it found a path that has no hub yet."""

    tree: Tree
    by_hub: IntArray
    kept: IntArray


def hub_labels(graph: Graph, backward: Graph) -> tuple[Labels, Labels] | None:
    """Return each link's weights to its hubs and those from its hubs, or None if they are many."""
    links = graph.nodes
    to_hubs, from_hubs = Labels.empty(links), Labels.empty(links)
    search = _Search(new_tree(graph, seeds=1), np.full(links, NO_WAY), np.empty(links, np.int64))
    waiting, rank, rounds = np.arange(links), 0, 0
    dice = np.random.default_rng(0)
    while len(waiting):
        hubs = _next_hubs(graph, to_hubs, from_hubs, search, dice.permutation(waiting))
        waiting = np.setdiff1d(waiting, hubs, assume_unique=True)
        rounds += 1
        largest = (MOST_WORK / links) ** 0.5 * min(rounds / _TELLING_ROUNDS, 1)
        while len(hubs):
            to_hubs = _roomy(to_hubs)
            from_hubs = _roomy(from_hubs)
            added = _add_hubs(graph, backward, to_hubs, from_hubs, search, hubs, rank)
            hubs, rank = hubs[added:], rank + added
            if to_hubs.mean_size > largest:
                return None
    return to_hubs, from_hubs


def _roomy(labels: Labels) -> Labels:
    if labels.room.all():
        return labels
    return labels.with_room(_LEAST_ROOM + int(labels.mean_size / 8))


def _next_hubs(
    graph: Graph, to_hubs: Labels, from_hubs: Labels, search: _Search, roots: IntArray
) -> IntArray:
    forest = new_forest(graph.nodes, (_SAMPLED_TREES + 1) * graph.nodes)
    hubs = np.empty(graph.nodes, np.int64)
    arguments = (graph, to_hubs, from_hubs, search, roots, forest, new_heap(graph.nodes), hubs)
    compiling.load("the index of streets", _sample_hubs, *arguments)
    # Roots that lie on a hub, by links of no length, have no tree and would never be chosen.
    return hubs[:count] if (count := _sample_hubs(*arguments)) else roots


@entry_point
def _sample_hubs(
    graph: Graph,
    to_hubs: Labels,
    from_hubs: Labels,
    search: _Search,
    roots: IntArray,
    forest: Forest,
    heap: Heap,
    hubs: IntArray,
) -> int:
    """Grow trees from the first roots until the forest is full, and choose hubs in it."""
    slots = 0
    for root in roots:
        count = _search(graph, to_hubs, from_hubs, search, root)
        plant(forest, slots, search.kept, count, search.tree.parent)
        slots += count
        if slots + len(hubs) > len(forest.span):
            break
    return choose(forest, heap, int(_COVERED_SHARE * slots) + 1, hubs)


@entry_point
def _add_hubs(
    graph: Graph,
    backward: Graph,
    to_hubs: Labels,
    from_hubs: Labels,
    search: _Search,
    hubs: IntArray,
    rank: int,
) -> int:
    """Enter hubs in the labels that need them, until a label is full. Return how many."""
    for index in range(len(hubs)):
        full = _enter(graph, to_hubs, from_hubs, search, hubs[index], rank + index)
        full |= _enter(backward, from_hubs, to_hubs, search, hubs[index], rank + index)
        if full:
            return index + 1
    return len(hubs)


@kernel
def _enter(graph: Graph, near: Labels, far: Labels, search: _Search, hub: int, rank: int) -> bool:
    """Enter a hub in the `far` labels, by its rank: the hubs that are read most lie together."""
    full = False
    for index in range(_search(graph, near, far, search, hub)):
        link = search.kept[index]
        far.hub[far.end[link]] = rank
        far.weight[far.end[link]] = search.tree.weight[link]
        far.end[link] += 1
        full |= far.end[link] == far.first[link + 1]
    return full


@kernel
def _search(graph: Graph, near: Labels, far: Labels, search: _Search, root: int) -> int:
    """Search from a root, but not beyond links that a hub already joins it to. Count the rest."""
    tree = search.tree
    clear(tree)
    spread(near, root, search.by_hub)
    offer(tree, root, 0, -1)
    count = 0
    while radius(tree) < NO_WAY:
        link = settle(tree)
        if meet(far, link, search.by_hub) > tree.weight[link]:
            search.kept[count] = link
            count += 1
            expand(graph, tree, link, tree.weight[link])
    wipe(near, root, search.by_hub)
    return count
