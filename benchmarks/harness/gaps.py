"""Gaps to the best known values of a set, for several solvers and time limits."""

import math
from collections.abc import Sequence
from functools import partial
from statistics import fmean

from benchmarks.harness.markdown import per_cent, print_table
from benchmarks.harness.options import Options
from benchmarks.harness.runs import Outcome, Run, perform
from benchmarks.instances.public import Instance, instances

Column = tuple[str, float]  # a solver and its seconds


def cases_of(group: str, options: Options) -> list[Instance]:
    """Return the instances of a set that the options ask for."""
    return options.chosen(instances(group), lambda case: case.name)


def gap(case: Instance, outcome: Outcome) -> float:
    """Return by how many per cent an outcome is worse than the best known."""
    if outcome.solution is None:
        return math.inf
    return case.gap(case.value(case.read(), outcome.solution))


def compare(
    title: str,
    group: str,
    columns: Sequence[Column],
    options: Options,
    *,
    trucks: bool = False,
    with_reading: bool = False,
) -> dict[Column, list[float]]:
    """Print each case's gap in per cent under each column, with the means, and return the gaps."""
    cases = cases_of(group, options)
    columns = [*{(who, options.limit(usual)): None for who, usual in columns if options.runs(who)}]
    run = partial(Run, seed=options.seed, with_reading=with_reading)
    outcomes = {
        (solver, seconds): perform(
            [run(solver, case.read, seconds) for case in cases], options.jobs
        )
        for solver, seconds in columns
    }
    gaps = {column: list(map(gap, cases, outcomes[column])) for column in columns}
    rows = [
        [
            case.name + " (tuned)" * case.tuned,
            *(per_cent(gaps[c][i]) + _trucks(outcomes[c][i]) * trucks for c in columns),
        ]
        for i, case in enumerate(cases)
    ]
    for part, wanted in {"tuned": [True], "held back": [False], "all": [True, False]}.items():
        chosen = [i for i, case in enumerate(cases) if case.tuned in wanted]
        if chosen and (len(chosen) < len(cases) or part == "all"):
            means = (fmean(gaps[column][i] for i in chosen) for column in columns)
            rows.append([f"**mean, {part}**", *(f"**{per_cent(mean)}**" for mean in means)])
    taken = (fmean(outcome.seconds for outcome in outcomes[column]) for column in columns)
    rows.append(["seconds taken", *(f"{seconds:.1f}" for seconds in taken)])
    print_table(title, ["gap, %", *(f"{who}, {seconds:g} s" for who, seconds in columns)], rows)
    return gaps


def _trucks(outcome: Outcome) -> str:
    return f" with {len(outcome.solution.routes)} trucks" if outcome.solution else ""
