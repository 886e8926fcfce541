"""Follow the drawn lines of a plan along the streets' own file."""

from pathlib import Path
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import Geod

# Coordinates are rounded when they are written, and ends of streets that nearly meet are joined.
TOLERANCE_M = 0.5


class Driving(NamedTuple):
    """Of a plan's steps, those that lie on no street, and those that go against a one-way street.

    `backwards` counts those that would if the plan were driven backwards, which tests the test.
    """

    steps: int
    off_street: int
    wrong_way: int
    backwards: int
    km_error_m: float

    @property
    def legal(self) -> bool:
        """Whether the routes keep to the streets, and are as long as they say."""
        return self.off_street == self.wrong_way == 0 < self.backwards and self.km_error_m < 10


def directed_centrelines(path: Path) -> gpd.GeoSeries:
    """Return Cambridge's streets, once in each direction in which they may be driven."""
    streets = gpd.read_file(path).explode()
    along, against = (streets.geometry[streets["Direction"] != code] for code in ("-1", "1"))
    return pd.concat([along, against.reverse()], ignore_index=True)


def judge_driving(folder: Path, streets: gpd.GeoSeries) -> Driving:
    """Check routes against lines that are drawn in the direction in which they may be driven."""
    routes = gpd.read_file(folder / "routes.geojson")
    drawn_km = routes.geometry.map(Geod(ellps="WGS84").geometry_length) / 1000
    error_m = round(1000 * float((drawn_km - routes["km"]).abs().max()), 2)
    crs = routes.estimate_utm_crs()
    driven, allowed = steps(routes.geometry.to_crs(crs)), steps(streets.to_crs(crs))
    off_street, wrong_way = _faults(driven, allowed)
    return Driving(
        len(driven), off_street, wrong_way, _faults(driven[:, ::-1], allowed)[1], error_m
    )


def steps(lines: gpd.GeoSeries) -> np.ndarray:
    """Return the start and the end of each straight piece of some lines."""
    xy, line = shapely.get_coordinates(shapely.get_parts(lines.to_numpy()), return_index=True)
    return np.stack([xy[:-1], xy[1:]], axis=1)[line[:-1] == line[1:]]


def on_pieces(driven: np.ndarray, allowed: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each step and piece that it lies on, and how far along that it starts and ends."""
    pieces = shapely.linestrings(allowed)
    starts, ends = shapely.points(driven[:, 0]), shapely.points(driven[:, 1])
    step, piece = shapely.STRtree(pieces).query(starts, "dwithin", TOLERANCE_M)
    on_it = shapely.dwithin(ends[step], pieces[piece], TOLERANCE_M)
    step, piece = step[on_it], piece[on_it]
    return step, piece, shapely.line_locate_point(pieces[piece], [starts[step], ends[step]]).T


def _faults(driven: np.ndarray, allowed: np.ndarray) -> tuple[int, int]:
    """Count the steps that lie on no allowed piece, and those that only run against some."""
    step, _, metres = on_pieces(driven, allowed)
    forwards = metres[:, 1] - metres[:, 0] > -TOLERANCE_M
    on_street, legal = len(set(step)), len(set(step[forwards]))
    return len(driven) - on_street, on_street - legal
