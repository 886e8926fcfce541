"""Real collection days with tips, lunch and daily limits."""

from pathlib import Path

import numpy as np

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Break, Vehicle

FEET_PER_MILE = 5280


def read_waste_day(path: Path) -> Problem:
    """Read one of Kim, Kim and Sahoo's days, in miles and minutes."""
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    capacity, daily_load, daily_stops, lunch_seconds, mph = (float(row[0]) for row in lines[:5])
    _, x, y, opens, closes, service_seconds, load, kind = np.array(lines[6:], float).T
    opens, closes = (hhmm // 100 * 60 + hhmm % 100 for hhmm in (opens, closes))
    depot = int(np.argmin(kind))
    truck = Vehicle(
        capacity=capacity,
        start=depot,
        end=depot,
        shift=(opens[depot], closes[depot]),
        rest=Break(duration=lunch_seconds / 60, earliest=11 * 60, latest=12 * 60),
        max_stops=daily_stops,
        max_load=daily_load,
    )
    return Problem(
        coordinates=np.column_stack([x, y]) / FEET_PER_MILE,
        distances=(abs(x[:, None] - x) + abs(y[:, None] - y)) / FEET_PER_MILE,
        speed=mph / 60,
        vehicles=[truck] * 40,
        tips=np.flatnonzero(kind == 2).tolist(),
        quantity=load,
        price=0,
        opens=opens,
        closes=closes,
        service=service_seconds / 60,
        required=True,
    )
