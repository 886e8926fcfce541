"""Rounds cut into lines: every leg, and the stretches that are collected door to door."""

from collections.abc import Callable

import geopandas as gpd
import pandas as pd
import shapely

from mprp_gis.exports.itinerary import Itinerary, itineraries, side_of
from mprp_gis.rounds import Rounds
from mprp_gis.rounds.columns import DECIMALS
from mprp_gis.rounds.rounds import Leg
from mprp_gis.support.clock import format_time
from mprp_gis.support.earth import WGS84

_LEG_FIELDS = {"trip": int, "from_seq": int, "seq": int, "kind": object, "load": float}
_STRETCH_FIELDS = {
    **dict.fromkeys(("trip", "seq", "last_seq"), int),
    **dict.fromkeys(("site_id", "street", "side"), object),
    "sites": int,
    "quantity": float,
}


def legs_table(rounds: Rounds) -> gpd.GeoDataFrame:
    """Return a line for each drive from a stop to the next, and for each stretch collected."""
    return _table(rounds, lambda leg: leg.km > 0, _LEG_FIELDS, _leg_row)


def stretches_table(rounds: Rounds) -> gpd.GeoDataFrame:
    """Return a line for each pass along a kerb, in the direction in which it is driven."""
    return _table(rounds, lambda leg: leg.collecting, _STRETCH_FIELDS, _stretch_row)


def _table(
    rounds: Rounds,
    is_wanted: Callable[[Leg], bool],
    fields: dict[str, type],
    row_of: Callable[[Itinerary, Leg], tuple[object, ...]],
) -> gpd.GeoDataFrame:
    legs = [(tour, leg) for tour in itineraries(rounds) for leg in tour.legs if is_wanted(leg)]
    rows = [
        (
            *(tour.vehicle, tour.day or 1, *row_of(tour, leg), round(leg.km, DECIMALS)),
            *(format_time(minutes, seconds=True) for minutes in (leg.leaves, leg.arrives)),
        )
        for tour, leg in legs
    ]
    types = {"vehicle": object, "day": int, **fields, "km": float, "start": object, "end": object}
    table = pd.DataFrame(rows, columns=list(types)).astype(types)
    lines = [shapely.LineString(leg.line) for _, leg in legs]
    return gpd.GeoDataFrame(
        table.drop(columns=[] if rounds.week else "day"), geometry=lines, crs=WGS84
    )


def _leg_row(tour: Itinerary, leg: Leg) -> tuple[object, ...]:
    left, reached = tour.calls[leg.origin], tour.calls[leg.destination]
    if leg.collecting:
        return reached.trip, left.seq, reached.seq, "collect", reached.load
    return reached.trip, left.seq, reached.seq, "drive", left.load


def _stretch_row(tour: Itinerary, leg: Leg) -> tuple[object, ...]:
    calls = tour.served_on(leg)
    first = calls[0]
    return (
        *(first.trip, first.seq, calls[-1].seq),
        first.site_id if len(calls) == 1 else None,
        first.street or None,
        side_of(calls),
        *(len(calls), round(sum(call.quantity for call in calls), DECIMALS)),
    )
