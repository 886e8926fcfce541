"""The small map of a round: its line with arrows, its stops, and the streets with their names."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from mprp_gis.exports.itinerary import Itinerary, keeps_left
from mprp_gis.exports.plane import LocalPlane
from mprp_gis.exports.sheets.labels import labels_of
from mprp_gis.exports.sheets.lettering import PHONE_WIDTH, Label, lettered
from mprp_gis.exports.sheets.lines import arrows, beside, simplified, svg_path
from mprp_gis.exports.values import positions, texts
from mprp_gis.model.arrays import FloatArray
from mprp_gis.rounds import Rounds
from mprp_gis.rounds.rounds import Leg

# In a sketch's own units, of which three are about a millimetre on paper.
_WIDTH, _HEIGHTS, _MARGIN = 560, (200, 400), 18
_LANE = 1.3
_LEAST_SPAN_M = 200
_KERBS_APART_M = 4


class Sketch(NamedTuple):
    """A round as a picture. The lines are SVG paths, and a phone shows a `narrow` part."""

    size: list[float]
    narrow: float
    weight: float
    streets: str
    driving: str
    collecting: str
    arrows: list[list[float]]
    dots: list[list[float]]
    labels: list[Label]


@dataclass(frozen=True)
class _Frame:
    """The way from metres on the ground to a sketch."""

    size: FloatArray
    narrow: float
    middle: FloatArray
    scale: float

    def placed(self, metres: FloatArray) -> FloatArray:
        return np.asarray((metres - self.middle) * [self.scale, -self.scale] + self.size / 2)

    def ground(self) -> shapely.Polygon:
        reach = self.size / 2 / self.scale
        return shapely.box(*(self.middle - reach), *(self.middle + reach))


class Sketcher:
    """Draws the rounds of one plan."""

    def __init__(self, rounds: Rounds) -> None:
        self._plane = LocalPlane(*positions(rounds.places)[0])
        streets = None if rounds.streets is None else rounds.streets.explode()
        lines = np.empty(0, object) if streets is None else streets.geometry.to_numpy()
        self._streets = shapely.STRtree(shapely.transform(lines, self._plane.metres))
        has_names = streets is not None and "name" in streets
        self._names = (
            texts(streets["name"]) if streets is not None and has_names else [""] * len(lines)
        )
        self._lane = 0.0 if streets is None else -_LANE if keeps_left(rounds) else _LANE

    def sketch(self, tour: Itinerary) -> Sketch:
        """Draw the part of a round where its work is."""
        calls = self._plane.metres(np.array([(call.lon, call.lat) for call in tour.calls]))
        is_site = np.array([call.kind == "site" for call in tour.calls])
        served = [self._plane.metres(leg.line) for leg in tour.legs if leg.collecting]
        frame = _frame(np.vstack([calls[is_site], *served]), calls[~is_site])
        calls = frame.placed(calls)
        # Where every street is drawn twice, thinner lines keep small blocks open.
        weight = round(float(np.clip(frame.scale * _KERBS_APART_M, 0.5, 1)), 2) if served else 1.0
        lines: dict[bool, list[FloatArray]] = {True: [], False: []}
        for is_work, legs in groupby(tour.legs, lambda leg: _is_work(tour, leg, bool(served))):
            line = frame.placed(self._plane.metres(np.vstack([leg.line for leg in legs])))
            lines[is_work].append(beside(simplified(line), weight * self._lane))
        near = self._streets.query(frame.ground())
        streets = [
            (self._names[at], simplified(frame.placed(shapely.get_coordinates(line))))
            for at, line in zip(near, self._streets.geometries[near], strict=True)
        ]
        return Sketch(
            size=frame.size.tolist(),
            narrow=frame.narrow,
            weight=weight,
            streets=svg_path(line for _, line in streets),
            driving=svg_path(lines[False]),
            collecting=svg_path(lines[True]),
            arrows=arrows([*lines[True], *lines[False]]),
            dots=[] if served else calls[is_site].round(1).tolist(),
            labels=lettered(labels_of(tour, calls, streets), frame.size, frame.narrow),
        )


def _frame(work: FloatArray, halts: FloatArray) -> _Frame:
    """Frame the work, and each depot or tip that does not shrink it much."""
    frame = _around(work if len(work) else halts)
    least_scale = 0.85 * frame.scale
    for halt in np.unique(halts, axis=0):
        wider = _around(np.vstack([work, halt]))
        if len(work) and wider.scale >= least_scale:
            frame, work = wider, np.vstack([work, halt])
    return frame


def _around(points: FloatArray) -> _Frame:
    low, high = points.min(axis=0), points.max(axis=0)
    span = np.maximum(high - low, _LEAST_SPAN_M)
    scale = float(((np.array([_WIDTH, _HEIGHTS[1]]) - 2 * _MARGIN) / span).min())
    height = max(round(scale * span[1]) + 2 * _MARGIN, _HEIGHTS[0])
    narrow = max(round(scale * span[0]) + 2 * _MARGIN, PHONE_WIDTH)
    return _Frame(np.array([_WIDTH, height]), narrow, (low + high) / 2, scale)


def _is_work(tour: Itinerary, leg: Leg, door_to_door: bool) -> bool:
    if door_to_door:
        return leg.collecting
    return not {tour.calls[leg.origin].kind, tour.calls[leg.destination].kind} & {"depot", "tip"}
