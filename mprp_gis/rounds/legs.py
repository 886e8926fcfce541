"""What each round drives: from stop to stop, and along the kerbs that it serves."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import pandas as pd

from mprp_gis.rounds.rounds import Leg
from mprp_gis.travel import Travel


class _Call(NamedTuple):
    """A row of the table of calls, with the `seq` of its `first` and its `last` stop."""

    route: int
    kind: str
    place: int
    time: float
    minutes: float
    length_km: float
    drive_km: float
    drive_minutes: float
    first: int
    last: int


def legs_of(travel: Travel, calls: pd.DataFrame, visits: pd.DataFrame) -> list[list[Leg]]:
    """Return the legs of each route, end to end."""
    seq = visits.groupby("call")["seq"]
    calls = calls.assign(first=seq.first(), last=seq.last())
    rows = map(_Call, *(calls[name].tolist() for name in _Call._fields))
    return [_joined(_legs(travel, list(its))) for _, its in groupby(rows, attrgetter("route"))]


def _legs(travel: Travel, calls: list[_Call]) -> Iterator[Leg]:
    path = [call.place for call in calls if call.kind != "break"]
    drives = [*zip(travel.legs(path), travel.manoeuvres(path), strict=True)][::-1]
    stretches = iter(travel.stretch([call.place for call in calls if call.kind == "site"]))
    for before, call in pairwise(calls):
        # The truck takes its break where the next drive begins.
        line, turns = (drives[-1][0][[0, 0]], ()) if call.kind == "break" else drives.pop()
        leaves = before.time + before.minutes
        times = leaves, leaves + call.drive_minutes
        yield Leg(before.last, call.first, line, call.drive_km, *times, manoeuvres=turns)
        if call.kind == "site" and (stretch := next(stretches, None)) is not None:
            times = call.time, call.time + call.minutes
            yield Leg(call.first, call.last, stretch, call.length_km, *times, collecting=True)


def _joined(legs: Iterator[Leg]) -> list[Leg]:
    """Make one leg of all those within one stop: a line that is collected over several blocks."""
    joined: list[Leg] = []
    for leg in legs:
        if joined and joined[-1].origin == leg.destination:
            leg = _continued(joined.pop(), leg)
        joined.append(leg)
    return joined


def _continued(leg: Leg, further: Leg) -> Leg:
    turns = (turn._replace(metres=turn.metres + 1000 * leg.km) for turn in further.manoeuvres)
    return leg._replace(
        line=np.vstack([leg.line, further.line[1:]]),
        km=leg.km + further.km,
        arrives=further.arrives,
        manoeuvres=(*leg.manoeuvres, *turns),
    )
