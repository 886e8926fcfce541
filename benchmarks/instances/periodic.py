"""Taverna and Tilk's weeks: evenly spaced visits, tips, and a longest day."""

import json
from pathlib import Path

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle


def read_week(path: Path) -> Problem:
    """Read a week. Its cost is the minutes of driving, so those are its distances too."""
    week = json.loads(path.read_text())
    info, places = week["info"], [feature["properties"] for feature in week["features"]]
    kinds = [place["type"] for place in places]
    truck = Vehicle(
        capacity=info["maxCapacity"], start=kinds.index("depot"), shift=(0, info["maxDuration"])
    )
    return Problem(
        distances=week["duration"],
        vehicles=[truck] * info["numVehicles"],
        tips=[place for place, kind in enumerate(kinds) if kind == "intermediateFacility"],
        quantity=[place["demand"] for place in places],
        service=[place["service"] for place in places],
        price=0,
        required=True,
        days=info["planningHorizon"],
        visits=[int(place["frequency"]) for place in places],
    )
