"""A Lagrangian relaxation: each site decides alone, and no plan can beat their total gain.

A visit pays for its service, for half of its two cheapest legs, and for its share of the trip out
to its depth. Changes of depth are in both of the last two, so `radial` says which one pays them.
Sites pay the neighbours that they pick, and pay for all that they use of the fleet's resources. In
a real plan the first payments cancel out, and the second are at most what the fleet is worth.
"""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.solvers.bound.depths import conversion
from mprp_gis.solvers.bound.legs import Legs
from mprp_gis.solvers.bound.visits import LATE, LOAD, STOPS, TIME, TRIPS, Visits


class Multipliers(NamedTuple):
    """Lagrange multipliers, none negative; or else the subgradient of each."""

    resources: FloatArray  # for each column of `Visits.limits`
    radial: FloatArray  # for each ring, the part of its changes of depth that trips pay; 1 at most
    blend: FloatArray  # of the ways to count a visit's share of a trip; 1 in all
    depot: float  # paid twice by each trip, and paid out for each leg at a depot or tip
    degrees: FloatArray  # by side and site: what it is paid for being picked as a neighbour


class _Choices(NamedTuple):
    """What each site has chosen."""

    choice: IntArray  # a flat index into `Visits.amounts`
    picks: IntArray  # two flat indices into `Legs.neighbour`
    served: FloatArray  # 1 or 0
    trips: FloatArray  # its share of trips
    per_trip: FloatArray  # what a whole trip to it costs


