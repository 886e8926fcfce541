"""Distances, times and paths between points on the ground: on straight lines or on streets."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.travel.base import DEFAULT_MAX_SNAP_M, DEFAULT_SPEED_KMH, Travel
from mprp_gis.travel.straight import on_straight_lines

__all__ = ["DEFAULT_MAX_SNAP_M", "DEFAULT_SPEED_KMH", "Travel", "connect", "is_line_layer"]


def is_line_layer(path: str | Path) -> bool:
    """Say whether `roads` names a GIS layer."""
    return not str(path).lower().endswith(("osm", ".pbf", ".graphml", ".gz", ".bz2"))


def connect(
    lonlat: ArrayLike,
    *,
    anchors: int,
    speed_kmh: float | None,
    roads: Any = None,
    oneway: str | None = None,
    max_snap_m: float = DEFAULT_MAX_SNAP_M,
    truck_weight_t: float | None = None,
    truck_height_m: float | None = None,
) -> Travel:
    """Work out travel between points, of which the first `anchors` are depots and tips."""
    return on_straight_lines(np.array(lonlat, np.float64), speed_kmh or DEFAULT_SPEED_KMH)
