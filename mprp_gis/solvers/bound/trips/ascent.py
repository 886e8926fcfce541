"""Look for the prices that make the bound least, by subgradient steps with momentum.

Each site sends its load by its best trip. A site that all those trips call at too often lowers its
reward, and one that they pass by raises it.
"""

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray
from mprp_gis.solvers.bound.trips.cuts import Cuts
from mprp_gis.solvers.bound.trips.market import Market, Outcome, Prices

FIRST_STEP, LAST_STEP = 0.25, 0.005  # as shares of a site's usual leg
MEMORY = 0.8
STEEPEST = 5.0  # the most calls too many that count in one round
AMOUNT_STEP = 0.5  # of the reward by amount, against that of the reward by call
LIFT = 0.5  # how much of its trip's spare margin a site hands over in a round
CUSHION = 0.3  # the margin that is aimed at, in trips' costs for each unit of step
GROW, SHRINK = 1.2, 0.6
PART = 0.3  # how far a visit may usually be from its full amount, where that varies


class Ascent:
    """The `prices` and `cuts` to try next."""

    def __init__(self, market: Market, cuts: Cuts | None = None) -> None:
        self.cuts = cuts
        self._market, visits = market, market.visits
        problem, firsts = visits.problem, visits.groups.firsts
        largest = market.pricings[int(market.capacity.argmax())]
        near, far = largest.forward
        round_trip = (far.out + far.back)[firsts]
        leg = np.minimum(near.cost[firsts, :5], round_trip[:, None] / 2).mean(axis=1)
        self._leg = leg + leg.mean() / 5 + market.fixed.mean() / 500
        self._trip = round_trip + largest.kind.fixed
        self._calls, self._amount, self._worth = market.fullest_choice()
        self._usual = _ratio(self._amount, self._calls)
        self._is_optional = ~problem.required[visits.sites[firsts]]
        self._by_clock = not largest.scale.load
        # The clock alone decides what a lone visit takes, so the trip may as well own all of it.
        self._sells_all = self._by_clock and not problem.split
        self._spread = np.maximum(largest.scale.load, PART * self._usual * market.amounts_vary)
        per_amount = 0.8 * self._trip / largest.kind.capacity
        sold = problem.price[visits.sites[firsts]] if self._sells_all else per_amount
        none = np.zeros(len(market.pricings))
        self.prices = Prices(leg / 2 + (per_amount - sold) * self._usual, sold, none, none)
        self._wanted_calls = self._wanted_amount = np.zeros(len(firsts))
        first_stride = none + (self._trip.mean() + np.abs(self._worth).mean()) / 20
        self._trips, self._loads = _Stride(first_stride), _Stride(first_stride / market.capacity)

    def follow(self, outcome: Outcome, done: float) -> None:
        """Move the prices against what an outcome overuses, by less as more of the run is done."""
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** done
        trips = outcome.trips
        load = np.bincount(trips.trip, trips.amount, len(outcome.served)).astype(np.float64)
        flow = _ratio(outcome.served * outcome.amount, load).clip(max=outcome.calls)
        self._compare(outcome, flow)
        if self.cuts:
            self.cuts.follow(trips, flow, step, float(self._leg.mean()))
        per_call, per_amount = self._rewards(outcome, load, step)
        per_trip, per_load = self._of_fleet(outcome, flow, load)
        # Sites take on a rise in the fleet's prices at once, so that margins stay as they are.
        rise = ((per_trip - self.prices.per_trip) / self._market.capacity)[outcome.kind]
        if self._sells_all:
            per_call += rise * self._usual
        else:
            per_amount += rise
        self.prices = Prices(*self._affordable(per_call, per_amount), per_trip, per_load)

    def _compare(self, outcome: Outcome, flow: FloatArray) -> None:
        """Note how many more calls each site wants than it gets, and how much more at each."""
        trip, site, _, amount = outcome.trips
        calls = outcome.served * outcome.calls - np.bincount(site, flow[trip], len(flow))
        amounts = outcome.served * outcome.amount - np.bincount(
            site, flow[trip] * amount, len(flow)
        )
        amounts = _ratio(amounts - self._usual * calls, self._spread) * (not self._sells_all)
        self._wanted_calls = _blend(self._wanted_calls, calls / self._calls.clip(1))
        self._wanted_amount = _blend(self._wanted_amount, amounts)

    def _rewards(
        self, outcome: Outcome, load: FloatArray, step: float
    ) -> tuple[FloatArray, FloatArray]:
        """Return the next rewards. They keep margins just above 0, where the bound is tightest."""
        prices, capacity = self.prices, self._market.capacity[outcome.kind]
        cost = self._trip + prices.per_trip[outcome.kind].clip(0)
        spare = np.where(outcome.has_trip, outcome.margin - CUSHION * step * cost, 0.0)
        lift = LIFT * spare * (self._usual / np.maximum(load, capacity / 3)).clip(max=1)
        unit = np.minimum(_ratio(self._leg, self._spread), 4 * cost / capacity)
        tilt = AMOUNT_STEP * step * unit * self._wanted_amount
        raised = step * self._leg * self._wanted_calls + lift
        if self._market.amounts_vary and not self._sells_all:
            tilt += _ratio(lift, self._usual)  # Paid by the call, it would draw many small visits.
        return prices.per_call + raised - tilt * self._usual, prices.per_amount + tilt

    def _affordable(
        self, per_call: FloatArray, per_amount: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Let no optional site offer more than it is worth, and none gain by further calls."""
        offer = per_call * self._calls + per_amount * self._amount
        per_call = per_call - _ratio((offer - self._worth).clip(0) * self._is_optional, self._calls)
        owed = np.where(self._market.has_sure_calls, 0.0, per_call.clip(max=0))
        return per_call - owed, per_amount + _ratio(owed, self._usual)

    def _of_fleet(
        self, outcome: Outcome, flow: FloatArray, load: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Return the next prices of a trip and of its load.

        A vehicle's rent, and what its capacity is worth, each follow a limit of their own.
        """
        market, (*_, per_trip, per_load) = self._market, self.prices
        used = np.bincount(outcome.kind, flow, len(per_trip))
        rent = per_trip - per_load * market.capacity
        fewest = np.where(rent > 0, market.most, market.fewest)
        most = np.where(rent < 0, market.fewest, market.most)
        too_many = (used - used.clip(fewest, most)) / used.clip(1)
        moved = (rent + self._trips.along(too_many)).clip(-market.fixed)
        rent = np.where(moved * rent < 0, 0.0, moved)
        if self._by_clock:
            carried = np.bincount(outcome.kind, flow * load, len(used)) / market.capacity
            overload = carried / market.most - 1
            overload = np.where(per_load > 0, overload, overload.clip(0))
            per_load = (per_load + self._loads.along(overload)).clip(0)
        return rent + per_load * market.capacity, per_load


class _Stride:
    """Steps for prices of unknown size: they grow while the way stays the same, and else shrink."""

    def __init__(self, first: FloatArray) -> None:
        self._size, self._last = first, 0 * first
        self._least, self._most = first / 50, first * 1e6

    def along(self, excess: FloatArray) -> FloatArray:
        is_far = np.abs(excess) > 0.02
        change = np.select([excess * self._last < 0, is_far], [SHRINK, GROW], 1.0)
        self._size, self._last = (self._size * change).clip(self._least, self._most), excess
        return np.asarray(self._size * np.clip(20 * excess, -1, 1))


def _blend(before: FloatArray, now: FloatArray) -> FloatArray:
    return MEMORY * before + (1 - MEMORY) * np.clip(now, -STEEPEST, STEEPEST)


def _ratio(above: FloatArray, below: ArrayLike) -> FloatArray:
    """Divide, with 0 where there is nothing to divide by."""
    ratio = np.zeros(len(above))
    np.divide(above, below, out=ratio, where=np.greater(below, 0))
    return ratio
