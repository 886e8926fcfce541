"""The graph whose nodes are directed streets and whose edges are turns."""

from dataclasses import dataclass

import numpy as np

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.travel.arrays import matches
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.network import components


@dataclass(frozen=True, eq=False)
class Turns:
    """Links, and turns from the links `before` into the links `after`.

    Link `i` is the directed street `street[i]`. A street has several links where the way on
    depends on how a truck came to it.
    """

    street: IntArray
    before: IntArray
    after: IntArray

    @classmethod
    def at_every_junction(cls, blocks: Blocks) -> "Turns":
        """Return all turns that one-way streets allow, U-turns among them."""
        street = np.flatnonzero(blocks.streets.speeds.ravel() > 0)
        return cls(street, *matches(blocks.head[street], blocks.tail[street]))

    @property
    def streets(self) -> tuple[IntArray, IntArray]:
        """The directed streets that each turn leaves and enters."""
        return self.street[self.before], self.street[self.after]

    def only(self, turns: BoolArray) -> "Turns":
        """Return the same links with the chosen turns."""
        return Turns(self.street, self.before[turns], self.after[turns])

    def among(self, links: BoolArray) -> "Turns":
        """Return the chosen links, numbered anew, with the turns between them."""
        number = np.cumsum(links) - 1
        inside = self.only(links[self.before] & links[self.after])
        return Turns(self.street[links], number[inside.before], number[inside.after])

    def longest_component(self, metres: FloatArray, preferred: BoolArray) -> BoolArray:
        """Mark the links of the longest strong component with a preferred link, or else of any.

        `metres` and `preferred` have a row for each link. A link on no circuit is in none.
        """
        label = components(self.before, self.after, len(self.street), "strong")
        circuits = np.unique(label[self.before][label[self.before] == label[self.after]])
        candidates = np.intersect1d(circuits, label[preferred])
        candidates = candidates if len(candidates) else circuits
        if not len(candidates):
            return np.zeros(len(label), np.bool_)
        return np.asarray(label == candidates[np.bincount(label, metres)[candidates].argmax()])
