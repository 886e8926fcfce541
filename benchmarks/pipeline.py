"""Time what surrounds the search: help, and a plan's way to and from the solver.

Usage: python -m benchmarks.pipeline [SITES]

The generated sites lie on a grid, with a truck for each 125. The given rounds follow its rows and
leave every fifth site, so that reasons for skipping are worked out too.
"""

import resource
import subprocess
import sys
import time
from contextlib import contextmanager

import geopandas as gpd
import numpy as np

import mprp_gis
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.planner.pipeline import prepare
from mprp_gis.scenario.loading import load

SITES_A_TRUCK = 125


@contextmanager
def timed(step):
    """Print how long a block takes."""
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    print(f"{step:<40}{time.perf_counter() - wall:7.2f} s{time.process_time() - cpu:7.2f} s of CPU")


def main(count=250_000):
    """Time each step on so many sites."""
    for _ in range(3):
        with timed("plan --help"):
            command = [sys.executable, "-m", "mprp_gis", "plan", "--help"]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    number = np.arange(count)
    north, east = np.divmod(number, 4 * SITES_A_TRUCK)
    points = gpd.points_from_xy(25 + east * 0.001, 60 + north * 0.0005)
    sites = gpd.GeoDataFrame({"kg": 1 + number % 30}, geometry=points, crs=4326)
    rounds = sites.assign(vehicle=1 + number // SITES_A_TRUCK, seq=number, site_id=number + 1)
    rounds = rounds.loc[number % 5 > 0, ["vehicle", "seq", "site_id"]]
    options = {"depot": (25, 60), "quantity": "kg", "capacity": 2500}
    options["vehicles"] = int(rounds["vehicle"].max())

    with timed("read the sites and state the problem"):
        assert prepare(load(sites, options), InstanceReader()).instance.problem.size == count + 1
    with timed("the same, with rounds to start from"):
        job = prepare(load(sites, options | {"start_from": rounds}), InstanceReader())
    with timed("tables, totals and reasons"):
        plan = job.finish(job.baseline.solution)
    with timed("check, from reading to tables"):
        mprp_gis.check(sites, plan=plan.stops, **options)
    print(plan, f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB at most")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
