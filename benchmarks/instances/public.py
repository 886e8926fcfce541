"""The benchmark sets, as Problems with the values to measure against."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.instances import large_demands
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
# Both halves of these sets had a say in some setting, so neither counts as held back.
_STUDIED = ("x", "belgian", "split", "medium")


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
    """List a set. Of most, every other instance is held back from tuning."""
    found = []
    for i, (name, read, best) in enumerate(_listed(group)):
        # Both cases of a time-window class alternate, so that each part holds every kind.
        tuned = (i + i // 2 if group == "time-windows" else i) % 2 == 0 or group in _STUDIED
        found.append(Instance(group, name, read, best, tuned))
    return found


def _listed(group: str) -> Iterator[tuple[str, Callable[[], Problem], float]]:
    """Yield the name, the reader and the best value of each instance."""
    if group == "large-demands":
        for row in _rows(large_demands.BEST):
            yield row["instance"], large_demands.READERS[row["instance"]], float(row["best_known"])
    elif group == "medium":
        folder = data_folder() / "cases" / group
        for row in _rows(folder / "reference.csv"):
            read = partial(read_instance, folder / f"{row['instance']}.vrp", variant=row["variant"])
            yield f"{row['instance']} {row['variant']}", read, float(row["reference"])
    elif group in ("x", "belgian"):
        yield from (
            case for case in _listed("routing") if case[0].startswith("X") == (group == "x")
        )
    else:
        folder = data_folder() / "benchmarks" / group
        for row in _rows(folder / "best_known.csv"):
            path = folder / f"{row['instance']}.{_SUFFIXES.get(group, 'vrp')}"
            yield row["instance"], partial(_READERS[group], path), float(row["best_known"])


def _rows(path: Path) -> Iterator[dict[str, str]]:
    return csv.DictReader(path.read_text().splitlines())
