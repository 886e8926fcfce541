"""Plan Cambridge and Manhattan on their streets, and check the routes against the streets' files.

Usage: MPRP_GIS_DATA=FOLDER python -m benchmarks.roads [cambridge] [manhattan]
The check uses nothing of the package. The exit status is 1 if a target is missed.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import geopandas as gpd
import numpy as np
import osmnx
import pandas as pd
import shapely
from pyproj import Geod

from benchmarks.instances import NEW_YORK, data_folder

# Coordinates are rounded when they are written, so a very short step has no reliable direction.
TOLERANCE_M = 0.3


def cambridge(folder: Path) -> bool:
    """Serve all 372 street barrels in at most 51.3 km."""
    city = data_folder() / "cities/cambridge-ma"
    streets_file = city / "TRANS_Centerlines.geojson"
    options = (
        "--where LOCATION=STREET --where OWNER=TRASH --depot -71.09758,42.37175 --quantity 10 "
        "--vehicles 4 --capacity 1000 --oneway Direction"
    )
    summary = plan(city / "DPW_LitterBarrels.geojson", streets_file, options, folder)
    streets = gpd.read_file(streets_file)
    along, against = (streets.geometry[streets["Direction"] != code] for code in ("-1", "1"))
    legal = routes_are_legal(folder, pd.concat([along, against.reverse()]))
    return legal and summary["sites_served"] == 372 and summary["distance_km"] <= 51.3


def manhattan(folder: Path) -> bool:
    """Serve all 9,637 baskets within 60 s and 2.5 GB."""
    streets_file = data_folder() / "cities/new-york/manhattan_network.graphml"
    baskets = pd.read_csv(data_folder() / NEW_YORK, dtype=str)
    baskets[baskets["basketId"].str.startswith("1")].to_csv(folder / "baskets.csv", index=False)
    options = "--depot -74.0048,40.7570 --quantity 15 --vehicles 70 --capacity 2500"
    summary = plan(folder / "baskets.csv", streets_file, options, folder)
    edges = osmnx.graph_to_gdfs(osmnx.load_graphml(streets_file), nodes=False)
    legal = routes_are_legal(folder, edges.geometry)
    in_budget = summary["seconds"] <= 60 and summary["gigabytes"] <= 2.5
    return legal and in_budget and summary["sites_served"] == 9637


def plan(sites: Path, streets: Path, options: str, folder: Path) -> dict[str, float]:
    """Run the command as a user would, and return its summary with the time and memory it took."""
    command = [sys.executable, "-m", "mprp_gis", "plan", sites, "--roads", streets]
    command += options.split()
    command += ["--required", "all", "--time-limit", "20", "--quiet", "--out", folder / "plan"]
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - started
    gigabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    summary = json.loads((folder / "plan/plan.json").read_text(encoding="utf-8"))
    print(
        f"  {summary['sites_served']:,} served, {summary['sites_skipped']} skipped, "
        f"{summary['distance_km']:.2f} km; {seconds:.1f} s "
        f"({usage.ru_utime + usage.ru_stime:.1f} s of CPU), {gigabytes:.2f} GB"
    )
    return {**summary, "seconds": seconds, "gigabytes": gigabytes}


def routes_are_legal(folder: Path, streets: gpd.GeoSeries) -> bool:
    """Check routes against lines that are drawn in the direction in which they may be driven."""
    routes = gpd.read_file(folder / "plan/routes.geojson")
    drawn_km = routes.geometry.map(Geod(ellps="WGS84").geometry_length) / 1000
    error_m = 1000 * (drawn_km - routes["km"]).abs().max()
    crs = routes.estimate_utm_crs()
    driven, allowed = steps(routes.geometry.to_crs(crs)), steps(streets.to_crs(crs))
    off, wrong_way = faults(driven, allowed)
    backwards = faults(driven[:, ::-1], allowed)[1]
    print(
        f"  of {len(driven):,} steps, {off} leave a street and {wrong_way} go against one "
        f"({backwards:,} would, driven backwards); lines are within {error_m:.1f} m of their km"
    )
    return off == wrong_way == 0 < backwards and error_m < 10


def steps(lines: gpd.GeoSeries) -> np.ndarray:
    """Return the start and the end of each straight piece of some lines."""
    xy, line = shapely.get_coordinates(shapely.get_parts(lines.to_numpy()), return_index=True)
    return np.stack([xy[:-1], xy[1:]], axis=1)[line[:-1] == line[1:]]


def faults(driven: np.ndarray, allowed: np.ndarray) -> tuple[int, int]:
    """Count the steps that lie on no allowed piece, and those that only run against some."""
    pieces = shapely.linestrings(allowed)
    starts, ends = shapely.points(driven[:, 0]), shapely.points(driven[:, 1])
    step, piece = shapely.STRtree(pieces).query(starts, "dwithin", TOLERANCE_M)
    on_it = shapely.dwithin(ends[step], pieces[piece], TOLERANCE_M)
    step, piece = step[on_it], piece[on_it]
    progress = shapely.line_locate_point(pieces[piece], [ends[step], starts[step]])
    forwards = progress[0] - progress[1] > -TOLERANCE_M
    on_street, legal = len(set(step)), len(set(step[forwards]))
    return len(driven) - on_street, on_street - legal


if __name__ == "__main__":
    targets = {"cambridge": cambridge, "manhattan": manhattan}
    met = []
    for name in sys.argv[1:] or targets:
        print(f"{name}: {targets[name].__doc__}")
        with TemporaryDirectory() as scratch:
            met.append(targets[name](Path(scratch)))
        print("  met" if met[-1] else "  MISSED")
    sys.exit(not all(met))
