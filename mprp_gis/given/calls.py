"""Turn the rows of one round into calls at the places of the problem."""

import math
from typing import NamedTuple

import pandas as pd

from mprp_gis.given import sites
from mprp_gis.given.faults import Fault, day_number
from mprp_gis.given.rounds import Call, Round
from mprp_gis.given.tips import tips_meant, tips_named
from mprp_gis.instance import Instance
from mprp_gis.support.clock import DAY


class _Row(NamedTuple):
    kind: str
    seq: float
    site_id: str
    site_row: int
    place: str
    side: str
    time: float
    quantity: float
    km: float
    collect_km: float
    stretch: float
    lon: float
    lat: float


def round_of(instance: Instance, vehicle: int, table: pd.DataFrame) -> tuple[Round, list[Fault]]:
    """Return a truck's day, and a fault for each of its rows that cannot be taken as it is."""
    truck = instance.problem.vehicles[vehicle]
    name, day = table["vehicle"].iloc[0], int(table["day"].iloc[0])
    if truck.shift[1] > DAY:  # In a night shift, 01:00 is the next day's.
        is_tomorrow = table["time"] < (sum(truck.shift) - DAY) / 2
        table = table.assign(time=table["time"] + DAY * is_tomorrow)
    rows = [_Row(*row) for row in table[list(_Row._fields)].itertuples(index=False)]
    ends = {}
    if rows[0].kind == "depot":
        ends["departure"] = rows.pop(0).time
    if rows and rows[-1].kind == "depot":
        ends |= {"km": rows[-1].km, "arrival": rows.pop().time}
    calls, faults = [], []
    for row in rows:
        found, rule, message = _call(instance, row, truck.start)
        calls += [found] if found else []
        if rule:
            where = name, _number(row.seq), row.site_id or None, day_number(instance, day)
            faults.append(Fault(rule, message, *where))
    unnumbered = [call for call in calls if call.seq is None]
    return Round(
        name=name,
        vehicle=vehicle,
        day=day,
        calls=[call for call in calls if call.seq is not None],
        unnumbered=[call for call in unnumbered if call.kind == "site"],
        needs_tips=any(call.kind == "tip" for call in unnumbered),
        **ends,
    ), faults


def _call(instance: Instance, row: _Row, depot: int) -> tuple[Call | None, str, str]:
    """Return a row's call if it has one, and the rule that it breaks and how, if it does."""
    stated = Call("break", depot, (), row.time, 0.0, _number(row.seq), row.km, row.side)
    if row.kind == "break":
        return stated, "", ""
    if row.site_row >= 0:
        return _at_site(instance, row, stated)
    if tips := _tips(instance, row, depot):
        return stated._replace(kind="tip", place=tips[0], choices=tuple(tips)), "", ""
    if row.kind != "site":
        return None, "unknown_tip", f"the truck calls at a {row.kind} where there is no --tip"
    if row.site_id in instance.sites.table["site_id"].astype(str).array:
        return None, "unknown_site", f'the site that had the id "{row.site_id}" has gone or moved'
    if row.site_id:
        return None, "unknown_site", f'no site has the id "{row.site_id}"'
    return None, "unknown_site", f"a stop has no site_id, and no site within {sites.NEAR_M} m"


def _at_site(instance: Instance, row: _Row, stated: Call) -> tuple[Call | None, str, str]:
    place = int(instance.places[row.site_row])
    if place < 0:
        reason = instance.left_out[row.site_row]
        return None, "unusable_site", f"site {row.site_id} cannot be served ({reason})"
    call = stated._replace(
        kind="site",
        place=place,
        choices=instance.problem.places_of(place),
        quantity=row.quantity,
        row=row.site_row,
        lon=row.lon,
        lat=row.lat,
        collect_km=row.collect_km,
        stretch=row.stretch,
    )
    if _is_on_wrong_side(instance, call):
        side = instance.scenario.side
        return call, "wrong_side", f"site {row.site_id} is on the {row.side}, and --side is {side}"
    return call, "", ""


def _is_on_wrong_side(instance: Instance, call: Call) -> bool:
    scenario, sides = instance.scenario, instance.travel.side
    if sides is None or scenario.side == "any" or scenario.door_to_door:
        return False
    allowed = {sides[place] for place in call.choices}
    return call.side in ("left", "right") and not allowed & {call.side, ""}


def _tips(instance: Instance, row: _Row, depot: int) -> list[int]:
    if row.kind == "site":
        return tips_named(instance, row.site_id or row.place)
    if row.kind == "depot":  # A call there during the day is to unload.
        return tips_meant(instance, "", *instance.lonlat[depot])
    return tips_meant(instance, row.place or row.site_id, row.lon, row.lat)


def _number(seq: float) -> float | None:
    return None if math.isnan(seq) else int(seq) if seq % 1 == 0 else seq
