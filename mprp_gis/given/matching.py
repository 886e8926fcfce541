"""Match a table of rounds that were made before to today's trucks, sites and tips."""

import logging
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from mprp_gis.given import sites, trucks
from mprp_gis.given.calls import round_of
from mprp_gis.given.directions import from_where_they_begin, with_directions
from mprp_gis.given.door_to_door.addresses import with_addresses_gathered
from mprp_gis.given.door_to_door.lines import with_lines_followed
from mprp_gis.given.edits import ROUND, with_edits_marked
from mprp_gis.given.faults import Fault, day_number, round_title
from mprp_gis.given.folders import GivenRounds
from mprp_gis.given.insertion import with_unnumbered_placed
from mprp_gis.given.rounds import Round
from mprp_gis.given.tips import Amounts, with_calls_at_tips
from mprp_gis.given.windows import in_richest_windows
from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed
from mprp_gis.model.problem import Problem

logger = logging.getLogger(__name__)


class Match(NamedTuple):
    """Rounds whose every call has its place and turn, and a fault for each row that is left out.

    `stops` is their table, with the `site_row` of each stop and whether its round was `edited`.
    """

    rounds: list[Round]
    faults: list[Fault]
    stops: pd.DataFrame


def match(instance: Instance, given: GivenRounds, *, mend: bool) -> Match:
    """Return the rounds that a table describes.

    A table of sites alone gets the calls at tips that it needs. With `mend`, so does any round
    without one, and the round of a vehicle that has left the fleet goes to a truck that is free.
    """
    stops = given.stops
    stops = stops[(stops["kind"] != "site") | (stops["site_id"] != "") | stops["lon"].notna()]
    stops = sites.with_site_rows(instance, stops, given.before, mend=mend)
    stops = with_edits_marked(trucks.with_one_spelling(instance, stops), given.before)
    stops = _without_stale_figures(instance.problem, stops, given)
    if mend:  # The amounts of today are not those of then.
        stops = stops.assign(quantity=math.nan)
    names = stops.loc[stops["kind"] == "site", "vehicle"].unique()
    vehicles = trucks.vehicles_of(instance, names, mend=mend)
    no_truck = [name for name in names if name not in vehicles]
    faults = [Fault("unknown_vehicle", trucks.why_no_truck(instance), name) for name in no_truck]
    rounds, lists_only_sites = [], (stops["kind"] == "site").all()
    for (name, _), rows in stops[stops["vehicle"].isin(vehicles)].groupby(ROUND, sort=False):
        its, its_faults = round_of(instance, vehicles[name], rows)
        is_new = (rows["kind"] == "site").all() and rows["edited"].any()
        if (mend or lists_only_sites or is_new) and all(call.kind != "tip" for call in its.calls):
            its = replace(its, needs_tips=bool(instance.tips))
        rounds.append(its)
        faults += its_faults
    if instance.scenario.door_to_door:
        rounds = with_lines_followed(instance, with_addresses_gathered(instance, rounds))
    rounds = [r for r in rounds if any(call.kind == "site" for call in (*r.calls, *r.unnumbered))]
    return Match(list(_completed(instance, rounds)), faults, stops)


def _without_stale_figures(
    problem: Problem, stops: pd.DataFrame, given: GivenRounds
) -> pd.DataFrame:
    """Forget the times and amounts of an edited round, and the amounts that depend on it."""
    edited = stops["edited"]
    is_shared = problem.split or problem.per_day is not None
    affected = edited | (is_shared and (edited.any() or given.has_lost_stops))
    stops = stops.assign(
        time=stops["time"].mask(affected if problem.growing else edited),
        quantity=stops["quantity"].mask(affected),
        km=stops["km"].mask(edited),
        side=stops["side"].mask(edited, ""),
    )
    # A break with a whole number is where we had put it, and no choice of the editor's.
    is_stale_break = edited & (stops["kind"] == "break") & ~(stops["seq"] % 1 > 0)
    is_stale_depot = edited & (stops["kind"] == "depot") & ~_is_between_stops(stops)
    return stops[~is_stale_break & ~is_stale_depot]


def _is_between_stops(stops: pd.DataFrame) -> pd.Series:
    numbers = stops["seq"].where(stops["kind"] != "depot").groupby([stops[key] for key in ROUND])
    return (stops["seq"] > numbers.transform("min")) & (stops["seq"] < numbers.transform("max"))


def _completed(instance: Instance, rounds: list[Round]) -> Iterator[Round]:
    """Give each call its direction and each unnumbered one its turn, and add the tips."""
    problem = instance.problem
    amounts = Amounts(problem, rounds)
    if any(its.needs_tips for its in rounds):
        logger.info("Calls at tips that the rounds do not name are put where they cost least.")
    for its in rounds:
        its = with_directions(instance, its)
        if its.unnumbered:
            labels = listed(
                dict.fromkeys(instance.label(call.place) for call in its.unnumbered),
                most=8,
                quote="",
            )
            logger.warning(
                "%s: with no seq of its own, put where it costs least: %s. A seq such as 7.5 "
                "chooses the turn.",
                *(round_title(its.name, day_number(instance, its.day)), labels),
            )
            its = with_unnumbered_placed(instance, its, amounts)
        if its.needs_tips:
            its = with_directions(instance, with_calls_at_tips(problem, its, amounts))
        yield from_where_they_begin(instance, in_richest_windows(problem, its))
