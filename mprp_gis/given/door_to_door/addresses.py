"""Gather the stops at addresses into calls at the stretches that they lie on."""

import logging
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mprp_gis.given.rounds import Call, Round
from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed

logger = logging.getLogger(__name__)

# A stretch, the number of a round that lists some of its addresses, and where it is split, a trip.
_Visit = tuple[int, int, int]


def with_addresses_gathered(instance: Instance, rounds: Sequence[Round]) -> list[Round]:
    """Make one call of each stretch. It is served whole, where most of its addresses are listed."""
    listings = _listings(instance, rounds)
    rivals = defaultdict(list)
    for visit in listings:
        rivals[visit[0]].append(visit)
    firsts: dict[int, Call] = {}
    torn: list[int] = []
    for stretch, visits in rivals.items():
        rows = set(_rows(instance, stretch))
        largest = max(visits, key=lambda visit: len(listings[visit]))
        for visit in visits:
            calls = listings[visit]
            is_kept = visit == largest or 2 * len({call.row for call in calls}) > len(rows)
            listed_rows = {call.row for call in calls}
            torn += sorted(rows - listed_rows if is_kept else listed_rows)
            if is_kept:
                first, gathered = _gathered(instance, calls)
                firsts[id(first)] = gathered
    if torn:
        ids = instance.sites.table["site_id"].to_numpy()[list(dict.fromkeys(torn))]
        logger.warning(
            "A stretch of kerb is served whole, so these addresses go with their neighbours: %s. "
            "To move or drop a stretch, do so with most of its addresses.",
            listed(ids, most=8),
        )
    return [_replaced(instance, given, firsts) for given in rounds]


def _is_address(instance: Instance, call: Call) -> bool:
    return call.kind == "site" and not instance.is_line[call.row]


def _rows(instance: Instance, place: int) -> list[int]:
    rows: list[int] = instance.layout.members_of([place])[1]["row"].tolist()
    return rows


def _listings(instance: Instance, rounds: Sequence[Round]) -> dict[_Visit, list[Call]]:
    problem, listings = instance.problem, defaultdict(list)
    for number, given in enumerate(rounds):
        trip = 0
        for call in (*given.calls, *given.unnumbered):
            trip += call.kind == "tip" and problem.split
            if _is_address(instance, call):
                listings[int(problem.site_of[call.place]), number, trip].append(call)
    return listings


def _gathered(instance: Instance, calls: list[Call]) -> tuple[Call, Call]:
    """Return the call that gives a stretch its turn, and the call at the stretch."""
    numbered = [call for call in calls if call.seq is not None]
    first = numbered[0] if 2 * len(numbered) > len(calls) else calls[-1]
    choices = first.choices
    if len(numbered) > 1 and first.seq is not None and len(choices) > 1:
        # The order of the addresses tells which way the truck drives.
        orders = {place: _rows(instance, place) for place in choices}
        ends = numbered[0].row, numbered[-1].row
        onward = [p for p, rows in orders.items() if rows.index(ends[0]) <= rows.index(ends[1])]
        choices = tuple(onward) or choices
    return first, first._replace(place=choices[0], choices=choices, quantity=math.nan, side="")


def _replaced(instance: Instance, given: Round, firsts: dict[int, Call]) -> Round:
    def kept(calls: Sequence[Call]) -> list[Call]:
        left = (call for call in calls if id(call) in firsts or not _is_address(instance, call))
        return [firsts.get(id(call), call) for call in left]

    return replace(given, calls=kept(given.calls), unnumbered=kept(given.unnumbered))
