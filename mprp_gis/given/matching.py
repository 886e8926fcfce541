"""Match a table of rounds that were made before to today's trucks, sites and tips."""

import logging
from collections import Counter
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mprp_gis.given.faults import Fault
from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed
from mprp_gis.model.schedule import Order
from mprp_gis.model.unloading import with_tips
from mprp_gis.support.clock import DAY

logger = logging.getLogger(__name__)

_SAME_PLACE_DEGREES = 0.002  # About 200 m: a tip may be drawn at its gate or at its middle.


class Call(NamedTuple):
    """A row of the table, at a place of the problem. What it does not give is NaN or None."""

    kind: Any
    place: int
    time: float = np.nan
    quantity: float = np.nan
    seq: Any = None


class Day(NamedTuple):
    """One vehicle's calls under the name that the table has for it, and its times at the depots."""

    name: str
    vehicle: int
    calls: list[Call]
    departure: float
    arrival: float

    def order(self) -> Order:
        """Return the calls without the break, for a schedule to be worked out."""
        calls = [call for call in self.calls if call.kind != "break"]
        times = [call.time for call in calls]
        known = None if np.isnan(times).any() else times
        return Order(self.vehicle, [call.place for call in calls], times=known)


def match(instance: Instance, table: pd.DataFrame, *, mend: bool) -> tuple[list[Day], list[Fault]]:
    """Return the days that the table describes, and a fault for each part that matches nothing.

    A table of sites alone gets the calls at tips that it needs. With `mend`, so does any round
    without one, and the round of a vehicle that has left the fleet goes to a truck that is free.
    """
    table = table[(table["kind"] != "site") | (table["site_id"] != "")]
    table = table.assign(site_row=_site_rows(instance.sites.table["site_id"], table["site_id"]))
    vehicles = _vehicles(instance, table.loc[table["kind"] == "site", "vehicle"].unique(), mend)
    days, faults = [], []
    for name, group in groupby(table.itertuples(), attrgetter("vehicle")):
        rows = list(group)
        if name in vehicles:
            day, its_faults = _day(instance, name, vehicles[name], rows)
            days += [day] if any(call.kind == "site" for call in day.calls) else []
            faults += its_faults
        elif any(row.kind == "site" for row in rows):
            faults.append(Fault("unknown_vehicle", _no_such_vehicle(instance), name))
    if instance.tips and (mend or (table["kind"] == "site").all()):
        _add_tips(instance, days)
    return days, faults


def _site_rows(ids: pd.Series, wanted: pd.Series) -> Any:
    """Find each id's row, or -1. A spreadsheet makes 7 or 7.0 of 007, so numbers match too."""
    ids = ids.astype(str)
    rows = pd.Index(ids).get_indexer(wanted)
    if (rows < 0).any():
        known, asked = (
            s.str.replace(r"^0*(\d+)(\.0+)?$", r"\1", regex=True) for s in (ids, wanted)
        )
        unambiguous = known.drop_duplicates(keep=False)
        found = pd.Series(unambiguous.index, unambiguous).reindex(asked, fill_value=-1)
        rows = np.where(rows < 0, found, rows)
    return rows


def _vehicles(instance: Instance, names: Any, mend: bool) -> dict[str, int]:
    """Find each name in the fleet. Among trucks that are all alike, a name is a mere label."""
    fleet = {truck.name.casefold(): number for number, truck in enumerate(instance.trucks)}
    fleet |= {truck.name: number for number, truck in enumerate(instance.trucks)}
    found: dict[str, int] = {}
    free = dict.fromkeys(range(len(instance.trucks)))
    for name in sorted(names, key=lambda name: name not in fleet):
        number = fleet.get(name, fleet.get(name.casefold()))
        if number in free:
            found[name] = number
            del free[number]
    strangers = [name for name in names if name not in found]
    if strangers and free and (mend or _numbered(instance)):
        stand_ins = dict(zip(strangers, free, strict=False))
        if not _numbered(instance):
            logger.warning("Free trucks of the fleet take the rounds of %s.", listed([*stand_ins]))
        found |= stand_ins
    return found


