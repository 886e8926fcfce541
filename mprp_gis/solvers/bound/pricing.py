"""Look for the prices that make the market's bound least: raise what is in demand."""

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray
from mprp_gis.solvers.bound.market import Market, Prices

FIRST_STEP, LAST_STEP = 1.0, 0.03
MEMORY = 0.7
CUT, MAX_CUTS = 0.25, 12
TOLL_STEP = 0.3  # as a share of a site's usual leg


def least_bound(market: Market, rounds: int) -> float:
    """Return the least of the bounds met on the way; each of them is valid."""
    auction = _Auction(market)
    bounds = [auction.open()]
    for step in np.geomspace(FIRST_STEP, LAST_STEP, rounds):
        bound, excess = market.trade(auction.prices())
        bounds.append(bound)
        auction.answer(excess, step)
    # A fleet with room to spare is worth no premium at all, which steps only ever approach.
    return min(*bounds, market.trade(auction.prices(factor=0.0))[0])


class _Dial:
    """Positive weights that move by factors of about one size, whatever their units."""

    def __init__(self, weights: ArrayLike) -> None:
        self.weights = np.array(weights, np.float64)
        self._usual = np.zeros_like(self.weights)

    @property
    def mix(self) -> FloatArray:
        return self.weights / (self.weights.sum() or 1.0)

    def turn(self, demand: ArrayLike, step: float) -> None:
        self._usual = np.maximum(MEMORY * self._usual, np.abs(demand))
        self.weights *= np.exp(step * np.asarray(demand) / np.where(self._usual, self._usual, 1))

    def remix(self, demand: FloatArray, step: float) -> None:
        self.turn(demand - self.mix @ demand, step)


class _Auction:
    """A vehicle lets for its fixed cost and a premium, spread by a mix over what it has to give."""

    def __init__(self, market: Market) -> None:
        self._market, legs = market, market.legs
        most = market.limits.max(axis=0)
        self._per_vehicle = (most > 0) / np.where(most > 0, most, 1.0)
        self._trip = legs.round_trips[-1].mean(axis=1)
        self._leg = legs.parts[0, ..., 1:].mean(axis=(1, 3))
        takings = np.abs(market.worth).max(axis=0).sum() / len(market.limits)
        self._premium = _Dial((takings + market.rates(0 * most) @ self._trip) / 10)
        self._gate = _Dial(1 / 30)
        self._rents = _Dial(most > 0)
        self._radial = _Dial(np.ones(1 + len(legs.round_trips)))
        self._blend = _Dial([4] + [1] * (len(market.visits.shares) - 1))
        self._tolls = self._drift = np.zeros(legs.neighbour.shape[:2])

    def open(self) -> float:
        """Cut the premium while that pays: a small fleet cannot earn what all the sites hold."""
        bound = self._market.trade(self.prices())[0]
        for _ in range(MAX_CUTS):
            lower = self._market.trade(self.prices(factor=CUT))[0]
            if bound - lower <= abs(bound) / 20:
                break
            self._premium.weights *= CUT
            bound = lower
        return bound

    def prices(self, *, factor: float = 1.0) -> Prices:
        letting = self._market.fixed_costs.min() + factor * self._premium.weights
        rents = letting * self._rents.mix * self._per_vehicle
        gate = float(self._gate.weights * (self._market.rates(rents) @ self._trip))
        return Prices(rents, self._radial.mix[1:], self._blend.mix, gate, self._tolls)

    def answer(self, excess: Prices, step: float) -> None:
        usual_leg = self._market.rates(self.prices().rents) @ self._leg
        self._drift = MEMORY * self._drift + (1 - MEMORY) * excess.tolls
        self._tolls = (self._tolls + TOLL_STEP * step * usual_leg * self._drift).clip(0)
        vehicles_short = excess.rents * self._per_vehicle
        self._premium.turn(self._rents.mix @ vehicles_short, step)
        self._rents.remix(vehicles_short, step)
        self._radial.remix(np.append(0.0, excess.radial), step)
        self._blend.remix(excess.blend, step)
        self._gate.turn(excess.gate, step)
