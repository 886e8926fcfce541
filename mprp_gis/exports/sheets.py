"""A printable sheet per driver."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from mprp_gis.exports.itinerary import Itinerary, itineraries
from mprp_gis.exports.templating import render
from mprp_gis.rounds import Rounds

_SKETCH_SIZE = np.array([700.0, 260.0])
_SKETCH_MARGIN = 16.0


class Sketch(NamedTuple):
    """A round's line and its calls, in the units of a picture of `size`."""

    size: list[float]
    line: list[list[float]]
    calls: list[list[float]]


def write(rounds: Rounds, folder: Path) -> None:
    """Write sheets.html, in which each vehicle starts a new page."""
    sheets = [(day, _sketch(day)) for day in itineraries(rounds)]
    page = render("sheets.html", title=rounds.title, sheets=sheets)
    (folder / "sheets.html").write_text(page, encoding="utf-8")


def _sketch(day: Itinerary) -> Sketch:
    lonlat = np.vstack([day.line, [(call.lon, call.lat) for call in day.calls]])
    east, north = ((lonlat - lonlat[0] + 180) % 360 - 180).T
    points = np.column_stack([east * np.cos(np.radians(lonlat[0, 1])), -north])
    low, high = points.min(axis=0), points.max(axis=0)
    scale = ((_SKETCH_SIZE - 2 * _SKETCH_MARGIN) / np.maximum(high - low, 1e-6)).min()
    fitted = ((points - (low + high) / 2) * scale + _SKETCH_SIZE / 2).round(1).tolist()
    return Sketch(_SKETCH_SIZE.tolist(), fitted[: len(day.line)], fitted[len(day.line) :])
