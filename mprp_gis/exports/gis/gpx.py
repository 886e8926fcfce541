"""A GPX file per round, for the truck's navigation device."""

import re
import unicodedata
from pathlib import Path

from mprp_gis.exports.gis.fields import unique_names
from mprp_gis.exports.itinerary import Call, Itinerary, itineraries
from mprp_gis.exports.templating import render
from mprp_gis.rounds import Rounds


def write(rounds: Rounds, folder: Path) -> None:
    """Write each round's stops as waypoints and as a route, and its line as a track, in gpx/."""
    (folder / "gpx").mkdir()
    tours = itineraries(rounds)
    for tour, stem in zip(tours, unique_names(map(_stem, tours), max_bytes=100), strict=True):
        document = render("round.gpx", tour=tour, calls=_waypoints(tour), unit=rounds.unit)
        (folder / "gpx" / f"{stem}.gpx").write_text(document, encoding="utf-8")


def _stem(tour: Itinerary) -> str:
    """Keep only letters and digits of a name. The prefix averts Windows's reserved names."""
    words = re.findall(r"\w+", unicodedata.normalize("NFKC", tour.vehicle))
    return "-".join([f"day-{tour.day}-truck" if tour.day else "truck", *words])


def _waypoints(tour: Itinerary) -> list[Call]:
    """Let the first address of a stretch stand for all of them, as devices hold few points."""
    calls = {call.seq: call for call in tour.calls}
    for first, *others in filter(None, map(tour.served_on, tour.legs)):
        total = first.quantity + sum(calls.pop(call.seq).quantity for call in others)
        calls[first.seq] = first._replace(quantity=total)
    return list(calls.values())
