"""Find the trucks of given rounds in today's fleet."""

import logging
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from mprp_gis.given.rounds import Round
from mprp_gis.given.spelling import accentless, caseless, positions_of_trucks
from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed

logger = logging.getLogger(__name__)


def with_one_spelling(instance: Instance, stops: pd.DataFrame) -> pd.DataFrame:
    """Return stops in which each truck has one name: the spelling that most of its rows have."""
    names = stops["vehicle"].value_counts(sort=False).sort_values(ascending=False, kind="stable")
    in_fleet = positions_of_trucks(names.index, [truck.name for truck in instance.trucks])
    spellings: dict[int | str, list[str]] = {}
    for name in names.index:
        key = in_fleet.get(name, accentless(name))
        if name not in in_fleet and _is_another(stops, name, spellings.get(key, [])):
            key = f"{caseless(name)}\n"
        spellings.setdefault(key, []).append(name)
    for alike in spellings.values():
        if len(alike) > 1:
            logger.warning("The rounds spell one truck as %s.", listed(alike))
    first = {name: alike[0] for alike in spellings.values() for name in alike}
    return stops.assign(vehicle=stops["vehicle"].map(first))


def _is_another(stops: pd.DataFrame, name: str, alike: list[str]) -> bool:
    """Trucks A and Å are two, if each counts its own stops."""
    if not alike or caseless(name) in map(caseless, alike):
        return False
    both = stops[stops["vehicle"].isin([name, *alike])].dropna(subset="seq")
    return bool(both.duplicated(["day", "seq"]).any())


def vehicles_of(instance: Instance, names: Iterable[str], *, mend: bool) -> dict[str, int]:
    """Find each name in the fleet. Among trucks that are merely numbered, a name is a label.

    With `mend`, the rounds of a truck that has left the fleet go to one that is free.
    """
    names = list(names)
    found = positions_of_trucks(names, [truck.name for truck in instance.trucks])
    strangers = [name for name in names if name not in found]
    if strangers and (mend or is_numbered(instance)):
        free = sorted(set(range(len(instance.trucks))) - set(found.values()))
        stand_ins = dict(zip(strangers, free, strict=False))
        if stand_ins and not is_numbered(instance):
            logger.warning("Free trucks of the fleet take the rounds of %s.", listed(stand_ins))
        found |= stand_ins
    return found


def is_numbered(instance: Instance) -> bool:
    """Say whether the trucks are all alike, with numbers for names."""
    names = [truck.name for truck in instance.trucks]
    return names == [str(n + 1) for n in range(len(names))] and not instance.problem.kinds.any()


def why_no_truck(instance: Instance) -> str:
    """Say why a name has found no truck."""
    if is_numbered(instance):
        return f"no truck is left for it among {len(instance.trucks)}; its round is not counted"
    fleet = listed([truck.name for truck in instance.trucks])
    return f"the fleet has no such truck, only {fleet}; its round is not counted"


def with_names_of(instance: Instance, rounds: Iterable[Round]) -> Instance:
    """Call trucks that are merely numbered what the given rounds call them."""
    trucks = list(instance.trucks)
    for its in rounds if is_numbered(instance) else ():
        trucks[its.vehicle] = replace(trucks[its.vehicle], name=its.name)
    return instance if trucks == list(instance.trucks) else replace(instance, trucks=trucks)
