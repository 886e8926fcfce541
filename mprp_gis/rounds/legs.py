"""What each round drives: from stop to stop, and along the kerbs that it serves."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from mprp_gis.instance import Instance
from mprp_gis.model.arrays import FloatArray
from mprp_gis.rounds.rounds import Leg
from mprp_gis.travel import Travel


def legs_of(instance: Instance, calls: pd.DataFrame, visits: pd.DataFrame) -> list[list[Leg]]:
    """Return the legs of each route, end to end."""
    seq = visits.groupby("call")["seq"]
    calls = calls.assign(first=seq.first(), last=seq.last())
    return [_joined(_legs(instance, its)) for _, its in calls.groupby("route")]


def _legs(instance: Instance, calls: pd.DataFrame) -> Iterator[Leg]:
    travel, rows = instance.travel, list(calls.itertuples())
    path = calls.loc[calls["kind"] != "break", "place"].tolist()
    drives = [*zip(travel.legs(path), travel.manoeuvres(path), strict=True)][::-1]
    stretches = iter(_stretches(travel, calls.loc[calls["kind"] == "site", "place"].tolist()))
    for before, call in pairwise(rows):
        # The truck takes its break where the next drive begins.
        line, turns = (drives[-1][0][[0, 0]], ()) if call.kind == "break" else drives.pop()
        leaves = before.time + before.minutes
        times = leaves, leaves + call.drive_minutes
        yield Leg(before.last, call.first, line, call.drive_km, *times, manoeuvres=turns)
        if call.kind == "site" and (stretch := next(stretches, None)) is not None:
            times = call.time, call.time + call.minutes
            yield Leg(call.first, call.last, stretch, call.length_km, *times, True)


def _stretches(travel: Travel, places: list[int]) -> list[FloatArray]:
    # Only kerbs have stretches. Their class is not named, since it takes long to import.
    return travel.stretch(places) if hasattr(travel, "stretch") else []


def _joined(legs: Iterator[Leg]) -> list[Leg]:
    """Make one leg of all those within one stop: a line that is collected over several blocks."""
    joined: list[Leg] = []
    for leg in legs:
        if joined and joined[-1].origin == leg.destination:
            last = joined.pop()
            line = np.vstack([last.line, leg.line[1:]])
            leg = last._replace(line=line, km=last.km + leg.km, arrives=leg.arrives)
        joined.append(leg)
    return joined