def _numbered(instance: Instance) -> bool:
    names = [truck.name for truck in instance.trucks]
    return (
        names == [str(n + 1) for n in range(len(names))] and len({*instance.problem.vehicles}) == 1
    )


def _no_such_vehicle(instance: Instance) -> str:
    if _numbered(instance):
        return f"no truck is left for it among {len(instance.trucks)}; its round is not counted"
    fleet = listed([truck.name for truck in instance.trucks])
    return f"the fleet has no such truck, only {fleet}; its round is not counted"


def _day(instance: Instance, name: str, vehicle: int, rows: list[Any]) -> tuple[Day, list[Fault]]:
    truck = instance.problem.vehicles[vehicle]
    if truck.shift[1] > DAY:
        # In a night shift, 01:00 is the next day's.
        too_early = (sum(truck.shift) - DAY) / 2
        rows = [row._replace(time=row.time + DAY * (row.time < too_early)) for row in rows]
    departure = rows.pop(0).time if rows[0].kind == "depot" else np.nan
    arrival = rows.pop().time if rows[-1].kind == "depot" else np.nan
    calls: list[Call] = []
    faults = []
    for row in rows:
        here = calls[-1].place if calls else truck.start
        found = _call(instance, row, here, truck.start)
        if isinstance(found, Call):
            calls.append(found)
        else:
            faults.append(Fault(*found, name, row.seq, row.site_id or None))
    return Day(name, vehicle, calls, departure, arrival), faults


def _call(instance: Instance, row: Any, here: int, depot: int) -> Call | tuple[str, str]:
    """Return a row's call, or the rule that it breaks and how."""
    if row.kind == "break":
        return Call("break", here, row.time, 0.0, row.seq)
    if row.kind == "site" and row.site_row >= 0:
        if instance.places[row.site_row] >= 0:
            return Call("site", int(instance.places[row.site_row]), row.time, row.quantity, row.seq)
        reason = instance.left_out[row.site_row]
        return "unusable_site", f"site {row.site_id} cannot be served ({reason})"
    tips = _tips_meant(instance, row, depot)
    if tips:
        tip = min(tips, key=lambda tip: float(instance.problem.duration(here, tip)))
        return Call("tip", tip, row.time, 0.0, row.seq)
    if row.kind == "site":
        return "unknown_site", f'no site has the id "{row.site_id}"'
    return "unknown_tip", f"the truck calls at a {row.kind} where there is no --tip"


def _tips_meant(instance: Instance, row: Any, depot: int) -> list[int]:
    """List the tips that a row may mean. A call at the depot during the day is to unload."""
    tips = instance.problem.tips
    word = (row.site_id or row.place).casefold()
    named = [tip for tip in tips if word in (instance.anchors[tip].name.casefold(), "tip")]
    if row.kind == "site" or not tips:
        return named
    position = instance.lonlat[depot] if row.kind == "depot" else (row.lon, row.lat)
    if np.isnan(position).any():
        return named or list(tips)
    apart = np.abs(instance.lonlat[list(tips)] - position).max(axis=1)
    return [tips[apart.argmin()]] if apart.min() <= _SAME_PLACE_DEGREES else []


def _add_tips(instance: Instance, days: list[Day]) -> None:
    visits = Counter(call.place for day in days for call in day.calls if call.kind == "site")
    lacking = [day for day in days if all(call.kind != "tip" for call in day.calls)]
    if lacking:
        logger.info("The given rounds name no calls at tips. These are put where they cost least.")
    for day in lacking:
        sites = [call for call in day.calls if call.kind == "site"]
        amounts, shares = [call.quantity for call in sites], [1 / visits[c.place] for c in sites]
        remaining = iter(sites)
        day.calls[:] = [
            Call("tip", place, quantity=0.0) if place in instance.problem.tips else next(remaining)
            for place in with_tips(instance.problem, day.order(), amounts, shares)
        ]
