"""Follow the drawn lines of a door-to-door plan along every kerb."""

from pathlib import Path
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import shapely

from benchmarks.judges.driving import TOLERANCE_M, on_pieces, steps

_STRAIGHT_BACK = -0.9999  # as a cosine


class Kerbs(NamedTuple):
    """The kerbs that a plan passes in full, and its U-turns where one of them led on."""

    passed_km: float
    needless_u_turns: int


def judge_kerbs(folder: Path, kerbs: gpd.GeoSeries) -> Kerbs:
    """Check routes against lines that are drawn in the direction in which they may be driven."""
    routes = gpd.read_file(folder / "routes.geojson")
    crs = routes.estimate_utm_crs()
    driven, pieces = steps(routes.geometry.to_crs(crs)), steps(kerbs.to_crs(crs))
    _, piece, stretch = on_pieces(driven, pieces)
    reached = np.zeros(len(pieces))
    for i in np.argsort(stretch[:, 0]):
        if stretch[i, 0] <= reached[piece[i]] + TOLERANCE_M:
            reached[piece[i]] = max(reached[piece[i]], stretch[i, 1])
    passed = pieces[reached >= _metres(pieces) - TOLERANCE_M]
    return Kerbs(_metres(passed).sum() / 1000, _needless_u_turns(driven, passed))


def _needless_u_turns(driven: np.ndarray, pieces: np.ndarray) -> int:
    driven = driven[_metres(driven) > TOLERANCE_M]
    turns_back = (_heading(driven[:-1]) * _heading(driven[1:])).sum(axis=1) < _STRAIGHT_BACK
    before = driven[:-1][turns_back]
    spots = shapely.points(before[:, 1])
    turn, piece = shapely.STRtree(shapely.linestrings(pieces)).query(spots, "dwithin", TOLERANCE_M)
    leads_on = ~shapely.dwithin(spots[turn], shapely.points(pieces[piece, 1]), TOLERANCE_M)
    leads_on &= (_heading(before[turn]) * _heading(pieces[piece])).sum(axis=1) > _STRAIGHT_BACK
    return len(set(turn[leads_on]))


def _metres(pieces: np.ndarray) -> np.ndarray:
    return np.hypot(*(pieces[:, 1] - pieces[:, 0]).T)


def _heading(pieces: np.ndarray) -> np.ndarray:
    return (pieces[:, 1] - pieces[:, 0]) / np.maximum(_metres(pieces), 1e-9)[:, None]
