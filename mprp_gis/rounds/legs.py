"""What each round drives: from stop to stop, and along the kerbs that it serves."""

import pandas as pd

from mprp_gis.instance import Instance
from mprp_gis.rounds.rounds import Leg


def legs_of(instance: Instance, calls: pd.DataFrame, visits: pd.DataFrame) -> list[list[Leg]]:
    """Return the legs of each route, end to end."""
    seq = visits.groupby("call")["seq"]
    calls = calls.assign(first=seq.first(), last=seq.last())
    return [_legs(instance, its) for _, its in calls.groupby("route")]


def _legs(instance: Instance, calls: pd.DataFrame) -> list[Leg]:
    path, rows = calls["place"].tolist(), list(calls.itertuples())
    lines, manoeuvres = instance.travel.legs(path), instance.travel.manoeuvres(path)
    legs = []
    for before, call, line, turns in zip(rows, rows[1:], lines, manoeuvres, strict=False):
        leaves = before.time + before.minutes
        arrives = leaves + call.drive_minutes
        legs.append(
            Leg(before.last, call.first, line, call.drive_km, leaves, arrives, False, turns)
        )
    return legs
