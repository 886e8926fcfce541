"""Seeded problems of the shapes that real districts have and public sets lack, in km."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle

COUNT = 1_000
_LARGE_SHARE = 0.08


def _scattered(dice: Generator, sites: int) -> FloatArray:
    return dice.uniform(-10, 10, (sites, 2))


def _villages(dice: Generator, sites: int) -> FloatArray:
    """Villages that lie in one direction from the depot, so that they may pay only together."""
    count = dice.integers(2, min(sites // 2, 8) + 1)
    centres = dice.normal([dice.uniform(5, 25), 0], dice.uniform(1, 8), (count, 2))
    return centres[dice.integers(count, size=sites)] + dice.normal(0, 0.2, (sites, 2))


def _stacks(dice: Generator, sites: int) -> FloatArray:
    spots = _scattered(dice, dice.integers(2, max(sites // 3, 2) + 1))
    return spots[dice.integers(len(spots), size=sites)]


def _line(dice: Generator, sites: int) -> FloatArray:
    along = dice.uniform(dice.choice([-30, 0, 15]), 30, sites)
    return np.column_stack([along, dice.normal(0, dice.choice([0, 0.05]), sites)])


def _far_site(dice: Generator, sites: int) -> FloatArray:
    return np.vstack([_scattered(dice, sites - 1) / 3, [dice.uniform(30, 300), 0]])


SHAPES: dict[str, Callable[[Generator, int], FloatArray]] = {
    "villages": _villages,
    "stacks": _stacks,
    "line": _line,
    "far-site": _far_site,
    "unlike": _scattered,
    "zero-costs": _scattered,
}


def name_of(seed: int) -> str:
    """Return a problem's shape and seed, such as `villages-006`."""
    return f"{[*SHAPES][seed % len(SHAPES)]}-{seed:03}"


def awkward_problem(seed: int) -> Problem:
    """Return the problem of a seed. Most have 5 to 20 sites, and some up to 150."""
    dice, shape = np.random.default_rng(seed), [*SHAPES][seed % len(SHAPES)]
    sites = int(dice.integers(21, 151) if dice.random() < _LARGE_SHARE else dice.integers(5, 21))
    points = np.vstack([[0, 0], SHAPES[shape](dice, sites)])
    quantity = np.append(0, dice.integers(1, dice.choice([2, 10, 100]), sites))
    required = dice.random(sites + 1) < dice.choice([0, 0, 0.2, 1])
    reach = np.hypot(*points.T).max()
    # About what pays for one trip through all sites, where the choice of sites is hardest.
    tour = 2 * reach + np.sqrt(sites * points.std(axis=0).prod()) * dice.uniform(0, 2)
    price = np.full(sites + 1, dice.uniform(0.7, 2.5) * tour / quantity.sum())
    if shape == "unlike":
        price *= 10 ** dice.uniform(-2, 2, sites + 1)
    if shape == "zero-costs":
        price *= dice.random(sites + 1) < 0.7
    return Problem(
        coordinates=points,
        vehicles=_fleet(dice, shape, quantity, reach),
        quantity=quantity,
        price=0 if required.all() else price,
        service=dice.choice([0, 0.5]),
        required=required,
    )


def _fleet(dice: Generator, shape: str, quantity: FloatArray, reach: float) -> list[Vehicle]:
    count = int(dice.integers(1, 5))
    fair_share = max(quantity.sum() / count, quantity.max())
    # A limited day always reaches the farthest site.
    shift = (0, 2 * reach + dice.uniform(10, 60)) if dice.random() < 0.2 else (0, np.inf)

    def truck(size: float, per_km: float, per_minute: float, fixed: float) -> Vehicle:
        return Vehicle(
            capacity=float(np.ceil(size * fair_share)),
            cost_per_distance=float(per_km),
            cost_per_time=float(per_minute),
            fixed_cost=float(fixed),
            shift=shift,
        )

    if shape == "unlike":
        kinds = [
            truck(3 * 10 ** dice.uniform(-1, 0), 10 ** dice.uniform(-1, 1), 0, fixed)
            for fixed in 10 ** dice.uniform(-1, 2.5, 3)
        ]
        return [kind for kind in kinds for _ in range(dice.integers(1, count + 2))]
    size = dice.choice([1.2, 1.6, count + 1])
    if shape == "zero-costs":
        return [truck(size, 0, dice.choice([0, 0, 1]), dice.choice([0, 0, 20]))] * count
    return [truck(size, 1, 0, dice.choice([0, 0, reach / 2]))] * count
