"""How close the bound is on public instances, and what its quick part costs at any size."""

import math
import time
import tracemalloc

import numpy as np
from scipy.spatial.distance import cdist

from benchmarks.harness.markdown import per_cent, print_table, verdict
from benchmarks.harness.options import Options
from benchmarks.instances.public import Instance, instances
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution, solution_of
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers import solve
from mprp_gis.solvers.bound import upper_bound

QUICK_SECONDS = {"x": 1.2, "belgian": 3.0, "mixed-fleet": 1.0}
LONG_SECONDS, SEARCH_SECONDS = 60.0, 10.0
RUNS = [
    (1_000, "lines", False),
    (1_000, "lines", True),
    (1_000, "matrices", False),
    (10_000, "lines", False),
    (10_000, "matrices", False),
    (250_000, "lines", False),
    (250_000, "lines", True),
]


def bound(options: Options) -> bool:
    """How close the bound is, in a tenth of a run's time and in a minute."""
    quick = {group: _gaps(options, group, seconds) for group, seconds in QUICK_SECONDS.items()}
    x = _gaps(options, "x", LONG_SECONDS, most_sites=300)
    medium = _gaps(options, "medium", LONG_SECONDS)
    targets = {
        "within 8 % on X in a tenth of the time": (quick["x"], 8),
        "within 3 % on X up to 300 sites in a minute": (x, 3),
        "within 5 % of our profit on the medium cases in a minute": (medium, 5),
        "never beyond a known plan": ([-gap for gaps in quick.values() for gap in gaps], 0),
    }
    return verdict({name: max(gaps) <= most for name, (gaps, most) in targets.items() if gaps})


def _gaps(options: Options, group: str, usual: float, most_sites: float = math.inf) -> list[float]:
    """Print and return how far each bound is from the best known plan, in per cent."""
    seconds, rows, gaps = options.limit(usual), [], []
    words = options.only or [""]
    named = [case for case in instances(group) if any(word in case.name for word in words)]
    for case in named[: options.first]:
        problem = case.read()
        if len(problem.sites) > most_sites:
            continue
        began = time.process_time()
        bound = upper_bound(problem, Solution(routes=()), seconds)
        spent = time.process_time() - began
        gaps.append(_gap(case, problem, bound, options.seed))
        rows.append([case.name, f"{len(problem.sites):,}", per_cent(gaps[-1]), f"{spent:.1f}"])
    if rows:
        print_table(
            f"The bound on {group}, {seconds:g} s", ["case", "sites", "gap, %", "CPU s"], rows
        )
    return gaps


def _gap(case: Instance, problem: Problem, bound: float, seed: int) -> float:
    if case.group == "medium":
        ours = solve(problem, time_limit=SEARCH_SECONDS, threads=1, seed=seed, bound_seconds=0)
        return 100 * (bound / ours.profit - 1)
    least_cost = float(problem.price @ problem.quantity) - bound
    return -case.gap(least_cost / 100 if case.group == "mixed-fleet" else least_cost)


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


def quick_bound(options: Options) -> None:
    """The time and memory that the quick bound takes."""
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
    print_table("The quick bound", ["sites", "travel", "variant", "CPU s", "peak MB"], rows)
