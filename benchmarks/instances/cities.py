"""Real cities' files, and the assumed fleets that the suites plan them with."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.instances.data import data_folder
from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle

AMSTERDAM_DAY = "amsterdam/rest-2021-12-28.csv"
AMSTERDAM_WEEK = "amsterdam/week.csv"
CAMBRIDGE_BARRELS = "cambridge-ma/DPW_LitterBarrels.geojson"
CAMBRIDGE_STREETS = "cambridge-ma/TRANS_Centerlines.geojson"
CAMBRIDGE_DEPOT = "-71.09758,42.37175"
MANHATTAN_STREETS = "new-york/manhattan_network.graphml"
NEW_YORK = "new-york/inventory_clean.csv"
NEW_YORK_DEPOT = (-73.95, 40.73)


def city_file(name: str) -> Path:
    """Return the path of one of the files above."""
    return data_folder() / "cities" / name


def baskets(borough: str = "") -> pd.DataFrame:
    """Return New York's baskets, or those whose id starts with a borough's digit."""
    table = pd.read_csv(city_file(NEW_YORK), dtype={"basketId": str})
    return table[table["basketId"].str.startswith(borough)]


def new_york(borough: str = "") -> Problem:
    """Return baskets as a problem on straight lines, all required."""
    from mprp_gis.travel import connect

    lonlat = np.vstack([NEW_YORK_DEPOT, baskets(borough)[["lng", "lat"]]])
    travel = connect(lonlat, anchors=1, speed_kmh=None)
    trucks = [Vehicle(capacity=2500)] * 180
    return Problem(**travel.problem_arguments(), vehicles=trucks, quantity=15, required=True)


def barrels_flags(side: str) -> list[str | Path]:
    """Return the command line for Cambridge's street barrels."""
    return [
        city_file(CAMBRIDGE_BARRELS),
        f"--where LOCATION=STREET --where OWNER=TRASH --depot {CAMBRIDGE_DEPOT} --quantity 10",
        f"--vehicles 4 --capacity 1000 --required all --side {side} --oneway Direction --roads",
        city_file(CAMBRIDGE_STREETS),
    ]


def barrels_problem(side: str) -> Problem:
    """Return the directed stops that `barrels_flags` plans, without the shift, which none fills."""
    from mprp_gis.instance.reading import InstanceReader
    from mprp_gis.planner.pipeline import prepare
    from mprp_gis.scenario.loading import load

    options = {"where": ["LOCATION=STREET", "OWNER=TRASH"], "depot": CAMBRIDGE_DEPOT, "side": side}
    options |= {"roads": city_file(CAMBRIDGE_STREETS), "oneway": "Direction"}
    options |= {"quantity": 10, "vehicles": 4, "capacity": 1000}
    stops = prepare(load(city_file(CAMBRIDGE_BARRELS), options), InstanceReader()).instance.problem
    return Problem(
        coordinates=stops.coordinates,
        distances=stops.distances,
        alternatives=stops.alternatives,
        vehicles=[Vehicle(capacity=1000)] * 4,
        quantity=10,
        required=True,
    )
