"""A GPX file per vehicle, for its navigation device."""

import re
import unicodedata
from pathlib import Path

from mprp_gis.exports.gis.fields import unique_names
from mprp_gis.exports.itinerary import itineraries
from mprp_gis.exports.templating import render
from mprp_gis.rounds import Rounds


def write(rounds: Rounds, folder: Path) -> None:
    """Write each vehicle's stops as waypoints and as a route, and its line as a track, in gpx/."""
    (folder / "gpx").mkdir()
    days = itineraries(rounds)
    stems = unique_names((_stem(day.row["vehicle"]) for day in days), max_bytes=100)
    for day, stem in zip(days, stems, strict=True):
        (folder / "gpx" / f"{stem}.gpx").write_text(render("round.gpx", day=day), encoding="utf-8")


def _stem(vehicle: str) -> str:
    """Keep only letters and digits of a name. The prefix averts Windows's reserved names."""
    return "-".join(["truck", *re.findall(r"\w+", unicodedata.normalize("NFKC", vehicle))])
