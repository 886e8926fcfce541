"""A sheet per round, for paper or a phone: `steps` orders its lines, and `sketch` draws its map."""

import re
from collections.abc import Iterable
from pathlib import Path
from statistics import mode

from mprp_gis.exports.itinerary import Itinerary, is_door_to_door, itineraries, side_of
from mprp_gis.exports.sheets.directions import distance, instruction
from mprp_gis.exports.sheets.sketch import Sketcher
from mprp_gis.exports.sheets.steps import steps_of
from mprp_gis.exports.templating import amount, render
from mprp_gis.rounds import Rounds

_GUID = re.compile(r"\{?([0-9a-f]{8})(-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?", re.IGNORECASE)


def write(rounds: Rounds, folder: Path) -> None:
    """Write sheets.html, in which each round starts a new page."""
    tours, sketcher = itineraries(rounds), Sketcher(rounds)
    page = render(
        "sheets.html",
        rounds=rounds,
        sheets=[(tour, sketcher.sketch(tour), steps_of(tour)) for tour in tours],
        door_to_door=is_door_to_door(rounds),
        usual_hours=_usual_hours(tours),
        usual_side=_usual_side(tours),
        has_labels="label" in rounds.summary["settings"],
        short_id=_short_id,
        width_of=_width_of,
        css_text=_css_text,
        instruction=instruction,
        distance=distance,
    )
    (folder / "sheets.html").write_text(page, encoding="utf-8")


def _usual_hours(tours: list[Itinerary]) -> list[tuple[float, float]]:
    """Return the window of a site that is always open, which is the shift and not worth a word."""
    windows = [window for tour in tours for call in tour.calls for window in call.windows]
    start = min((tour.calls[0].time for tour in tours), default=0.0)
    end = max((tour.calls[-1].time for tour in tours), default=0.0)
    return [(opens, closes) for opens, closes in set(windows) if opens <= start and end <= closes]


def _usual_side(tours: list[Itinerary]) -> str:
    sides = [side_of(tour.served_on(leg)) for tour in tours for leg in tour.legs if leg.collecting]
    return mode(sides or [""])


def _short_id(site_id: str) -> str:
    """Nobody reads a GUID. Its first eight digits are enough to search the map for it."""
    guid = _GUID.fullmatch(site_id)
    return guid[1] if guid else site_id


def _width_of(numbers: Iterable[float]) -> int:
    """Return the signs that a column needs. Each line is a grid of its own, and cannot tell."""
    return max(len(amount(number)) for number in numbers)


def _css_text(words: str) -> str:
    """Escape users' text for a string in a style sheet."""
    return "".join(sign if sign.isalnum() else f"\\{ord(sign):06x}" for sign in words)
