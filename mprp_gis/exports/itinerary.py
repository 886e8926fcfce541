"""Each round as typed values, for the exports that go through it call by call."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from mprp_gis.exports.colours import vehicle_colours
from mprp_gis.exports.titles import place_title, site_labels, vehicle_title
from mprp_gis.exports.values import Plain, plain_rows, positions, texts
from mprp_gis.model.arrays import FloatArray
from mprp_gis.rounds import Rounds
from mprp_gis.rounds.rounds import Leg


class Call(NamedTuple):
    """A row of the stops table. `time` is in minutes, and `further` has the further measures."""

    seq: int
    trip: int
    kind: str
    time: float
    minutes: float
    quantity: float
    load: float
    further: tuple[float, ...]
    site_id: str
    place: str
    label: str
    street: str
    side: str
    windows: list[tuple[float, float]]
    lon: float
    lat: float

    @property
    def title(self) -> str:
        """The site's id, or the name of the depot or tip."""
        return self.site_id if self.kind == "site" else place_title(self.kind, self.place)


@dataclass(frozen=True)
class Itinerary:
    """A row of the routes table, with the round's calls and legs. A call's `seq` is its index."""

    row: dict[str, Plain]
    vehicle: str
    day: int | None
    day_name: str
    colour: str
    calls: list[Call]
    legs: list[Leg]
    line: FloatArray

    @property
    def truck(self) -> str:
        """The vehicle's name, as a heading."""
        return vehicle_title(self.vehicle)

    @property
    def title(self) -> str:
        """The truck, and its day if there are several."""
        return f"{self.truck}, {self.day_name}" if self.day_name else self.truck

    def served_on(self, leg: Leg) -> list[Call]:
        """Return the sites that are collected along a leg."""
        return self.calls[leg.origin : leg.destination + 1] if leg.collecting else []


def itineraries(rounds: Rounds) -> list[Itinerary]:
    """Return each round, in the order of the routes table."""
    routes, calls, colours = rounds.routes, _calls(rounds), vehicle_colours(rounds)
    starts = [at for at, call in enumerate(calls) if call.seq == 0]
    rows, names = plain_rows(routes), routes["vehicle"].tolist()
    days = routes["day"].tolist() if rounds.week else [0] * len(routes)
    return [
        Itinerary(
            row=rows[at],
            vehicle=names[at],
            day=days[at] or None,
            day_name=rounds.week.names[days[at] - 1] if rounds.week else "",
            colour=colours[names[at]],
            calls=calls[first:end],
            legs=rounds.legs[at],
            line=shapely.get_coordinates(routes.geometry.iloc[at]),
        )
        for at, (first, end) in enumerate(pairwise([*starts, len(calls)]))
    ]


def side_of(calls: list[Call]) -> str:
    """Return the side on which the sites of a stretch are collected: left, right or both."""
    sides = {call.side for call in calls}
    return (calls[0].side or "both") if len(sides) == 1 else "both"


def is_door_to_door(rounds: Rounds) -> bool:
    """Say whether trucks collect as they drive along streets."""
    return "collect_km" in rounds.routes


def keeps_left(rounds: Rounds) -> bool:
    """Say whether a round is drawn left of the middle of the street, where its kerb is."""
    return rounds.summary["settings"].get("side") == "left"


def our_texts(rounds: Rounds, table: pd.DataFrame, name: str) -> list[str]:
    """Return a column that only some plans have. In others, a user's field may have its name."""
    return texts(table[name]) if name in table and name not in rounds.fields else [""] * len(table)


def minutes_of(time: str) -> float:
    """Read a time of our tables, HH:MM or HH:MM:SS."""
    return sum(int(part) * 60.0 ** (1 - at) for at, part in enumerate(time.split(":")))


def windows_of(rounds: Rounds) -> list[list[tuple[float, float]]]:
    """Return when each row of the stops is open, in minutes."""
    stops = rounds.stops
    used = [
        f"{a}-{b}" if a and b else ""
        for a, b in zip(texts(stops["opens"]), texts(stops["closes"]), strict=True)
    ]
    spelt = [
        every or one for every, one in zip(our_texts(rounds, stops, "windows"), used, strict=True)
    ]
    read = {words: [_span(span) for span in words.split(";") if span] for words in set(spelt)}
    return [read[words] for words in spelt]


def _span(words: str) -> tuple[float, float]:
    opens, closes = map(minutes_of, words.split("-"))
    return opens, closes


def _calls(rounds: Rounds) -> list[Call]:
    stops = rounds.stops
    lon, lat = positions(stops).T.tolist()
    columns = {
        **{name: stops[name].tolist() for name in ("seq", "trip", "minutes", "quantity", "load")},
        **{name: texts(stops[name]) for name in ("kind", "site_id", "place")},
        **{name: our_texts(rounds, stops, name) for name in ("street", "side")},
        "time": list(map(minutes_of, stops["time"])),
        "further": _tuples(stops, [measure.taken for measure in rounds.measures]),
        "label": site_labels(stops, rounds.fields),
        "windows": windows_of(rounds),
        "lon": lon,
        "lat": lat,
    }
    return list(map(Call._make, zip(*(columns[name] for name in Call._fields), strict=True)))


def _tuples(table: pd.DataFrame, names: list[str]) -> list[tuple[float, ...]]:
    return list(map(tuple, np.asarray(table[names], float).tolist()))
