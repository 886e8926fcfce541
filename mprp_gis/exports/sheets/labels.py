"""What a sketch could be labelled with, the most useful first."""

from collections.abc import Iterator
from itertools import islice, pairwise, product

import numpy as np

from mprp_gis.exports.itinerary import Itinerary
from mprp_gis.exports.sheets.lettering import LETTER_WIDTH, Label
from mprp_gis.exports.sheets.lines import simplified
from mprp_gis.exports.sheets.steps import Stretch, steps_of
from mprp_gis.model.arrays import FloatArray

_BESIDE_STREET = 9.0
_FIRST_NUMBERS, _MOST_NUMBERS, _MOST_NAME_TRIALS = 12, 150, 600


def labels_of(
    tour: Itinerary, points: FloatArray, streets: list[tuple[str, FloatArray]]
) -> list[Label]:
    """Offer places, a few numbers, the streets driven, more numbers, and other streets."""
    places = [
        Label(call.kind, call.kind.capitalize(), *points[call.seq])
        for call in tour.calls
        if call.kind in ("depot", "tip")
    ]
    numbers = _numbers(tour, points)
    driven = {call.street for call in tour.calls}
    driven |= {manoeuvre.street for leg in tour.legs for manoeuvre in leg.manoeuvres}
    own = _names([street for street in streets if street[0] in driven], is_driven=True)
    others = _names([street for street in streets if street[0] not in driven], is_driven=False)
    return [*places, *numbers[:: max(1, len(numbers) // _FIRST_NUMBERS)], *own, *numbers, *others]


def _numbers(tour: Itinerary, points: FloatArray) -> list[Label]:
    """Number the stops; door to door, those that begin a line of the sheet."""
    calls = [step.calls[0] for step in steps_of(tour) if isinstance(step, Stretch)]
    calls = calls or [call for call in tour.calls if call.kind == "site"]
    every = max(1, len(calls) // _MOST_NUMBERS)
    return [Label("number", str(call.seq), *points[call.seq]) for call in calls[::every]]


def _names(streets: list[tuple[str, FloatArray]], *, is_driven: bool) -> list[Label]:
    """Offer each name on the straight parts of its street, the longest first."""
    parts = [
        (float(np.linalg.norm(end - start)), name, start, end)
        for name, line in streets
        for start, end in pairwise(simplified(line, 2.5) if name else ())
    ]
    parts.sort(key=lambda part: -part[0])
    offers = (
        label
        for length, name, start, end in parts
        if length > 0.7 * LETTER_WIDTH * len(name)
        for label in _along(name, start, end, is_driven)
    )
    return list(islice(offers, _MOST_NAME_TRIALS))


def _along(name: str, start: FloatArray, end: FloatArray, is_driven: bool) -> Iterator[Label]:
    """A name stands on its street, or beside it where it would hide the round."""
    east, south = end - start if end[0] > start[0] else start - end
    aside = np.array([south, -east]) * _BESIDE_STREET / np.hypot(east, south)
    degrees = float(np.degrees(np.arctan2(south, east)))
    for share, side in product((0.5, 0.3, 0.7), (1, -1)) if is_driven else [(0.5, 0)]:
        x, y = start + share * (end - start) + side * aside
        yield Label("street", name, x, y, degrees, fine=not is_driven)
