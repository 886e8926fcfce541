"""Each rule of the depot and of a week is found in given rounds, and put in words."""

from typing import get_args

import pandas as pd
import pytest

from mprp_gis.given import faults
from mprp_gis.model.audit import Rule
from tests import town

FLEET = pd.DataFrame({"name": ["big", "small"], "on_days": ["1;2;3", ""]})


def told(sites, given, **changes):
    found = town.check(sites, given, **changes).summary["violations"]
    return [str(faults.Fault(**violation)) for violation in found]


def week(**days):
    """Truck small's rounds, such as week(d1="ab", d3="a")."""
    rounds = [town.rounds(vsmall=sites).assign(day=name[1:]) for name, sites in days.items()]
    return pd.concat(rounds)


def test_every_rule_that_given_rounds_can_break_has_its_words():
    worded = {*faults._TIMES, *faults._AMOUNTS, *faults._OF_A_WEEK}
    by_matching = {"unknown_vehicle", "vehicle_twice", "unknown_day", "unknown_place"}
    assert set(get_args(Rule)) - worded == {*by_matching, "required_missed", "wrong_total"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"max_hours": 0.25}, "Vehicle big: it is out for 20 minutes, and --max-hours allows 15"),
        (
            {"balance": 5},
            "The longest day is 18 minutes longer than the shortest, and --balance allows 5",
        ),
        ({"served_by": "by"}, "Vehicle big, stop 2: site b is not for this truck, by --served-by"),
        (
            {"load": "m3=5"},
            "Vehicle big, stop 2: trip 1 is over capacity from site b on: it carries 6 of m3, "
            "and the truck holds 5",
        ),
        (
            {"shift": "23:45-00:03"},
            "Vehicle big: it is home at 00:05 +1, after its shift ends at 00:03 +1",
        ),
    ],
)
def test_the_depots_rules(changes, message):
    sites = town.street(2, 10, 1, m3=3, by=["", "small", "small"])
    given = town.rounds(vbig="ab", vsmall="c")
    (said,) = told(sites, given, fleet=FLEET[["name"]], **changes)
    assert said.replace(":00 +1", " +1") == message


def test_waiting_is_paid_for_the_shortest_day_that_the_order_allows():
    sites = town.street(1, 2, opens=["08:00", "12:00"], closes=["10:00", "16:00"])
    day = {"opens": "opens", "closes": "closes", "cost_per_hour": 60, "cost_per_km": 0}
    checked = town.check(sites, town.rounds(v1="ab"), **day, pay_waiting=True)
    assert checked.summary["cost"] == pytest.approx(1 + 120 + 2, abs=0.01)


@pytest.mark.parametrize(
    ("given", "changes", "messages"),
    [
        (week(d1="a", d3="a"), {"visits": 2}, []),
        (week(d1="a"), {"visits": 2}, ["day 1, stop 1: the visits to site a number 1, and must"]),
        (week(d1="a", d2="a"), {"visits": 2}, ["site a number 3; evenly spread, they would"]),
        (week(d2="a"), {"on_days": "open"}, ["day 2, stop 1: site a may not be served on this"]),
        (week(d1="aa"), {}, ["day 1, stop 2: site a is served twice in one day"]),
        (week(d4="a").assign(vehicle="big"), {}, ["big, day 4: it goes out on a day that it has"]),
        (week(d1="a"), {"per_day": 10}, ["overflows before this visit: 40 gathers, and it holds"]),
        (week(d1="a"), {"per_day": 10, "initial": 0}, ["is left with 40 after the last day"]),
    ],
)
def test_the_rules_of_a_week(given, changes, messages):
    sites = town.street(1, open="1;3")
    said = told(sites, given, days=4, fleet=FLEET, required="all", **changes)
    assert len(said) == len(messages)
    assert all(part in whole for part, whole in zip(messages, said, strict=True)), said


def test_a_visit_that_changes_its_day_changes_what_the_others_take():
    sites, day = town.street(1, 2, kg=40), {"days": 4, "per_day": 10, "vehicles": 1}
    stops = town.check(sites, week(d1="ab", d3="a"), **day).stops
    assert town.broken(town.check(sites, stops, **day)) == []
    stops.loc[stops["site_id"].eq("a").fillna(False) & (stops["day"] == 3), "day"] = 2
    checked = town.check(sites, stops, **day)
    visits = checked.stops.query("site_id == 'a'")
    assert visits[["day", "quantity"]].to_numpy().tolist() == [[1, 30], [2, 10]]
    assert town.broken(checked) == []
