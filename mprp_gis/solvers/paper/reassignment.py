"""Section 2: vehicle k′ takes over some of site u′, which gives vehicle k room for site u."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray
from mprp_gis.solvers.paper.tours import Opening, Tour, Visit, detours, openings, taken_by

LEAST_GAIN = 1e-9  # as a share of the worth of k's load from u′; less is rounding error


class Shares(NamedTuple):
    """Vehicle k takes x from u and y from u′, and vehicle k′ takes z from u′."""

    x: FloatArray
    y: FloatArray
    z: FloatArray


def best_shares(
    *,
    supply: ArrayLike,
    held: float,
    room: float,
    helper_room: ArrayLike,
    dearer: ArrayLike = False,
) -> Shares:
    """Solve the linear programme (2) and (3) in closed form; arrays broadcast.

    Maximise x + y + z with x ≤ supply, y + z ≤ held, z ≤ helper_room and x + y ≤ room + held.
    Where u is `dearer` than u′, x counts for more than y and z, and may displace y.
    """
    z = np.minimum(helper_room, held)
    x = np.minimum(supply, room + np.where(dearer, held, z))
    return Shares(x, np.minimum(held - z, room + held - x), z)


def reassign(tours: list[Tour]) -> None:
    """Go through all pairs (k, u′), and make the re-assignment of each that gains most, if any."""
    problem = tours[0].problem
    for k in range(len(tours)):
        move = None
        for shared in tours[k].sites:
            # A required site must end up empty, which copies cannot promise for several visits.
            if problem.required[shared] and problem.growing:
                continue
            move = move or _Reassignment(tours, k)
            if move.make(shared):
                move = None


class _Reassignment:
    """The sites u that vehicle k could insert as the tours stand, each with its least detour."""

    def __init__(self, tours: list[Tour], k: int) -> None:
        self._tours, self._tour = tours, tours[k]
        problem, copies = self._tour.problem, self._tour.copies
        self._taken = taken_by(tours, copies)
        left = copies.left(self._taken)
        sites = np.flatnonzero(left.any(axis=1) & ~problem.required)
        sites = np.setdiff1d(sites, self._tour.places_served)
        costs = detours(problem, copies, self._tour.gaps, sites)
        rows, self._copy = np.nonzero(costs.min(axis=0) < problem.price[sites, None] * left[sites])
        self._site = sites[rows]
        self._supply, self._price = left[self._site, self._copy], problem.price[self._site]
        self._position = costs[:, rows, self._copy].argmin(axis=0)
        self._cost = costs[self._position, rows, self._copy]

    def make(self, shared: int) -> bool:
        """Share u′ in the way that gains most. Return whether any way gains."""
        tour, problem = self._tour, self._tour.problem
        at = tour.sites.index(shared)
        held, price = tour.visits[at].amount, problem.price[shared]
        helpers = self._helpers(tour.visits[at]) if len(self._site) and tour.room >= 0 else []
        if not helpers:
            return False
        x, y, z = best_shares(
            supply=self._supply,
            held=held,
            room=tour.room,
            helper_room=np.array([[room] for _, room in helpers]),
            dearer=(self._price > price) & ~problem.required[shared],
        )
        both_detours = self._cost + np.array([[helper.cost] for helper, _ in helpers])
        gains = self._price * x + price * (y + z - held) - both_detours
        h, u = divmod(int(gains.argmax()), gains.shape[1])
        if gains[h, u] <= LEAST_GAIN * abs(price) * held:
            return False
        helper, position = helpers[h][0], int(self._position[u])
        longer = tour.inserted(position, Visit(int(self._site[u]), int(self._copy[u]), x[h, u]))
        relieved = helper.taken(z[h, 0])
        self._tours[tour.vehicle] = longer.taking(at + (position <= at), y[h, u])
        self._tours[relieved.vehicle] = relieved
        return True

    def _helpers(self, visit: Visit) -> list[tuple[Opening, float]]:
        """List each vehicle k′ that could take more than all cheaper ones, with how much."""
        released = self._taken.copy()
        released[visit.site, visit.copy] -= visit.amount
        stock = self._tour.copies.left(released)[visit.site]
        helpers, most = [], 0.0
        for way in sorted(openings(self._tours, visit.site), key=lambda way: way.cost):
            room = min(way.tour.room, stock[way.copy], visit.amount)
            if room > most:
                helpers.append((way, most := room))
        return helpers
