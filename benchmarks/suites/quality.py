"""Gaps to the best known values, beside the peers' in the same time."""

from dataclasses import replace
from statistics import fmean

from benchmarks.harness.gaps import cases_of, compare, gap
from benchmarks.harness.markdown import per_cent, print_table, verdict
from benchmarks.harness.options import US, Options
from benchmarks.harness.runs import Run, perform
from benchmarks.instances.large_demands import record


def prize_collecting(options: Options) -> None:
    """Optional sites with windows, from two seconds to a minute."""
    columns = [(solver, seconds) for seconds in (2, 10) for solver in (US, "PyVRP")]
    compare("Optional sites", "prize-collecting", [*columns, ("OR-Tools", 10)], options)
    if options.seconds is None:
        columns = [(US, 60), ("PyVRP", 60)]
        compare("Optional sites, for a minute", "prize-collecting", columns, options)


def time_windows(options: Options) -> None:
    """Required sites with windows."""
    columns = [(solver, 10) for solver in (US, "PyVRP", "OR-Tools")]
    compare("Required sites with windows", "time-windows", columns, options)


def second_thread(options: Options) -> None:
    """Two threads against one, and against twice the time. One seed alone can hide the gain."""
    cases, seeds, rows = cases_of("time-windows", options), (1, 2, 3, 4), []
    limit = options.limit(10)
    for seconds, threads in ((limit, 1), (limit, 2), (2 * limit, 1)):
        runs = ([Run(US, case.read, seconds, threads, seed) for case in cases] for seed in seeds)
        means = [fmean(map(gap, cases, perform(each, options.jobs))) for each in runs]
        rows.append([threads, seconds, *map(per_cent, means), f"**{per_cent(fmean(means))}**"])
    header = ["threads", "seconds", *(f"seed {seed}" for seed in seeds), "mean gap, %"]
    print_table("A second thread", header, rows)


def routing(options: Options) -> bool:
    """Capacities alone, on Uchoa's X instances."""
    columns = [(solver, 12) for solver in (US, "HGS", "PyVRP", "VROOM")]
    ours, *peers = map(fmean, compare("Capacities alone", "x", columns, options).values())
    targets = {"a mean gap of at most 0.7 %": ours <= 0.7}
    return verdict(targets | ({"ahead of every peer": ours < min(peers)} if peers else {}))


def belgian(options: Options) -> bool:
    """Capacities alone, on 3,000 to 20,000 sites, reading included."""
    columns = [(solver, 30) for solver in (US, "HGS", "PyVRP", "VROOM")]
    # The peers' matrices would not fit in memory together.
    options = replace(options, jobs=1) if options.peers else options
    ours, *_ = compare("Belgian cities", "belgian", columns, options, with_reading=True).values()
    return verdict({"a mean gap of at most 1.5 %": fmean(ours) <= 1.5})


def split(options: Options) -> None:
    """Required sites that vehicles share."""
    compare("Shared sites", "split", [(US, 10)], options)


def large_demands(options: Options) -> bool:
    """Shared sites of 10 to 90 % of a truck, against the best of our own runs."""
    cases = cases_of("large-demands", options)
    (gaps,) = compare("Large shared sites", "large-demands", [(US, 10)], options).values()
    if options.record:
        found = {c.name: c.best * (1 + its / 100) for c, its in zip(cases, gaps, strict=True)}
        record(found, options.limit(10))
    return verdict({"no gap above 0.5 %": max(gaps) <= 0.5})


def medium(options: Options) -> bool:
    """The paper's variants, against the best profits seen before."""
    (gaps,) = compare("The paper's variants", "medium", [(US, 10)], options).values()
    return verdict({"0.5 % more profit on average": fmean(gaps) <= -0.5})


def waste(options: Options) -> None:
    """Real days with tips, lunch and daily limits."""
    compare("Real collection days", "waste", [(US, 60)], options, trucks=True)


def mixed_fleet(options: Options) -> bool:
    """Trucks of several sizes and costs."""
    columns = [(US, 10), ("PyVRP", 10)]
    ours, *peers = compare("Mixed fleets", "mixed-fleet", columns, options, trucks=True).values()
    targets = {"a mean gap of at most 1.5 %": fmean(ours) <= 1.5}
    for theirs in peers:
        behind = max(our - their for our, their in zip(ours, theirs, strict=True))
        targets["at most half of PyVRP's mean gap"] = fmean(ours) <= fmean(theirs) / 2
        targets["no instance more than 0.5 points behind PyVRP"] = behind <= 0.5
    return verdict(targets)


def arcs(options: Options) -> bool:
    """Streets as the work, on real networks."""
    (gaps,) = compare("Streets as the work", "arcs", [(US, 60)], options).values()
    return verdict({"a mean gap of at most 1 %": fmean(gaps) <= 1})


def periodic(options: Options) -> bool:
    """Evenly spaced visits over four or six days, with tips."""
    (gaps,) = compare("Several days", "periodic", [(US, 10)], options).values()
    return verdict({"a mean gap of at most 0.5 %": fmean(gaps) <= 0.5})
