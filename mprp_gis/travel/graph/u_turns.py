"""Where a truck may turn round."""

from collections.abc import Mapping

import numpy as np

from mprp_gis.model.arrays import BoolArray, IntArray
from mprp_gis.travel.arrays import any_by
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.graph.turns import Turns
from mprp_gis.travel.graph.zones import LEGAL_TOLLS, Zones, passage_of
from mprp_gis.travel.network import Access

# Where the halves of a divided road join, going from one into the other is turning round too.
_HAIRPIN_DEGREES = 160


def turns_round(turns: Turns, blocks: Blocks) -> BoolArray:
    """Mark the U-turns."""
    before, after = turns.streets
    return np.asarray(np.abs(blocks.turn_angle(before, after)) > _HAIRPIN_DEGREES)


def at_junction(turns: Turns, blocks: Blocks) -> BoolArray:
    """Mark the turns at which three or more streets meet, not counting private ones."""
    used = np.unique(turns.street // 2)
    public = used[blocks.streets.access[used].min(axis=1) <= Access.DESTINATION]
    meeting = np.bincount(
        blocks.tail.reshape(-1, 2)[public].ravel(), minlength=blocks.tail.max() + 1
    )
    return np.asarray(meeting[blocks.head[turns.street[turns.before]]] >= 3)


def in_traffic(turns: Turns, blocks: Blocks) -> BoolArray:
    """Mark the U-turns where a public street goes on, though a sign keeps the truck out."""
    used = np.unique(turns.street)
    public = blocks.streets.access.ravel() <= Access.DESTINATION
    leaving = np.bincount(blocks.tail[used], public[used], minlength=blocks.tail.max() + 1)
    before, after = turns.streets
    return np.asarray((after == before ^ 1) & (leaving[blocks.head[before]] > public[after]))


def limited(
    turns: Turns, blocks: Blocks, gates: Mapping[int, Access], rule: str, turning_places: IntArray
) -> Turns:
    """Keep the U-turns that a rule of `--u-turns` allows, and those at some vertices.

    The graph must be strongly connected, so that the mouth of a trap counts as a dead end.
    """
    if rule == "anywhere":
        return turns
    u_turn = turns_round(turns, blocks)
    zones = Zones.of(turns, blocks, passage_of(turns, blocks, gates), LEGAL_TOLLS)
    way_on = ~u_turn & zones.leads_out
    before, after = turns.streets
    # A hairpin is still a way on, for a truck that could otherwise only go back as it came.
    hairpin = u_turn & (after != before ^ 1)
    dead_end = ~any_by(turns.before, way_on) & (hairpin | ~any_by(turns.before, hairpin))
    allowed = ~u_turn | dead_end | np.isin(blocks.head[before], turning_places)
    if rule == "junctions":
        allowed |= at_junction(turns, blocks)
    return turns.only(allowed)
