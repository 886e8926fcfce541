"""Real cities from the command line, and generated ones up to 250,000 sites."""

import time
from functools import partial

from benchmarks.instances import NEW_YORK, NEW_YORK_DEPOT, data_folder, generated_city, new_york
from benchmarks.runs import (
    US,
    Run,
    command_line,
    in_fresh_process,
    load_solver,
    peak_gb,
    perform,
    print_table,
)

_AMSTERDAM = (
    "--depot 4.85,52.39 --quantity weight --capacity 9000 --price 0.02 --cost-per-km 1.5 "
    "--speed-kmh 20 --service-minutes 3 --shift 06:00-14:00"
)
_AMSTERDAM_DAYS = {
    "20 trucks": "--vehicles 20 --time-limit 10",
    "6 trucks and a tip": "--vehicles 6 --tip 4.7935,52.3995 --tip-minutes 15 --time-limit 20",
}
_ITERATIONS = 1_000_000


def amsterdam() -> None:
    """One day's real weighings, on all cores."""
    sites, rows = data_folder() / "cities/amsterdam/rest-2021-12-28.csv", []
    for name, options in _AMSTERDAM_DAYS.items():
        plan, seconds, _ = command_line(sites, *_AMSTERDAM.split(), *options.split())
        rows.append([name, f"{plan['profit']:,.0f}", f"{plan['bound']:,.0f}", f"{seconds:.1f}"])
    print_table("Amsterdam", ["fleet", "profit", "bound", "seconds in all"], rows)


def whole_city() -> None:
    """New York's baskets. OR-Tools takes its matrix as Python lists, so it gets Manhattan's."""
    options = (
        "--quantity 15 --vehicles 180 --capacity 2500 --required all --time-limit 60 --threads 1"
    )
    depot = ",".join(map(str, NEW_YORK_DEPOT))
    plan, seconds, peak = command_line(
        data_folder() / NEW_YORK, f"--depot={depot}", *options.split()
    )
    results = [("all", US + " plan", plan["sites_served"], plan["distance_km"], seconds, peak)]
    runs = [
        ("all", Run("PyVRP", new_york, 60)),
        ("Manhattan", Run(US, partial(new_york, "1"), 60)),
        ("Manhattan", Run("OR-Tools", partial(new_york, "1"), 60)),
    ]
    # The peers' matrices would not fit in memory together.
    outcomes = perform([run for _, run in runs[:2]]) + perform([runs[2][1]])
    for (part, run), (solution, seconds, peak) in zip(runs, outcomes, strict=True):
        served = sum(len(route.stops) for route in solution.routes) if solution else 0
        results.append((part, run.solver, served, solution and solution.distance, seconds, peak))
    rows = [
        [
            part,
            solver,
            f"{served:,}",
            f"{km:,.0f}" if km else "no plan",
            f"{seconds:.0f}",
            f"{peak:.1f}",
        ]
        for part, solver, served, km, seconds, peak in results
    ]
    print_table("New York", ["baskets", "solver", "served", "km", "seconds in all", "GB"], rows)


def threads() -> None:
    """One thread against two on New York's baskets, each run alone for ten seconds."""
    outcomes = {n: perform([Run(US, new_york, 10, n)])[0] for n in (1, 2)}
    rows = [[f"{n}", f"{outcome.solution.distance:,.0f}"] for n, outcome in outcomes.items()]
    print_table("Threads", ["threads", "km after 10 s"], rows)


def growth() -> None:
    """Set-up, speed and memory as a city grows a hundredfold."""
    rows = [in_fresh_process(_measure, sites) for sites in (2_500, 25_000, 250_000)]
    header = ["sites", "set-up, s", "iterations a second", "schedule, audit and bound, s", "GB"]
    print_table("Generated cities", header, rows)


def _measure(sites: int) -> list[str]:
    from mprp_gis.solvers import solve

    load_solver()
    moments = [time.perf_counter()]
    solution = solve(
        generated_city(sites),
        iterations=_ITERATIONS,
        threads=1,
        progress=lambda *_: moments.append(time.perf_counter()),
    )
    assert not solution.missed
    started, first, last = moments[0], moments[1], moments[-1]
    return [
        f"{sites:,}",
        f"{first - started:.2f}",
        f"{round(_ITERATIONS / (last - first), -3):,.0f}",
        f"{time.perf_counter() - last:.1f}",
        f"{peak_gb():.2f}",
    ]
