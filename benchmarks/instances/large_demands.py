"""Seeded problems of split delivery in which a site fills much of a truck."""

import csv
from functools import partial
from pathlib import Path

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle

BEST = Path(__file__).with_suffix(".csv")
_CAPACITY = 200
# The sites, their layout, and the least and most of a truck that each fills, in per cent.
_KINDS = [
    (75, "even", 10, 90),
    (75, "clustered", 30, 70),
    (100, "even", 10, 50),
    (100, "clustered", 10, 90),
    (120, "even", 70, 90),
    (120, "clustered", 10, 30),
    (150, "even", 30, 70),
    (150, "even", 10, 90),
]


def large_demands(sites: int, layout: str, least: int, most: int) -> Problem:
    """Return a problem with the depot in its middle, and rounded distances."""
    dice = np.random.default_rng([sites, least, most])
    points = dice.uniform(-40, 40, (sites, 2))
    if layout == "clustered":
        points = dice.normal(points[dice.integers(8, size=sites)], 4)
    quantity = np.append(0, np.rint(dice.uniform(least, most, sites) * _CAPACITY / 100))
    return Problem(
        coordinates=np.vstack([[0, 0], np.rint(points)]),
        rounding="round",
        vehicles=[Vehicle(capacity=_CAPACITY)] * sites,
        quantity=quantity,
        price=0,
        required=True,
        split=True,
    )


READERS = {"{}-{}-{}-{}".format(*kind): partial(large_demands, *kind) for kind in _KINDS}


def record(found: dict[str, float], seconds: float) -> None:
    """Lower the best values, and note how long the run was that found each."""
    rows = list(csv.DictReader(BEST.read_text().splitlines()))
    for row in rows:
        if found.get(row["instance"], np.inf) < float(row["best_known"]):
            row.update(best_known=f"{found[row['instance']]:.0f}", seconds=f"{seconds:g}")
    BEST.write_text("".join(f"{','.join(line)}\n" for line in [rows[0], *map(dict.values, rows)]))