class Relaxation:
    """The Lagrangian relaxation, for solutions that miss no more than `missed` required sites."""

    def __init__(self, visits: Visits, legs: Legs, missed: int) -> None:
        problem, sites = visits.problem, visits.sites
        self.visits, self.legs = visits, legs
        self.fixed_costs = np.array([truck.fixed_cost for truck in visits.fleet])
        self.limits = np.where(np.isfinite(visits.limits).all(axis=0), visits.limits, 0.0)
        self.worth = problem.price[sites] * visits.amounts
        self._costs = np.min([(v.cost_per_distance, v.cost_per_time) for v in visits.fleet], 0)
        self._conversion = conversion(problem)
        self._service = problem.service[sites]
        self._unloading = min(problem.service[list(problem.tips)], default=0.0)
        onward = self._conversion[TIME, -1] * legs.parts[0, -1, 0]
        self._busy = self._service + np.minimum(onward[:, 0], 2 * onward[:, 1:].min(axis=1))
        self._missed = missed

    def rates(self, resources: FloatArray) -> FloatArray:
        """Return what a unit of each measure of travel costs, with the price of its resource."""
        rates: FloatArray = (self._costs + resources[: TIME + 1]) @ self._conversion
        return rates

    def solve(self, multipliers: Multipliers) -> tuple[float, Multipliers]:
        """Let every site make its best choice. Return the bound, and its subgradient."""
        visits, resources = self.visits, multipliers.resources
        rates = self.rates(resources)
        per_time = self._costs[TIME] + resources[TIME]
        picks, per_visit, depot = self._pick_legs(
            multipliers, per_time * self._service + resources[STOPS]
        )
        per_trip = np.tensordot(np.outer(multipliers.radial, rates), self.legs.round_trips)
        per_trip += per_time * self._unloading + 2 * depot + resources[TRIPS]
        shares = np.tensordot(multipliers.blend, visits.shares, 1)
        net = self.worth - resources[LOAD] * visits.amounts
        net -= np.append(0.0, resources[LATE:].cumsum())[visits.marks_passed] * self._busy
        gains = net - per_visit * visits.calls - per_trip * shares
        choice = gains.argmax(axis=0) * len(per_visit) + np.arange(len(per_visit))
        best = visits.groups.best(gains.take(choice))
        gain = gains.take(choice[best])
        if visits.may_mix_places:
            least = visits.groups.least
            gains = net - least(per_visit) * visits.calls - least(per_trip) * shares
            gain = -least(-gains.max(axis=0))[best]
        served = np.zeros(len(choice))
        served[best] = visits.served(gain, self._missed)
        surplus = self.limits @ resources - self.fixed_costs
        choices = _Choices(choice, picks, served, shares.take(choice) * served, per_trip)
        bound = float(gain @ served[best] + surplus.clip(0).sum())
        return bound, self._subgradient(
            choices, multipliers.radial, rates, (surplus > 0) @ self.limits
        )

    def _subgradient(
        self, choices: _Choices, radial: FloatArray, rates: FloatArray, supply: FloatArray
    ) -> Multipliers:
        """Return how far the sites' choices overrun each relaxed constraint."""
        visits, legs = self.visits, self.legs
        choice, picks, served, trips, per_trip = choices
        calls = visits.calls.take(choice) * served
        parts = legs.parts.reshape(*legs.parts.shape[:2], -1)
        picked = parts.take(picks.ravel(), axis=2) @ np.tile(calls, 2)
        unpaid_depth = legs.round_trips @ trips - picked[1:]
        distance, time = self._conversion @ (picked[0] + radial @ unpaid_depth)
        time += self._service @ calls + self._unloading * trips.sum()
        used = [distance, time, visits.amounts.take(choice) @ served, calls.sum(), trips.sum()]
        marks_passed = visits.marks_passed.take(choice)
        by_period = np.bincount(marks_passed, self._busy * served, len(visits.marks) + 1)
        after_marks = by_period.sum() - by_period.cumsum()[:-1]
        picked_by = [np.bincount(n, calls, len(calls) + 1)[:-1] for n in legs.neighbour.take(picks)]
        at_depots = picks % legs.neighbour.shape[2] == 0
        return Multipliers(
            resources=np.append(used, after_marks) - supply,
            radial=unpaid_depth @ rates,
            blend=visits.shares.reshape(len(visits.shares), -1)[:, choice] @ (per_trip * served),
            depot=2 * trips.sum() - (at_depots @ calls).sum(),
            degrees=np.array(picked_by) - calls,
        )

    def _pick_legs(
        self, multipliers: Multipliers, stay: FloatArray
    ) -> tuple[IntArray, FloatArray, float]:
        """Return each site's two legs, what a visit costs with them, and the `depot` price used."""
        layers = np.outer(np.append(1.0, -multipliers.radial), self.rates(multipliers.resources))
        weights = np.tensordot(layers, self.legs.parts)
        # A shared site can be visited without end, so there no visit may earn from rebates alone.
        split = self.visits.problem.split
        depot = min(multipliers.depot, weights[..., 0].min()) if split else multipliers.depot
        weights[..., 0] -= depot
        degrees = (
            multipliers.degrees.clip(max=weights.min(axis=2) + stay / 2)
            if split
            else multipliers.degrees
        )
        for side in (0, 1):
            weights[side] += np.append(degrees[side], 0.0)[self.legs.neighbour[side]]
        picks = _cheapest_pair(weights, self.legs.neighbour)
        return picks, (weights.take(picks) - degrees).sum(axis=0) + stay, depot


def _cheapest_pair(weights: FloatArray, neighbour: IntArray) -> IntArray:
    """Return flat indices of each site's two legs. No trip goes back to the site it came from."""
    _, size, width = weights.shape
    firsts = np.arange(2 * size).reshape(2, size) * width
    picks: IntArray = firsts + weights.argmin(axis=2)
    after, before = neighbour.take(picks)
    clash = np.flatnonzero((after == before) & (after < size))
    others = np.where(neighbour[:, clash] == after[clash, None], np.inf, weights[:, clash])
    seconds = firsts[:, clash] + others.argmin(axis=2)
    side = (weights.take(seconds) - weights.take(picks[:, clash])).argmin(axis=0)
    picks[side, clash] = seconds[side, np.arange(len(clash))]
    return picks
