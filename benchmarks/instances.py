"""The public benchmark sets, as Problems with the values to measure against."""

import csv
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.model.vrplib import read_instance

FEET_PER_MILE = 5280
NEW_YORK = "cities/new-york/inventory_clean.csv"
NEW_YORK_DEPOT = (-73.95, 40.73)
_READERS = {
    "prize-collecting": partial(read_instance, rounding="dimacs"),
    "time-windows": partial(read_instance, rounding="dimacs", required=True),
    "split": partial(read_instance, variant="mprp-m", rounding="round", required=True),
}
# These would be held back, but the search was changed after a look at its plans for them.
_STUDIED = ("bulky-C1_2_4 mprp-m", "light-RC103 mprp-mvs")


@dataclass(frozen=True)
class Instance:
    """A problem and the best value known for it. Settings were chosen on the `tuned` ones only."""

    group: str
    name: str
    read: Callable[[], Problem]
    best: float
    tuned: bool

    def value(self, problem: Problem, solution: Solution) -> float:
        """Return the figure that the set's literature reports."""
        if self.group == "prize-collecting":
            return float(problem.price @ problem.quantity) - solution.profit
        return solution.profit if self.group == "medium" else solution.distance

    def gap(self, value: float) -> float:
        """Return by how many per cent a value is worse than the best known."""
        return 100 * (value / self.best - 1) * (-1 if self.group == "medium" else 1)


def data_folder() -> Path:
    """Return the folder of public data."""
    if not (folder := os.environ.get("MPRP_GIS_DATA")):
        raise SystemExit("Set MPRP_GIS_DATA to the folder of public data; see docs/benchmarks.md.")
    return Path(folder)


def instances(group: str) -> list[Instance]:
    """List a set. Every other instance of it is held back from tuning."""
    folder = data_folder() / ("cases" if group == "medium" else "benchmarks") / group
    table = folder / ("reference.csv" if group == "medium" else "best_known.csv")
    found = []
    for i, row in enumerate(csv.DictReader(table.read_text().splitlines())):
        name, path = row["instance"], folder / f"{row['instance']}.vrp"
        if group == "medium":
            name += f" {row['variant']}"
            read = partial(read_instance, path, variant=row["variant"])
        elif group == "waste":
            read = partial(read_waste_day, path.with_suffix(".txt"))
        else:
            read = partial(_READERS[group], path)
        # The three variants of a medium case, and both cases of a time-window class, alternate so
        # that each part holds every kind.
        tuned = (i + i // 2 if group == "time-windows" else i) % 2 == 0 or name in _STUDIED
        best = float(row.get("best_known") or row["reference"])
        found.append(Instance(group, name, read, best, tuned))
    return found


def read_waste_day(path: Path) -> Problem:
    """Read one of Kim, Kim and Sahoo's days, in miles and minutes."""
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    capacity, daily_load, daily_stops, lunch_seconds, mph = (float(row[0]) for row in lines[:5])
    _, x, y, opens, closes, service_seconds, load, kind = np.array(lines[6:], float).T
    opens, closes = (hhmm // 100 * 60 + hhmm % 100 for hhmm in (opens, closes))
    depot = int(np.argmin(kind))
    truck = Vehicle(
        capacity=capacity,
        start=depot,
        end=depot,
        shift=(opens[depot], closes[depot]),
        rest=Break(duration=lunch_seconds / 60, earliest=11 * 60, latest=12 * 60),
        max_stops=daily_stops,
        max_load=daily_load,
    )
    return Problem(
        coordinates=np.column_stack([x, y]) / FEET_PER_MILE,
        distances=(abs(x[:, None] - x) + abs(y[:, None] - y)) / FEET_PER_MILE,
        speed=mph / 60,
        vehicles=[truck] * 40,
        tips=np.flatnonzero(kind == 2).tolist(),
        quantity=load,
        price=0,
        opens=opens,
        closes=closes,
        service=service_seconds / 60,
        required=True,
    )


def generated_city(sites: int, seed: int = 0) -> Problem:
    """Scatter required baskets, 30 to a square kilometre, with a depot in their middle."""
    rng = np.random.default_rng(seed)
    side = np.sqrt(sites / 30)
    points = np.vstack([[side / 2, side / 2], rng.uniform(0, side, (sites, 2))])
    trucks = [Vehicle(capacity=2500)] * (sites // 137 + 1)
    return Problem(coordinates=points, vehicles=trucks, quantity=15, required=True)


def new_york(borough: str = "") -> Problem:
    """Read New York's baskets, or those whose id starts with a borough's digit, all required."""
    import pandas as pd

    from mprp_gis.travel import connect

    table = pd.read_csv(data_folder() / NEW_YORK, dtype={"basketId": str})
    table = table[table["basketId"].str.startswith(borough)]
    travel = connect(np.vstack([NEW_YORK_DEPOT, table[["lng", "lat"]]]), anchors=1, speed_kmh=None)
    trucks = [Vehicle(capacity=2500)] * 180
    return Problem(**travel.problem_arguments(), vehicles=trucks, quantity=15, required=True)
