"""Time what surrounds the search: help, and a plan's way to and from the solver.

The generated sites lie on a grid, with a truck for each 125. The given rounds follow its rows and
leave every fifth site, so that reasons for skipping are worked out too.
"""

import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import geopandas as gpd
import numpy as np

import mprp_gis
from benchmarks.harness.markdown import print_table
from benchmarks.harness.options import Options
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.planner.pipeline import prepare
from mprp_gis.scenario.loading import load

SITES_A_TRUCK = 125


def pipeline(options: Options) -> None:
    """Time each step around the search on 250,000 sites, or the `--first` so many."""
    count, rows = options.first or 250_000, []

    @contextmanager
    def timed(step: str) -> Iterator[None]:
        wall, cpu = time.perf_counter(), time.process_time()
        yield
        rows.append([step, f"{time.perf_counter() - wall:.2f}", f"{time.process_time() - cpu:.2f}"])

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
    given = {"depot": (25, 60), "quantity": "kg", "capacity": 2500}
    given["vehicles"] = int(rounds["vehicle"].max())

    with timed("read the sites and state the problem"):
        assert prepare(load(sites, given), InstanceReader()).instance.problem.size == count + 1
    with timed("the same, with rounds to start from"):
        job = prepare(load(sites, given | {"start_from": rounds}), InstanceReader())
    with timed("tables, totals and reasons"):
        plan = job.finish(job.baseline.solution)
    with timed("check, from reading to tables"):
        mprp_gis.check(sites, plan=plan.stops, **given)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    print_table(f"{count:,} sites, in {peak:.2f} GB", ["step", "seconds", "CPU s"], rows)
