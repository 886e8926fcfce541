"""Hub labels: each link lists a few hubs, such that two lists share one on the quickest path."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.paths.weights import NO_WAY
from mprp_gis.support.compiling import inlined, kernel

_ORIGIN, _DESTINATION, _LAST_DESTINATION = 0, 1, 2


class Labels(NamedTuple):
    """The hubs of link `n` are `first[n]` up to `end[n]`, each with the weight to it or from it.

    There is room to add more, up to `first[n + 1]`.
    """

    first: IntArray
    end: IntArray
    hub: NDArray[np.uint32]
    weight: IntArray

    @classmethod
    def empty(cls, links: int) -> "Labels":
        """Return labels without hubs or room."""
        first, end = np.zeros(links + 1, np.int64), np.zeros(links, np.int64)
        return cls(first, end, np.empty(0, np.uint32), np.empty(0, np.int64))

    @property
    def room(self) -> IntArray:
        """How many hubs each label can still take."""
        return self.first[1:] - self.end

    @property
    def mean_size(self) -> float:
        """How many hubs a label has."""
        return float((self.end - self.first[:-1]).mean())

    def with_room(self, room: int) -> "Labels":
        """Return the same labels, with room for at least so many more hubs in each."""
        extra = np.maximum(room - self.room, 0)
        shift, at = np.concatenate([[0], np.cumsum(extra)]), np.repeat(self.end, extra)
        hub, weight = np.insert(self.hub, at, 0), np.insert(self.weight, at, 0)
        return Labels(self.first + shift, self.end + shift[:-1], hub, weight)


class Held(NamedTuple):
    """The labels of two `links`, an origin and a destination, spread by hub."""

    from_origin: IntArray
    to_destination: IntArray
    links: IntArray


def nothing_held(hubs: int) -> Held:
    """Allocate what one thread needs to call `link_to_link`."""
    return Held(np.full(hubs, NO_WAY), np.full(hubs, NO_WAY), np.full(3, -1))


@kernel
def link_to_link(
    to_hubs: Labels, from_hubs: Labels, held: Held, origin: int, destination: int
) -> int:
    """Return the weight between the starts of two links. It is quickest if one of them recurs."""
    links = held.links
    if origin != links[_ORIGIN] and destination != links[_DESTINATION]:
        # Trying a place between many others asks for the way to it and the way from it in turn.
        if destination == links[_ORIGIN] or destination == links[_LAST_DESTINATION]:
            _replace(from_hubs, links[_DESTINATION], destination, held.to_destination)
            links[_DESTINATION] = destination
        else:
            _replace(to_hubs, links[_ORIGIN], origin, held.from_origin)
            links[_ORIGIN], links[_LAST_DESTINATION] = origin, destination
    if origin == links[_ORIGIN]:
        return meet(from_hubs, destination, held.from_origin)
    return meet(to_hubs, origin, held.to_destination)


@inlined
def _replace(labels: Labels, old: int, new: int, by_hub: IntArray) -> None:
    if old >= 0:
        wipe(labels, old, by_hub)
    spread(labels, new, by_hub)


@inlined
def spread(labels: Labels, link: int, by_hub: IntArray) -> None:
    """Write a label's weights by hub, so that other labels can meet it without a merge."""
    for entry in range(np.uint64(labels.first[link]), np.uint64(labels.end[link])):
        by_hub[labels.hub[entry]] = labels.weight[entry]


@inlined
def wipe(labels: Labels, link: int, by_hub: IntArray) -> None:
    """Undo `spread`."""
    for entry in range(np.uint64(labels.first[link]), np.uint64(labels.end[link])):
        by_hub[labels.hub[entry]] = NO_WAY


@inlined
def meet(labels: Labels, link: int, by_hub: IntArray) -> int:
    """Return the least weight by way of a hub that a label shares with the one that is spread."""
    least = NO_WAY
    # Unsigned indices spare a test for negative ones, which would double the work of this loop.
    for entry in range(np.uint64(labels.first[link]), np.uint64(labels.end[link])):
        least = min(least, by_hub[labels.hub[entry]] + labels.weight[entry])
    return least
