"""A Lagrangian relaxation in which sites pay rewards to the trips that serve them.

In a real plan the rewards cancel out. So its profit is what the sites keep, less the margin of each
trip: its cost less its rewards. A trip's margin is at least the least margin through any of its
sites, and their shares of its capacity add up to 1 at most. So each site can be charged that share
of its own least margin, and then decides alone.
"""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray
from mprp_gis.solvers.bound.depths import FAR
from mprp_gis.solvers.bound.trips.cuts import MOST_SITES, Cuts
from mprp_gis.solvers.bound.trips.pricing import Calls, Pricing
from mprp_gis.solvers.bound.visits import SLACK, Visits

ROUNDING_ERROR = 1e-8  # as a share of the rewards; the audit lets a plan overstep by as much


class Prices(NamedTuple):
    """Lagrange multipliers. The first two are by site, and the others by kind of trip."""

    per_call: FloatArray
    per_amount: FloatArray
    per_trip: FloatArray  # not below minus its fixed cost
    per_load: FloatArray  # not negative; a trip is paid as much for its capacity


class Outcome(NamedTuple):
    """A bound, what each site chose, and the best trip through each site."""

    bound: float
    served: FloatArray
    calls: FloatArray
    amount: FloatArray
    margin: FloatArray
    kind: IntArray
    trips: Calls  # by site, not by place

    @property
    def has_trip(self) -> BoolArray:
        """Whether any trip can serve each site."""
        return self.margin < FAR


