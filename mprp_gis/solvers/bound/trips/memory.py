"""What a relaxed trip remembers: a site, for as long as it stays among that site's neighbours.

These are the ng-routes of Baldacci, Mingozzi and Roberti. A memory is a set of bits, and sites that
can be remembered together have different ones.
"""

import numpy as np

from mprp_gis.model.problem import IntArray

BITS = 62


class Memory:
    """At each place, a trip may remember its site and those of the places `near` it."""

    def __init__(self, site: IntArray, near: IntArray) -> None:
        self._site = site
        self._known = np.column_stack([site, site[near]])
        self._bit = _bits(self._known)

    def along(self, origin: IntArray) -> tuple[IntArray, IntArray, IntArray]:
        """Return the bits that each leg keeps, the bit that bars it, and each place's own bit."""
        known_before = self._known[origin]
        common = [
            self._bit[sites, None] * (known_before == sites[:, None, None]).any(axis=2)
            for sites in self._known.T
        ]
        return np.bitwise_or.reduce(common), common[0], self._bit[self._site]


def _bits(known: IntArray) -> IntArray:
    """Colour the sites greedily. One for which no bit is left is never remembered."""
    rows_of: list[list[int]] = [[] for _ in range(known.max() + 1)]
    for row, sites in enumerate(known.tolist()):
        for site in sites:
            rows_of[site].append(row)
    taken, bits = [0] * len(known), []
    for rows in rows_of:
        used = 0
        for row in rows:
            used |= taken[row]
        bits.append(~used & (used + 1) & (2**BITS - 1))
        for row in rows:
            taken[row] |= bits[-1]
    return np.array(bits, np.int64)
