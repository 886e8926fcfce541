"""The size of New York's map, and the time it takes to open."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import mprp_gis
from benchmarks.harness.markdown import print_table, verdict
from benchmarks.harness.options import Options
from benchmarks.instances.cities import NEW_YORK, city_file

# The page draws itself while it loads, so the second frame after that shows all of it.
SECONDS_UNTIL_SHOWN = """() => new Promise((done) =>
  requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now() / 1000))))"""


def _seconds_to_open(path: Path, trucks: int) -> list[float]:
    """Open the page five times, each with nothing cached and every request blocked."""
    from tests.exports.browser import chromium, opened

    seconds = []
    with chromium() as browser:
        if browser is None:
            sys.exit("This benchmark needs Chromium.")
        for _ in range(5):
            with opened(browser, path, width=1440, height=900) as page:
                seconds.append(page.evaluate(SECONDS_UNTIL_SHOWN))
                if page.errors or page.locator("button.truck").count() != trucks:
                    sys.exit(f"The page is broken: {page.errors}")
    return seconds


def map_size(options: Options) -> bool:
    """The map of all New York's baskets: its size, and the time it takes to open."""
    plan = mprp_gis.plan(
        city_file(NEW_YORK),
        depot=(-73.94, 40.73),
        quantity=15,
        required="all",
        vehicles=180,
        capacity=2500,
        time_limit=options.limit(10),
    )
    with tempfile.TemporaryDirectory() as folder:
        begun = time.process_time()
        plan.save(folder)
        saving, path = time.process_time() - begun, Path(folder, "map.html")
        megabytes = path.stat().st_size / 1e6
        seconds = statistics.median(_seconds_to_open(path, len(plan.routes)))
    header = ["CPU s to save the plan", "MB of map.html", "seconds to open, the median of five"]
    print_table("The map", header, [[f"{value:.1f}" for value in (saving, megabytes, seconds)]])
    return verdict({"at most 10 MB": megabytes <= 10, "open in 3 s": seconds <= 3})
