"""Time and memory of reading 250,000 sites."""

import tempfile
import time
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from benchmarks.harness.markdown import print_table
from benchmarks.harness.options import Options
from benchmarks.harness.processes import in_fresh_process, peak_gb
from mprp_gis.layers import read_sites


def _write_samples(folder: Path, rows: int) -> list[Path]:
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


def _measure(path: Path) -> list[str]:
    """Return the CPU time of reading one file, and this process's peak memory."""
    began = time.process_time()
    sites = read_sites(
        path, horizon=(360, 840), id="id", quantity="kg", opens="opens", closes="closes"
    )
    seconds = time.process_time() - began
    return [path.name, f"{len(sites.table):,}", f"{seconds:.1f}", f"{1000 * peak_gb():.0f}"]


def reading(options: Options) -> None:
    """Read 250,000 sites, or the `--first` so many, in each format."""
    with tempfile.TemporaryDirectory() as scratch:
        samples = _write_samples(Path(scratch), options.first or 250_000)
        rows = [in_fresh_process(_measure, sample) for sample in options.chosen(samples)]
    print_table("Reading", ["file", "sites", "CPU s", "peak MB"], rows)
