"""Gaps to the best known values, beside the peers' in the same time."""

import math
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from benchmarks.instances import Instance, instances
from benchmarks.runs import US, Outcome, Run, perform, print_table

PLOT = Path(__file__).parent.parent / "docs" / "gap-against-time.png"
Column = tuple[str, float]  # a solver and its seconds


def _outcomes(cases: Sequence[Instance], column: Column, **settings: int) -> list[Outcome]:
    solver, seconds = column
    return perform([Run(solver, case.read, seconds, **settings) for case in cases])


def _gap(case: Instance, outcome: Outcome) -> float:
    if outcome.solution is None:
        return math.inf
    return case.gap(case.value(case.read(), outcome.solution))


def _per_cent(gap: float) -> str:
    return f"{round(gap, 2) + 0.0:.2f}" if math.isfinite(gap) else "no plan"


def compare(
    title: str, cases: Sequence[Instance], columns: Sequence[Column], *, trucks: bool = False
) -> dict[Column, list[float]]:
    """Print each case's gap in per cent under each column, with the means, and return the gaps."""
    outcomes = {column: _outcomes(cases, column) for column in columns}
    gaps = {column: list(map(_gap, cases, outcomes[column])) for column in columns}
    header = [f"{solver}, {seconds:g} s" for solver, seconds in columns]
    rows = [
        [case.name + " (tuned)" * case.tuned, *(_per_cent(gaps[c][i]) for c in columns)]
        for i, case in enumerate(cases)
    ]
    if trucks:
        for row, outcome in zip(rows, outcomes[columns[0]], strict=True):
            row[1] += f" with {len(outcome.solution.routes)} trucks" if outcome.solution else ""
    for part, wanted in {"tuned": [True], "held back": [False], "all": [True, False]}.items():
        chosen = [i for i, case in enumerate(cases) if case.tuned in wanted]
        if chosen and (len(chosen) < len(cases) or part == "all"):
            means = (fmean(gaps[column][i] for i in chosen) for column in columns)
            rows.append([f"**mean, {part}**", *(f"**{_per_cent(mean)}**" for mean in means)])
    taken = (fmean(outcome.seconds for outcome in outcomes[column]) for column in columns)
    rows.append(["seconds taken", *(f"{seconds:.1f}" for seconds in taken)])
    print_table(title, ["gap, %", *header], rows)
    return gaps


def prize_collecting() -> None:
    """Optional sites with windows, from two seconds to a minute."""
    cases = instances("prize-collecting")
    columns = [(solver, seconds) for seconds in (2, 10) for solver in (US, "PyVRP")]
    short = compare("Optional sites", cases, [*columns, ("OR-Tools", 10)])
    long = compare("Optional sites, for a minute", cases, [(US, 60), ("PyVRP", 60)])
    _plot(short | long)


def time_windows() -> None:
    """Required sites with windows."""
    columns = [(solver, 10) for solver in (US, "PyVRP", "OR-Tools")]
    compare("Required sites with windows", instances("time-windows"), columns)


def second_thread() -> None:
    """Two threads against one, and against twice the time. One seed alone can hide the gain."""
    cases, seeds, rows = instances("time-windows"), (1, 2, 3, 4), []
    for seconds, threads in ((10, 1), (10, 2), (20, 1)):
        runs = (_outcomes(cases, (US, seconds), threads=threads, seed=seed) for seed in seeds)
        means = [fmean(map(_gap, cases, outcomes)) for outcomes in runs]
        rows.append([threads, seconds, *map(_per_cent, means), f"**{_per_cent(fmean(means))}**"])
    header = ["threads", "seconds", *(f"seed {seed}" for seed in seeds), "mean gap, %"]
    print_table("A second thread", header, rows)


def split() -> None:
    """Required sites that vehicles share."""
    compare("Shared sites", instances("split"), [(US, 10)])


def medium() -> None:
    """The paper's variants, against the best profits seen before."""
    compare("The paper's variants", instances("medium"), [(US, 10)])


def waste() -> None:
    """Real days with tips, lunch and daily limits."""
    compare("Real collection days", instances("waste"), [(US, 60)], trucks=True)


def _plot(gaps: dict[Column, list[float]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for solver, colour in {US: "#0072b2", "PyVRP": "#d55e00", "OR-Tools": "#777777"}.items():
        times, means = zip(*((c[1], fmean(gaps[c])) for c in gaps if c[0] == solver), strict=True)
        axes.loglog(times, means, "o-", color=colour, label=solver)
    for axis, ticks in ((axes.xaxis, [2, 10, 60]), (axes.yaxis, [0.2, 0.5, 1, 2, 5, 10, 20])):
        axis.set_ticks(ticks, labels=map(str, ticks))
        axis.set_ticks([], minor=True)
    axes.set(xlabel="seconds on one core", ylabel="mean gap to the best known, %")
    axes.set_title("18 instances of 1,000 optional sites")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    figure.savefig(PLOT, dpi=130)
