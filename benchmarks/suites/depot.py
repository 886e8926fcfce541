"""Amsterdam as a depot would plan it, recounted: a day, the day after, and a week."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness.command import EFFORT, plan, workspace
from benchmarks.harness.markdown import print_table, verdict
from benchmarks.harness.options import Options
from benchmarks.instances.cities import AMSTERDAM_DAY, AMSTERDAM_WEEK, city_file
from benchmarks.judges import rounds

_TERMS = rounds.Terms(
    cost_per_km=1.5, cost_per_hour=60, speed_kmh=20, service_minutes=3, tip_minutes=15
)
_CAPACITY, _SHIFT_MINUTES = 9_000, 480
_DEPOT = (
    f"--required all --price 0 --capacity {_CAPACITY} --shift 06:00-14:00 --depot 4.85,52.39 "
    f"--tip 4.7935,52.3995 {_TERMS.flags}"
)
_DAY = f"{_DEPOT} --quantity weight --vehicles 25"
_WEEK = f"{_DEPOT} --days 7 --quantity holds --per-day per_day --vehicles 6 --id id"
_RULES = {"neither": "", "districts": "--compact --balance 45"}
_REPLACED_SHARE = 0.02
# The plan measures on a plane, and the recount on the ellipsoid.
_SLACK_MINUTES = 0.2


def depot_day(options: Options) -> bool:
    """Amsterdam's day at the least cost, with and without districts and even days."""
    rows, targets = [], {}
    with workspace(options) as folder:
        for name in options.chosen(_RULES):
            day = plan(folder / name, options, 20, city_file(AMSTERDAM_DAY), _DAY, _RULES[name])
            stops = rounds.read_stops(day.folder)
            days, inside = rounds.recount(stops, _TERMS), rounds.share_in_other_hulls(stops)
            cost, spread = days["cost"].sum(), np.ptp(days["minutes"])
            figures = [len(days), f"{cost:,.0f}", f"{spread:.1f}", f"{100 * inside:.1f}"]
            rows.append([_RULES[name] or name, *figures, *day.effort])
            targets[f"{name}: all served"] = (stops["kind"] == "site").sum() == 1_215
            if _RULES[name]:
                targets["at most 5 % of the stops in another truck's hull"] = inside <= 0.05
                targets["days within 45 minutes"] = spread <= 45 + _SLACK_MINUTES
                targets["a cost of at most 7,950"] = cost <= 7_950
    header = ["rules", "trucks", "cost", "longest less shortest day, min", "in another's hull, %"]
    print_table("Amsterdam's depot", [*header, *EFFORT], rows)
    return verdict(targets)


def day_after(options: Options) -> bool:
    """Amsterdam's day again, from its own plan, with 2 % of the sites replaced."""
    rows, targets = [], {}
    with workspace(options) as folder:
        yesterday, today = _two_days(folder)
        for name in options.chosen(_RULES):
            flags = f"{_DAY} --id id {_RULES[name]}"
            first = plan(folder / f"{name}-before", options, 20, yesterday, flags)
            changes = (flags, "--cost-per-change 5 --start-from", first.folder)
            second = plan(folder / f"{name}-after", options, 20, today, *changes)
            stops = [rounds.read_stops(each.folder) for each in (first, second)]
            moved = rounds.share_moved(*stops)
            costs = (f"{rounds.recount(each, _TERMS)['cost'].sum():,.0f}" for each in stops)
            rows.append([_RULES[name] or name, *costs, f"{100 * moved:.1f}"])
            all_served = (stops[1]["kind"] == "site").sum() == 1_215
            targets[f"{name}: all served, and at most 3 % moved"] = all_served and moved <= 0.03
    print_table("The day after", ["rules", "cost before", "cost after", "sites moved, %"], rows)
    return verdict(targets)


def _two_days(folder: Path) -> tuple[Path, Path]:
    """Save the sites, and a copy in which some give way to new ones near others."""
    sites, dice = pd.read_csv(city_file(AMSTERDAM_DAY)), np.random.default_rng(0)
    sites["id"] = [f"old-{row}" for row in sites.index]
    gone, new = (sites.sample(frac=_REPLACED_SHARE, random_state=dice) for _ in range(2))
    new["id"] = [f"new-{row}" for row in new.index]
    new[["long", "lat"]] += dice.normal(0, 0.003, (len(new), 2))
    files = folder / "yesterday.csv", folder / "today.csv"
    sites.to_csv(files[0], index=False)
    pd.concat([sites.drop(gone.index), new]).to_csv(files[1], index=False)
    return files


def week(options: Options) -> bool:
    """Amsterdam's week, by each container's rate of filling."""
    sites = pd.read_csv(city_file(AMSTERDAM_WEEK), index_col="id")
    with workspace(options) as folder:
        planned = plan(folder / "week", options, 60, city_file(AMSTERDAM_WEEK), _WEEK)
        stops = rounds.with_gathered(rounds.read_stops(planned.folder), sites["per_day"], days=7)
    days, fullest = rounds.recount(stops, _TERMS), stops.groupby("site_id")["gathered"].max()
    overflowing = (fullest.reindex(sites.index, fill_value=np.inf) > sites["holds"] + 1e-6).sum()
    cost, visits = days["cost"].sum(), (stops["kind"] == "site").sum()
    row = [f"{cost:,.0f}", f"{days['km'].sum():,.0f}", len(days), f"{visits:,}", overflowing]
    header = ["cost", "km", "rounds", "visits", "sites that overflow"]
    print_table("Amsterdam's week", [*header, *EFFORT], [[*row, *planned.effort]])
    load = rounds.fullest_trip(stops, stops["gathered"])
    return verdict(
        {
            "a cost of at most 17,950": cost <= 17_950,
            "no overflow": not overflowing,
            "no truck overloaded": load <= _CAPACITY + 1e-6,
            "no day beyond the shift": days["minutes"].max() <= _SHIFT_MINUTES + _SLACK_MINUTES,
        }
    )
