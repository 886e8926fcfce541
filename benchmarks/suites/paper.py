"""The tables of docs/paper.md: each method against the optima."""

import csv
import math
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import mean

from benchmarks.harness.options import Options
from benchmarks.instances.data import data_folder
from mprp_gis.model.problem import VARIANTS, Problem
from mprp_gis.model.solution import Solution
from mprp_gis.model.vrplib import read_instance
from mprp_gis.solvers import solve
from mprp_gis.solvers.paper.copies import interval_count

SMALL = Path(__file__).parents[2] / "tests" / "cases"
EPSILON = 0.1
METHODS = {
    "paper": {"epsilon": EPSILON},
    "search": {"iterations": 20_000},
    "exact": {"time_limit": 600},
}


def optima(options: Options) -> None:
    """The paper's method and the others against optima: methods, epsilon, sharing, medium."""
    for table in options.chosen((methods, epsilon, sharing, medium), lambda each: each.__name__):
        table()


def methods() -> None:
    """Compare each method's profit with the proven optima."""
    heading("method", "variant", "mean", "worst", "optima reached", "proven", "longest, CPU s")
    for method, options in METHODS.items():
        for variant in VARIANTS:
            runs = [(*timed(p, method=method, **options), best) for p, best in small(variant)]
            ratios = [solution.profit / best for solution, _, best in runs]
            reached = sum(abs(solution.profit - best) < 1e-3 for solution, _, best in runs)
            proven = sum(solution.optimal for solution, _, _ in runs)
            longest = max(seconds for _, seconds, _ in runs)
            row(f"`{method}`", f"`{variant}`", *spread(ratios), reached, proven, f"{longest:.1f}")
    heading("variant", "share of the optimum that the paper claims, with natural logarithms")
    for variant in ("mprp-m", "mprp-mvs"):
        claims = [1 / claimed_ratio(problem) for problem, _ in small(variant)]
        row(f"`{variant}`", f"{percent(min(claims), 2)} to {percent(max(claims), 2)}")


def epsilon() -> None:
    """Show what finer copies are worth."""
    heading("ε", "mean N", "`mprp-vs` mean", "worst", "`mprp-mvs` mean", "worst")
    for value in (2, 1, 0.5, 0.25, 0.1, 0.05, 0.02):
        cells = [f"{mean(interval_count(problem, value) for problem, _ in small('mprp-vs')):.0f}"]
        for variant in ("mprp-vs", "mprp-mvs"):
            runs = [(solve(p, method="paper", epsilon=value), best) for p, best in small(variant)]
            cells += spread([solution.profit / best for solution, best in runs])
        row(value, *cells)


def sharing() -> None:
    """Show what several vehicles to a site add, at the optimum and by the paper's method."""
    heading("supply", "optima: mean gain", "largest", "`paper`: mean gain", "largest")
    for supply, variants in ("fixed", ("mprp", "mprp-m")), ("growing", ("mprp-vs", "mprp-mvs")):
        optima = [[best for _, best in small(variant)] for variant in variants]
        found = [[solve(p, method="paper").profit for p, _ in small(v)] for v in variants]
        cells = []
        for profits in optima, found:
            gains = [shared / alone - 1 for alone, shared in zip(*profits, strict=True)]
            cells += [percent(mean(gains)), percent(max(gains))]
        row(supply, *cells)


def medium() -> None:
    """Compare the paper's method with the best profits known."""
    folder = data_folder() / "cases" / "medium"
    heading("case", "sites", "variant", "`paper`", "its CPU s")
    for case in records(folder / "reference.csv"):
        problem = read_instance(folder / f"{case['instance']}.vrp", variant=case["variant"])
        solution, seconds = timed(problem, method="paper", epsilon=EPSILON)
        best = float(case["reference"])
        names = f"`{case['instance']}`", f"{len(problem.sites):,}", f"`{problem.variant}`"
        row(*names, percent(solution.profit / best), f"{seconds:.1f}")


def claimed_ratio(problem: Problem) -> float:
    """Return the ratio of the paper's theorem 1, or of its theorem 2 for growing supply."""
    ratio = 44 * math.log(problem.vehicles[0].shift[1])
    fleet = (1 + 1 / (1 + math.sqrt(len(problem.vehicles)))) ** 2
    return ratio * (1 + EPSILON) * fleet if problem.growing else ratio


def small(variant: str) -> list[tuple[Problem, float]]:
    """Return the small cases with their optima."""
    return [
        (read_instance(SMALL / f"{case['instance']}.vrp", variant=variant), float(case[variant]))
        for case in records(SMALL / "optima.csv")
    ]


def timed(problem: Problem, **options) -> tuple[Solution, float]:
    """Solve on one thread, and return the CPU seconds too."""
    began = time.process_time()
    return solve(problem, threads=1, **options), time.process_time() - began


def records(path: Path) -> Iterable[dict[str, str]]:
    """Read a CSV file."""
    return csv.DictReader(path.read_text().splitlines())


def percent(share: float, digits: int = 1) -> str:
    """Format a share."""
    return f"{100 * share:.{digits}f} %"


def spread(ratios: list[float]) -> list[str]:
    """Format the mean and the worst."""
    return [percent(mean(ratios)), percent(min(ratios))]


def heading(*names: str) -> None:
    """Begin a Markdown table."""
    print()
    row(*names)
    print("|---" * len(names) + "|")


def row(*cells: object) -> None:
    """Print one line of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)
