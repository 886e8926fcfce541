"""The places of each site, of which the relaxation lets it choose the best."""

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray


class Groups:
    """Positions in a list of places, grouped by the site of each. `group` numbers the sites."""

    def __init__(self, site_of: IntArray) -> None:
        _, self.firsts, self.group = np.unique(site_of, return_index=True, return_inverse=True)

    def least(self, values: FloatArray) -> FloatArray:
        """Return for each place the least value of any place of its site."""
        least = np.full(len(self.firsts), np.inf)
        np.minimum.at(least, self.group, values)
        return least[self.group]

    def best(self, values: FloatArray) -> IntArray:
        """Return for each site the position of a place with the greatest value."""
        if len(self.firsts) == len(values):
            return self.firsts
        tops = np.flatnonzero(-values == self.least(-values))
        best = self.firsts.copy()
        best[self.group[tops]] = tops
        return best