class Market:
    """The relaxation, for solutions that miss no more than `missed` required sites."""

    def __init__(self, visits: Visits, pricings: list[Pricing], missed: int) -> None:
        problem, sites = visits.problem, visits.sites
        self.visits, self.pricings, self._missed = visits, pricings, missed
        self.capacity, _, per_time, self.fixed, self.most = np.array([p.kind for p in pricings]).T
        service = problem.service[sites]
        service = visits.groups.least(service) if visits.may_mix_places else service
        wages = per_time.min() * service * visits.calls
        self._worth = problem.price[sites] * visits.amounts - wages
        self._fewest_calls = self._unskipped(max(p.scale.load for p in pricings))
        self._most_calls = visits.calls
        if problem.split:
            self._most_calls = np.full(visits.calls.shape, min(self.most.sum(), FAR))
        elif problem.per_day is not None:
            self._most_calls = np.full(visits.calls.shape, float(problem.days))
        is_sure = np.all(self._fewest_calls >= self._most_calls * (1 - 1e-6), axis=0)
        self.has_sure_calls = visits.groups.least(1.0 * is_sure)[visits.groups.firsts] > 0
        self.fewest = np.zeros(len(pricings))
        if len(pricings) == 1 and not missed:
            least = visits.groups.least(visits.amounts.min(axis=0) * problem.required[sites])
            self.fewest += np.ceil(least[visits.groups.firsts].sum() / self.capacity * (1 - 1e-6))

    @property
    def amounts_vary(self) -> bool:
        """Whether the plan has a say in how much a visit takes."""
        problem = self.visits.problem
        return problem.split or problem.growing or problem.per_day is not None

    def cuts(self) -> Cuts | None:
        """Return room for cuts, which count the load of required sites that no trip can skip."""
        visits, problem = self.visits, self.visits.problem
        if self._missed or problem.periodic or len(visits.sites) > MOST_SITES:
            return None
        least = visits.groups.least((visits.least_load * problem.required)[visits.sites])
        loads = least[visits.groups.firsts] * self.has_sure_calls / visits.capacity
        return Cuts(loads) if loads.sum() > 1 else None

    def fullest_choice(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Return the fewest calls that take the most from each site, that amount, and its worth."""
        amounts = self.visits.amounts
        place = self.visits.groups.best(amounts.max(axis=0))
        choice = amounts[:, place].argmax(axis=0), place
        return self._fewest_calls[choice], amounts[choice], self._worth[choice]

    def _unskipped(self, step: float) -> FloatArray:
        """Return the fewest calls of each choice. Of those below a step, only a share is made."""
        visits, problem = self.visits, self.visits.problem
        if not step:
            return visits.calls
        if problem.split:
            loads, rest = np.divmod(visits.amounts, visits.capacity)
            return np.asarray(loads + (rest / step).clip(max=1))
        each = visits.least_load[visits.sites] if problem.periodic else visits.amounts
        return np.asarray(visits.calls * (each * (1 + SLACK * problem.periodic) / step).clip(max=1))

    def solve(self, prices: Prices, cuts: Cuts | None = None) -> Outcome:
        """Find the best trips, and let every site make its best choice."""
        groups = self.visits.groups
        margins, earned = self._margins(prices, cuts)
        # The price of a trip can as well be the one at which the best of them just breaks even.
        shift = np.minimum(margins.min(axis=1), prices.per_trip + self.fixed)
        shift = np.where(np.isfinite(self.most), shift, np.minimum(shift, prices.per_trip).clip(0))
        other = self._choose(prices, margins, shift)[0]
        bound, served, row, place = self._choose(prices, margins, 0 * shift)
        ratios = margins / self.capacity[:, None]
        through = groups.best(-ratios.min(axis=0))
        kind = ratios[:, through].argmin(axis=0)
        margin = margins[kind, through]
        calls, amount = self._fewest_calls[row, place], self.visits.amounts[row, place]
        trips = self._trips(through, np.where(margin < FAR, kind, -1))
        return Outcome(min(bound, other) - earned, served, calls, amount, margin, kind, trips)

    def _margins(self, prices: Prices, cuts: Cuts | None) -> tuple[FloatArray, float]:
        """Return the least margin by kind and place, and what any plan earns from the cuts."""
        site, bonus, tolls, earned = self.visits.groups.group, 0 * prices.per_call, None, 0.0
        if cuts:
            bonus, tolls, earned = cuts.terms()
            tolls = tolls[np.ix_(site, site)]
        per_call, per_amount = (prices.per_call + bonus)[site], prices.per_amount[site]
        travel = [
            pricing.cheapest(per_call, per_amount - per_load, tolls)
            for pricing, per_load in zip(self.pricings, prices.per_load, strict=True)
        ]
        charge = self.fixed + prices.per_trip - prices.per_load * self.capacity
        return (travel + charge[:, None]).clip(max=FAR), earned

    def _choose(
        self, prices: Prices, margins: FloatArray, shift: FloatArray
    ) -> tuple[float, FloatArray, IntArray, IntArray]:
        """Return the bound with trips cheaper by a `shift`, and each site's choice and place."""
        visits, groups = self.visits, self.visits.groups
        margins, per_trip = margins - shift[:, None], prices.per_trip - shift
        # A margin below zero cannot be shared out, as the trip may be far from full.
        share = groups.least((margins.clip(0) / self.capacity[:, None]).min(axis=0))
        per_call = prices.per_call[groups.group] + groups.least(margins.min(axis=0)).clip(max=0)
        per_amount = prices.per_amount[groups.group] + share
        calls = np.where(per_call < 0, self._most_calls, self._fewest_calls)
        paid = per_call * calls + per_amount * visits.amounts
        gains = self._worth - paid
        place = groups.best(gains.max(axis=0))
        row = gains[:, place].argmax(axis=0)
        served = visits.served(gains[row, place], self._missed)
        fleet = per_trip @ np.where(per_trip > 0, self.most, self.fewest)
        error = ROUNDING_ERROR * (np.abs(paid[row, place]) * served).sum()
        return float((gains[row, place] * served).sum() + fleet + error), served, row, place

    def _trips(self, through: IntArray, kind: IntArray) -> Calls:
        group = self.visits.groups.group
        found = [p.calls(through[kind == k]) for k, p in enumerate(self.pricings)]
        trip, place, beside, amount = (np.concatenate(parts) for parts in zip(*found, strict=True))
        return Calls(group[trip], group[place], np.where(beside < 0, -1, group[beside]), amount)
