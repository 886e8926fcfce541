"""A printable sheet per driver."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from mprp_gis.exports.itinerary import Call, Itinerary, itineraries
from mprp_gis.exports.templating import render
from mprp_gis.exports.values import positions
from mprp_gis.rounds import Rounds
from mprp_gis.support.earth import KM_PER_DEGREE, beside

# In a sketch's own units, which are about pixels.
_SIZE = np.array([700, 320])
_MARGIN = 16
_LABEL_GAP = 18


class Sketch(NamedTuple):
    """A round as a picture. `scale` and `shift` take metres, as the streets are in, to it."""

    scale: float
    shift: list[float]
    line: list[list[float]]
    dots: list[list[float]]
    labels: list[tuple[Call, float, float]]


def write(rounds: Rounds, folder: Path) -> None:
    """Write sheets.html, in which each vehicle starts a new page."""
    origin = positions(rounds.places)[0]
    streets = [] if rounds.streets is None else shapely.get_parts(rounds.streets.geometry.array)
    page = render(
        "sheets.html",
        title=rounds.title,
        credit=rounds.streets_credit,
        size=_SIZE.tolist(),
        streets=[_metres(shapely.get_coordinates(s), origin).astype(int).tolist() for s in streets],
        sheets=[(day, _sketch(day, origin)) for day in itineraries(rounds)],
    )
    (folder / "sheets.html").write_text(page, encoding="utf-8")


def _metres(lonlat: np.ndarray, origin: np.ndarray) -> np.ndarray:
    """Return how far east and south of the origin points are, nearly enough for a sketch."""
    east, north = 1000 * KM_PER_DEGREE * (beside(lonlat, origin[0]) - origin).T
    return np.column_stack([east * np.cos(np.radians(origin[1])), -north])


def _sketch(day: Itinerary, origin: np.ndarray) -> Sketch:
    points = _metres(np.vstack([day.line, [(call.lon, call.lat) for call in day.calls]]), origin)
    low, high = points.min(axis=0), points.max(axis=0)
    scale = float(((_SIZE - 2 * _MARGIN) / np.maximum(high - low, 100)).min())
    shift = _SIZE / 2 - scale * (low + high) / 2
    line, dots = np.split((points * scale + shift).round(1), [len(day.line)])
    return Sketch(scale, shift.tolist(), line.tolist(), dots.tolist(), _labels(day.calls, dots))


def _labels(calls: list[Call], dots: np.ndarray) -> list[tuple[Call, float, float]]:
    """Choose the calls whose labels hide no other. Depots and tips come first."""
    chosen: list[int] = []
    for i in sorted(range(len(calls)), key=lambda i: calls[i].row["place"] is None):
        is_clear = (np.linalg.norm(dots[chosen] - dots[i], axis=1) >= _LABEL_GAP).all()
        if is_clear and calls[i].row["kind"] != "break":
            chosen.append(i)
    return [(calls[i], float(dots[i, 0]), float(dots[i, 1])) for i in chosen]
