"""Real cities on straight lines, and generated ones up to 250,000 sites."""

import time
from functools import partial

from benchmarks.harness.command import plan, workspace
from benchmarks.harness.markdown import print_table
from benchmarks.harness.options import US, Options
from benchmarks.harness.processes import in_fresh_process, peak_gb
from benchmarks.harness.runs import Run, load_solver, perform
from benchmarks.instances.cities import AMSTERDAM_DAY, NEW_YORK, NEW_YORK_DEPOT, city_file, new_york
from benchmarks.instances.generated import generated_city
from mprp_gis.solvers import solve

_AMSTERDAM = (
    "--depot 4.85,52.39 --quantity weight --capacity 9000 --price 0.02 --cost-per-km 1.5 "
    "--speed-kmh 20 --service-minutes 3 --shift 06:00-14:00"
)
_AMSTERDAM_DAYS = {
    "20 trucks": (10, "--vehicles 20"),
    "6 trucks and a tip": (20, "--vehicles 6 --tip 4.7935,52.3995 --tip-minutes 15"),
}
_NEW_YORK = "--quantity 15 --vehicles 180 --capacity 2500 --required all --threads 1"
_ITERATIONS = 1_000_000


def amsterdam(options: Options) -> None:
    """One day's real weighings, for profit, on all cores."""
    rows = []
    with workspace(options) as folder:
        for name in options.chosen(_AMSTERDAM_DAYS):
            seconds, fleet = _AMSTERDAM_DAYS[name]
            day = plan(folder / name, options, seconds, city_file(AMSTERDAM_DAY), _AMSTERDAM, fleet)
            figures = (f"{day.summary[key]:,.0f}" for key in ("profit", "bound"))
            rows.append([name, *figures, f"{day.seconds:.1f}"])
    print_table("Amsterdam", ["fleet", "profit", "bound", "seconds in all"], rows)


def whole_city(options: Options) -> None:
    """New York's baskets. OR-Tools takes its matrix as Python lists, so it gets Manhattan's."""
    depot = "--depot={},{}".format(*NEW_YORK_DEPOT)
    with workspace(options) as folder:
        city = plan(folder / "new-york", options, 60, city_file(NEW_YORK), depot, _NEW_YORK)
        served, km = city.summary["sites_served"], city.summary["distance_km"]
    rows = [["all", US + " plan", *_cells(served, km, city.seconds, city.peak_gb)]]
    # One at a time, since the peers' matrices would not fit in memory together.
    for borough, solver in (("", "PyVRP"), ("1", US), ("1", "OR-Tools")):
        if options.runs(solver):
            run = Run(solver, partial(new_york, borough), options.limit(60), seed=options.seed)
            solution, seconds, peak = perform([run])[0]
            served = sum(len(route.stops) for route in solution.routes) if solution else 0
            cells = _cells(served, solution.distance if solution else 0, seconds, peak)
            rows.append(["Manhattan" if borough else "all", solver, *cells])
    print_table("New York", ["baskets", "solver", "served", "km", "seconds in all", "GB"], rows)


def _cells(served: float, km: float, seconds: float, peak: float) -> list[str]:
    return [f"{served:,}", f"{km:,.0f}" if km else "no plan", f"{seconds:.0f}", f"{peak:.1f}"]


def threads(options: Options) -> None:
    """One thread against two on New York's baskets, each run alone."""
    seconds = options.limit(10)
    outcomes = {n: perform([Run(US, new_york, seconds, n, options.seed)])[0] for n in (1, 2)}
    rows = [[f"{n}", f"{outcome.solution.distance:,.0f}"] for n, outcome in outcomes.items()]
    print_table("Threads", ["threads", f"km after {seconds:g} s"], rows)


def growth(options: Options) -> None:
    """Set-up, speed and memory as a city grows a hundredfold."""
    rows = [in_fresh_process(_measure, sites) for sites in options.chosen((2_500, 25_000, 250_000))]
    header = ["sites", "set-up, s", "iterations a second", "schedule, audit and bound, s", "GB"]
    print_table("Generated cities", header, rows)


def _measure(sites: int) -> list[str]:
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
