"""Look for the multipliers that make the bound least, by subgradient steps."""

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.problem import FloatArray
from mprp_gis.solvers.bound.relaxation import Multipliers, Relaxation

FIRST_STEP, LAST_STEP = 1.0, 0.03
MEMORY = 0.7
CUT, MAX_CUTS = 0.25, 12
DEGREE_STEP = 0.3  # as a share of a site's usual leg


def least_bound(relaxation: Relaxation, rounds: int) -> float:
    """Return the least of the bounds met on the way; each of them is valid."""
    descent = _Descent(relaxation)
    bounds = [descent.begin()]
    for step in np.geomspace(FIRST_STEP, LAST_STEP, rounds):
        bound, subgradient = relaxation.solve(descent.multipliers())
        bounds.append(bound)
        descent.follow(subgradient, step)
    # A fleet with room to spare is worth no premium at all, which steps only ever approach.
    return min(*bounds, relaxation.solve(descent.multipliers(premium=0.0))[0])


class _Weights:
    """Positive weights that move by factors of about one size, whatever their units."""

    def __init__(self, values: ArrayLike) -> None:
        self.values = np.array(values, np.float64)
        self._usual = np.zeros_like(self.values)

    @property
    def shares(self) -> FloatArray:
        return self.values / (self.values.sum() or 1.0)

    def move(self, excess: ArrayLike, step: float) -> None:
        self._usual = np.maximum(MEMORY * self._usual, np.abs(excess))
        self.values *= np.exp(step * np.asarray(excess) / np.where(self._usual, self._usual, 1))

    def move_shares(self, excess: FloatArray, step: float) -> None:
        self.move(excess - self.shares @ excess, step)


class _Descent:
    """A vehicle is worth its fixed cost and a premium, shared out over its resources."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation, legs = relaxation, relaxation.legs
        most = relaxation.limits.max(axis=0)
        self._per_vehicle = (most > 0) / np.where(most > 0, most, 1.0)
        self._trip = legs.round_trips[-1].mean(axis=1)
        self._leg = legs.parts[0, ..., 1:].mean(axis=(1, 3))
        revenue = np.abs(relaxation.worth).max(axis=0).sum() / len(relaxation.limits)
        self._premium = _Weights((revenue + relaxation.rates(0 * most) @ self._trip) / 10)
        self._depot = _Weights(1 / 30)
        self._resources = _Weights(most > 0)
        self._radial = _Weights(np.ones(1 + len(legs.round_trips)))
        self._blend = _Weights([4] + [1] * (len(relaxation.visits.shares) - 1))
        self._degrees = self._momentum = np.zeros(legs.neighbour.shape[:2])

    def begin(self) -> float:
        """Cut the premium while that pays: a small fleet cannot earn what all the sites hold."""
        bound = self._relaxation.solve(self.multipliers())[0]
        for _ in range(MAX_CUTS):
            lower = self._relaxation.solve(self.multipliers(premium=CUT))[0]
            if bound - lower <= abs(bound) / 20:
                break
            self._premium.values *= CUT
            bound = lower
        return bound

    def multipliers(self, *, premium: float = 1.0) -> Multipliers:
        vehicle = self._relaxation.fixed_costs.min() + premium * self._premium.values
        resources = vehicle * self._resources.shares * self._per_vehicle
        depot = float(self._depot.values * (self._relaxation.rates(resources) @ self._trip))
        radial, blend = self._radial.shares[1:], self._blend.shares
        return Multipliers(resources, radial, blend, depot, self._degrees)

    def follow(self, subgradient: Multipliers, step: float) -> None:
        usual_leg = self._relaxation.rates(self.multipliers().resources) @ self._leg
        self._momentum = MEMORY * self._momentum + (1 - MEMORY) * subgradient.degrees
        self._degrees = (self._degrees + DEGREE_STEP * step * usual_leg * self._momentum).clip(0)
        vehicles_short = subgradient.resources * self._per_vehicle
        self._premium.move(self._resources.shares @ vehicles_short, step)
        self._resources.move_shares(vehicles_short, step)
        self._radial.move_shares(np.append(0.0, subgradient.radial), step)
        self._blend.move_shares(subgradient.blend, step)
        self._depot.move(subgradient.depot, step)
