"""Made-up cities of any size."""

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle


def generated_city(sites: int, seed: int = 0) -> Problem:
    """Scatter required baskets, 30 to a square kilometre, with a depot in their middle."""
    rng = np.random.default_rng(seed)
    side = np.sqrt(sites / 30)
    points = np.vstack([[side / 2, side / 2], rng.uniform(0, side, (sites, 2))])
    trucks = [Vehicle(capacity=2500)] * (sites // 137 + 1)
    return Problem(coordinates=points, vehicles=trucks, quantity=15, required=True)
