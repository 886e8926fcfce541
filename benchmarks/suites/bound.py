"""Time the bound and trace its memory, from 1,000 sites to 250,000, and on matrices."""

import time
import tracemalloc

import numpy as np
from scipy.spatial.distance import cdist

from benchmarks.harness.markdown import print_table
from benchmarks.harness.options import Options
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import solution_of
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.bound import upper_bound

RUNS = [
    (1_000, "lines", False),
    (1_000, "lines", True),
    (1_000, "matrices", False),
    (10_000, "lines", False),
    (10_000, "matrices", False),
    (250_000, "lines", False),
    (250_000, "lines", True),
]


def _town(sites: int, travel: str, shared_growth: bool) -> Problem:
    """Return a square town with 25 sites to the km², and a truck for every 100."""
    rng = np.random.default_rng(1)
    points = rng.uniform(0, sites**0.5 / 5, (sites + 1, 2))
    matrices = {}
    if travel == "matrices":
        distances = cdist(points, points, "cityblock")
        matrices = {"distances": distances, "durations": distances * rng.uniform(1, 2, sites + 1)}
        for matrix in matrices.values():
            matrix.flags.writeable = False
    return Problem(
        coordinates=points,
        **matrices,
        vehicles=[Vehicle(capacity=4_000, shift=(0, 480))] * (sites // 100),
        quantity=rng.uniform(10, 100, sites + 1),
        price=0.1,
        service=3,
        split=shared_growth,
        growing=shared_growth,
    )


def bound(options: Options) -> None:
    """The time and memory that the bound takes."""
    small = _town(100, "matrices", False)
    upper_bound(small, solution_of(small, []))  # loads the compiled code
    rows = []
    for sites, travel, shared_growth in options.chosen(RUNS):
        problem = _town(sites, travel, shared_growth)
        began = time.process_time()
        upper_bound(problem, solution_of(problem, []))
        seconds = time.process_time() - began
        tracemalloc.start()
        upper_bound(problem, solution_of(problem, []))
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        rows.append([f"{sites:,}", travel, f"`{problem.variant}`", f"{seconds:.2f}", f"{peak:.0f}"])
    print_table("The bound", ["sites", "travel", "variant", "CPU s", "peak MB"], rows)
