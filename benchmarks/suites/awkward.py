"""Plans at the default time limit, against a simple improver and against proven optima."""

import math
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

from benchmarks.harness.markdown import print_table, verdict
from benchmarks.harness.options import Options
from benchmarks.instances.awkward import COUNT, SHAPES, awkward_problem, name_of
from benchmarks.judges.improver import Improver, Score
from mprp_gis.solvers import solve
from mprp_gis.support.cores import cores

_MARGIN = 0.005
_MOST_SITES_FOR_EXACT = 9
_EXACT_SECONDS = 5
# HiGHS proves optima to about this share.
_EXACT_MARGIN = 1e-4


class Trial(NamedTuple):
    """What the improver and `exact` found wrong with a plan; empty where they found nothing."""

    name: str
    sites: int
    improved: str
    tie_improved: str
    proven: bool
    below_exact: str
    cpu_seconds: float


def awkward(options: Options) -> bool:
    """1,000 seeded problems: villages, stacks, a line, a far site, unlike trucks, zero costs."""
    seeds = options.chosen(range(COUNT), name_of)
    with ProcessPoolExecutor(options.jobs or cores(), multiprocessing.get_context("spawn")) as pool:
        trials = list(pool.map(partial(_trial, options), seeds))
    groups = {shape: [t for t in trials if t.name.startswith(shape)] for shape in SHAPES}
    header = ["shape", "problems", "improved", "ties improved", "proven", "below exact", "CPU s"]
    rows = [_totals(*group) for group in (groups | {"**all**": trials}).items() if group[1]]
    print_table("Awkward shapes", header, rows)
    faults = [(t.name, t.sites, t.improved or t.tie_improved, t.below_exact) for t in trials]
    if faults := [fault for fault in faults if any(fault[2:])]:
        print_table("Plans that were beaten", ["problem", "sites", "improver", "exact"], faults)
    return verdict(
        {
            "the improver betters no plan by 0.5 %": not any(t.improved for t in trials),
            "nor saves a truck or 0.5 % of km in a tie": not any(t.tie_improved for t in trials),
            "`exact` betters no plan": not any(t.below_exact for t in trials),
        }
    )


def _totals(shape: str, trials: list[Trial]) -> list[object]:
    fields = ("improved", "tie_improved", "proven", "below_exact")
    counts = [sum(bool(getattr(trial, field)) for trial in trials) for field in fields]
    return [shape, len(trials), *counts, f"{sum(trial.cpu_seconds for trial in trials):.0f}"]


def _trial(options: Options, seed: int) -> Trial:
    problem, began = awkward_problem(seed), time.process_time()
    found = solve(problem, time_limit=options.seconds, threads=1, seed=options.seed)
    improver = Improver(problem, {r.vehicle: [s.place for s in r.stops] for r in found.routes})
    before = improver.score()
    if before is None or not math.isclose(before.profit, found.profit, abs_tol=1e-6):
        raise RuntimeError(f"{name_of(seed)}: a profit of {found.profit} recounts as {before}.")
    moves = ", ".join(dict.fromkeys(improver.improve()))
    after = improver.score()
    improved, tie = _gain(before, after, _MARGIN), _gain_in_a_tie(before, after)

    proven, below = False, ""
    if len(problem.sites) <= _MOST_SITES_FOR_EXACT and options.peers:
        best = solve(problem, method="exact", start=found, time_limit=_EXACT_SECONDS, threads=1)
        served = before.required + len(found.missed) - len(best.missed)
        proven, below = best.optimal, _gain(before, Score(served, best.profit, 0, 0), _EXACT_MARGIN)
    improved, tie = (text and f"{text} ({moves})" for text in (improved, tie))
    seconds = time.process_time() - began
    return Trial(name_of(seed), len(problem.sites), improved, tie, proven, below, seconds)


def _gain(before: Score, after: Score, margin: float) -> str:
    if after.required != before.required:
        return f"{after.required - before.required} more required sites"
    if after.profit - before.profit > margin * max(abs(before.profit), abs(after.profit)) + 1e-6:
        return f"profit {before.profit:.2f} to {after.profit:.2f}"
    return ""


def _gain_in_a_tie(before: Score, after: Score) -> str:
    if after.required != before.required or after.profit > before.profit + 1e-6:
        return ""
    if after.idle_trucks > before.idle_trucks:
        return f"{after.idle_trucks - before.idle_trucks} fewer trucks"
    if after.negative_km > (1 - _MARGIN) * before.negative_km:
        return f"{-before.negative_km:.2f} km to {-after.negative_km:.2f}"
    return ""
