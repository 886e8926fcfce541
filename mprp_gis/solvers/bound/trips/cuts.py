"""Rounded capacity cuts: sites that hold two and a half loads must be entered three times.

Relaxed trips would do with two and a half. So each entry into such a set earns a bonus, and the
bound takes back what a real plan must earn of it. A trip gets the bonus at each call in the set,
and pays it as a toll on each leg within it.
"""

import numpy as np

from mprp_gis.model.problem import FloatArray
from mprp_gis.solvers.bound.trips.pricing import Calls

MOST_SITES = 600  # The flows and the tolls are matrices.
MOST_SETS, NEW_SETS = 400, 40
EVERY = 10  # rounds between two searches for sets
LEAST_SHORTFALL = 0.1
MEMORY, LONG_MEMORY = 0.7, 0.93


class Cuts:
    """Sets of sites, and their bonuses. `loads` is what each site must give, in truckloads."""

    def __init__(self, loads: FloatArray) -> None:
        self._loads, size = loads, len(loads)
        self._sets = np.zeros((0, size))
        self._bonus, self._wanted = np.zeros(0), np.zeros(0)
        self._usual_legs, self._usual_calls = np.zeros((size, size)), np.zeros(size)
        self._rounds = 0

    def terms(self) -> tuple[FloatArray, FloatArray, float]:
        """Return the bonus at each site, the toll between each two, and what a real plan earns."""
        paying = self._bonus > 0
        sets, bonus = self._sets[paying], self._bonus[paying]
        return bonus @ sets, (sets.T * bonus) @ sets, float(bonus @ _trips(sets @ self._loads))

    def follow(self, trips: Calls, flow: FloatArray, step: float, leg: float) -> None:
        """Raise the bonus of sets that the trips enter too seldom, and look for more such sets."""
        size, is_leg = len(flow), trips.beside >= 0
        pairs = trips.place[is_leg] * size + trips.beside[is_leg]
        legs = np.bincount(pairs, flow[trips.trip[is_leg]], size * size).reshape(size, size)
        calls = np.bincount(trips.place, flow[trips.trip], size)
        entries = np.einsum("ij,ij->i", calls - self._sets @ legs, self._sets)
        # Too many calls bring too many entries, which is for the sites' own rewards to mend.
        entries *= self._sets.sum(axis=1) / (self._sets @ calls).clip(1e-9)
        shortfall = (_trips(self._sets @ self._loads) - entries).clip(-2, 2)
        self._wanted += (1 - MEMORY) * (shortfall - self._wanted)
        self._bonus = (self._bonus + step * (leg + self._bonus) * self._wanted).clip(0)
        self._usual_legs += (1 - LONG_MEMORY) * (legs + legs.T - self._usual_legs)
        self._usual_calls += (1 - LONG_MEMORY) * (calls - self._usual_calls)
        self._rounds += 1
        if self._rounds % EVERY == 0 and self._rounds > 2 * EVERY:
            self._renew()

    def _renew(self) -> None:
        kept = (self._bonus > 0) | (self._wanted > 0)
        known = {members.tobytes() for members in self._sets[kept]}
        found = {members.tobytes(): members for members in self._short_sets()}
        room = min(NEW_SETS, MOST_SETS - len(known))
        new = [members for key, members in found.items() if key not in known][:room]
        self._sets = np.vstack([self._sets[kept], *new])
        self._bonus = np.append(self._bonus[kept], np.zeros(len(new)))
        self._wanted = np.append(self._wanted[kept], np.zeros(len(new)))

    def _short_sets(self) -> FloatArray:
        """Grow a set from each site along the usual legs. Return those that fall shortest first."""
        legs, calls = self._usual_legs, self._usual_calls
        rows = newest = np.arange(len(calls))
        ties, joined = np.zeros(legs.shape), np.full(legs.shape, np.inf)
        entries, load, worst, best_size = np.zeros((4, len(calls)))
        for size in range(len(calls) // 2 + 1):
            entries += calls[newest] - ties[rows, newest] - legs[newest, newest] / 2
            load += self._loads[newest]
            ties += legs[newest]
            ties[rows, newest], joined[rows, newest] = -np.inf, size
            shortfall = _trips(load) - entries
            best_size[shortfall > worst], worst = size, np.maximum(worst, shortfall)
            newest = (ties / calls.clip(1e-9)).argmax(axis=1)
        order = np.argsort(-worst, kind="stable")[: np.sum(worst > LEAST_SHORTFALL)]
        return np.asarray(joined <= best_size[:, None], np.float64)[order]


def _trips(loads: FloatArray) -> FloatArray:
    return np.ceil(loads * (1 - 1e-6))
