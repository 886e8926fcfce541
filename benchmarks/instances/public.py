"""The public benchmark sets, as Problems with the values to measure against."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from benchmarks.instances.arcs import read_streets
from benchmarks.instances.data import data_folder
from benchmarks.instances.periodic import read_week
from benchmarks.instances.waste import read_waste_day
from mprp_gis.model.problem import Problem
from mprp_gis.model.solution import Solution
from mprp_gis.model.vrplib import read_instance

_READERS = {
    "prize-collecting": partial(read_instance, rounding="dimacs"),
    "time-windows": partial(read_instance, rounding="dimacs", required=True),
    "split": partial(read_instance, variant="mprp-m", rounding="round", required=True),
    "routing": partial(read_instance, rounding="round", required=True),
    "mixed-fleet": partial(read_instance, required=True),
    "waste": read_waste_day,
    "arcs": read_streets,
    "periodic": read_week,
}
_SUFFIXES = {"waste": "txt", "arcs": "dat", "periodic": "geojson"}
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
        if self.group == "mixed-fleet":
            return solution.cost / 100
        return solution.profit if self.group == "medium" else solution.distance

    def gap(self, value: float) -> float:
        """Return by how many per cent a value is worse than the best known."""
        return 100 * (value / self.best - 1) * (-1 if self.group == "medium" else 1)


def instances(group: str) -> list[Instance]:
    """List a set. Every other instance of it is held back from tuning."""
    folder = data_folder() / ("cases" if group == "medium" else "benchmarks") / group
    table = folder / ("reference.csv" if group == "medium" else "best_known.csv")
    found = []
    for i, row in enumerate(csv.DictReader(table.read_text().splitlines())):
        name = row["instance"]
        path = folder / f"{name}.{_SUFFIXES.get(group, 'vrp')}"
        if group == "medium":
            name += f" {row['variant']}"
            read = partial(read_instance, path, variant=row["variant"])
        else:
            read = partial(_READERS[group], path)
        # The three variants of a medium case, and both cases of a time-window class, alternate so
        # that each part holds every kind.
        tuned = (i + i // 2 if group == "time-windows" else i) % 2 == 0 or name in _STUDIED
        best = float(row.get("best_known") or row["reference"])
        found.append(Instance(group, name, read, best, tuned))
    return found
