"""A made-up town whose distances are round numbers: places are km east and north of its depot."""

from itertools import pairwise

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from click.testing import CliRunner
from pyproj import Proj

import mprp_gis
from mprp_gis.cli import main

DEPOT = (25.0, 60.0)
_KM = Proj(proj="aeqd", lon_0=DEPOT[0], lat_0=DEPOT[1], ellps="WGS84", units="km")

# A km takes a minute and costs 1, and a unit earns 1.
FLEET = {"depot": DEPOT, "vehicles": 1, "capacity": 100, "speed_kmh": 60, "shift": "08:00-16:00"}
QUICK = {"iterations": 300, "threads": 1}


def at(east, north=0):
    return _KM(east, north, inverse=True)


def street(*east, **fields):
    """Sites a, b, c, ... on the street that runs east from the depot."""
    fields = {"name": list("abcdefghij"[: len(east)]), "kg": 30, **fields}
    points = [None if km is None else shapely.Point(at(km)) for km in east]
    return gpd.GeoDataFrame(fields, geometry=points, crs=4326)


def lines(*paths, **fields):
    """Streets through points that are km east and north of the depot."""
    geometry = [shapely.LineString([at(*point) for point in path]) for path in paths]
    return gpd.GeoDataFrame(fields, geometry=geometry, crs=4326)


def points(*positions, **fields):
    """Sites a, b, c, ... at km east and north of the depot."""
    sites = street(*[0] * len(positions), **fields)
    return sites.set_geometry([shapely.Point(at(*position)) for position in positions], crs=4326)


def block():
    """Four streets round a square km, with the depot at its south-western corner."""
    corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    return lines(*pairwise(corners), name=["South", "East", "North", "West"])


def served(plan, *columns):
    """The sites of each round, such as {"1": "ab"}, or else some columns of each call at one."""
    stops = plan.stops.query("kind == 'site'")
    if columns:
        return [tuple(row) for row in stops[list(columns)].to_numpy().tolist()]
    return stops.groupby("vehicle")["site_id"].agg(lambda ids: "".join(sorted(ids))).to_dict()


def scattered(seed, count=25):
    """Sites within 10 km of the depot, with amounts, prices and windows."""
    random = np.random.default_rng(seed)
    opens = random.integers(8, 12, count)
    fields = {
        "name": [f"s{number}" for number in range(count)],
        "kg": random.uniform(1, 60, count),
        "eur": random.uniform(0.05, 1, count),
        "from": [f"{hour}:00" for hour in opens],
        "to": [f"{hour}:00" for hour in opens + random.integers(1, 5, count)],
    }
    points = shapely.points(*at(*random.uniform(-7, 7, (2, count))))
    return gpd.GeoDataFrame(fields, geometry=points, crs=4326)


def rounds(**by_vehicle):
    """A table of vehicle, seq and site_id, such as rounds(v1="abc")."""
    rows = [
        (vehicle.removeprefix("v"), seq, site)
        for vehicle, sites in by_vehicle.items()
        for seq, site in enumerate(sites, 1)
    ]
    return pd.DataFrame(rows, columns=["vehicle", "seq", "site_id"])


def options(**changes):
    return {"id": "name", "quantity": "kg", **FLEET, **changes}


def plan(sites, **changes):
    return mprp_gis.plan(sites, **options(**QUICK | changes))


def check(sites, given, **changes):
    return mprp_gis.check(sites, plan=given, **options(**changes))


def broken(checked):
    return [violation["rule"] for violation in checked.summary["violations"]]


def run(*words, **flags):
    """Run the command line. A keyword is a flag; True is a switch, and None leaves it out."""
    arguments = [str(word) for word in words]
    for name, value in flags.items():
        flag = "--" + name.removesuffix("_").replace("_", "-")
        text = ",".join(map(str, value)) if isinstance(value, tuple) else str(value)
        arguments += [] if value is None else [flag] if value is True else [flag, text]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def saved(sites, folder):
    sites.to_file(folder / "sites.geojson")
    return folder / "sites.geojson"
