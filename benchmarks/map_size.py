"""Size of New York's map, and the time it takes to open: python -m benchmarks.map_size.

The targets are 10 MB and 3 s. MPRP_GIS_DATA names the folder of public data.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import mprp_gis
from benchmarks.instances import NEW_YORK, data_folder
from tests.exports.browser import chromium, opened

TARGET_MB, TARGET_SECONDS = 10, 3
# The page draws itself while it loads, so the second frame after that shows all of it.
SECONDS_UNTIL_SHOWN = """() => new Promise((done) =>
  requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now() / 1000))))"""


def seconds_to_open(path: Path, trucks: int) -> list[float]:
    """Open the page five times, each with nothing cached and every request blocked."""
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


def main() -> int:
    """Plan the baskets, measure the map, and return 1 if it misses a target."""
    plan = mprp_gis.plan(
        data_folder() / NEW_YORK,
        depot=(-73.94, 40.73),
        quantity=15,
        required="all",
        vehicles=180,
        capacity=2500,
        time_limit=10,
    )
    with tempfile.TemporaryDirectory() as folder:
        begun = time.process_time()
        plan.save(folder)
        print(f"{plan}: the five files took {time.process_time() - begun:.1f} s of CPU")
        path = Path(folder, "map.html")
        megabytes = path.stat().st_size / 1e6
        seconds = statistics.median(seconds_to_open(path, len(plan.routes)))
    print(f"map.html has {megabytes:.1f} MB (target {TARGET_MB})")
    print(f"It opens in {seconds:.1f} s, the median of five (target {TARGET_SECONDS})")
    return int(megabytes > TARGET_MB or seconds > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
