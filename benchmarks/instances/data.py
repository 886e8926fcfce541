"""Where the public files are."""

import os
from pathlib import Path


def data_folder() -> Path:
    """Return the folder of public data."""
    if not (folder := os.environ.get("MPRP_GIS_DATA")):
        raise SystemExit("Set MPRP_GIS_DATA to the folder of public data; see docs/benchmarks.md.")
    return Path(folder)
