"""Time and memory of reading 250,000 sites: python -m benchmarks.reading [ROWS]."""

import sys
import tempfile
import time
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from benchmarks.runs import in_fresh_process, peak_gb
from mprp_gis.layers import read_sites


def write_samples(folder: Path, rows: int) -> list[Path]:
    """Save one generated layer of eight columns in several formats."""
    rng = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "id": [f"B{row:07}" for row in range(rows)],
            "street": [f"Straße {number}" for number in rng.integers(5000, size=rows)],
            "type": rng.choice(["glass", "paper", "rest"], rows),
            "kg": rng.integers(1, 5000, rows) / 10,
            "opens": rng.choice(["06:00", "07:30", ""], rows),
            "closes": rng.choice(["12:00", "16:00"], rows),
            "lon": rng.normal(13.4, 0.1, rows).round(6),
            "lat": rng.normal(52.5, 0.06, rows).round(6),
        }
    )
    table.loc[0, "lon"] = -13.4
    table.to_csv(folder / "plain.csv", index=False)
    table.to_csv(folder / "german.csv", index=False, sep=";", decimal=",", encoding="cp1252")
    points = gpd.points_from_xy(table.pop("lon"), table.pop("lat"), crs=4326)
    names = ["bins.geojson", "bins.gpkg", "bins.shp"]
    for name in names:
        gpd.GeoDataFrame(table, geometry=points).to_file(folder / name)
    return [folder / name for name in ["plain.csv", "german.csv", *names]]


def measure(path: Path) -> None:
    """Print the CPU time of reading one file, and this process's peak memory."""
    began = time.process_time()
    sites = read_sites(
        path, horizon=(360, 840), id="id", quantity="kg", opens="opens", closes="closes"
    )
    seconds = time.process_time() - began
    print(f"| {path.name} | {len(sites.table):,} | {seconds:.1f} s | {1000 * peak_gb():.0f} MB |")


def main(rows: int = 250_000) -> None:
    """Read each format in a process of its own, so that each has its own peak."""
    with tempfile.TemporaryDirectory() as scratch:
        for sample in write_samples(Path(scratch), rows):
            in_fresh_process(measure, sample)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
