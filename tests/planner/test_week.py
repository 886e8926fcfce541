import json

import pandas as pd
import pytest

import mprp_gis
from mprp_gis import InputError
from tests import town


def week(sites, **changes):
    return town.plan(sites, **{"days": 6, "required": "all", "price": 0, **changes})


def days_of(plan):
    return plan.stops.query("kind == 'site'").groupby("site_id")["day"].agg(list).to_dict()


def test_a_visit_takes_what_has_gathered_and_nothing_overflows():
    plan = week(town.street(5, 5.1, kg=30, daily=[10, 5]), per_day="daily")
    days = days_of(plan)
    assert days["a"][1] - days["a"][0] == 3
    assert set(days["b"]) <= set(days["a"])
    assert sorted(town.served(plan, "site_id", "quantity")) == [("a", 30), ("a", 30), ("b", 30)]
    assert plan.summary["overflow"] == 0
    assert plan.summary["cost"] == pytest.approx(10 + 10.2, abs=0.02)
    assert (plan.summary["vehicles_used"], plan.summary["sites_served"]) == (1, 2)
    assert [day["vehicles"] for day in plan.summary["by_day"]].count(1) == 2


def test_each_day_starts_anew():
    plan = week(town.street(1), visits=2, days=2)
    assert plan.stops[["day", "seq", "time", "load"]].to_numpy().tolist() == [
        [day, seq, f"08:0{seq}:00", 30 * (seq > 0)] for day in (1, 2) for seq in range(3)
    ]


def test_an_optional_site_loses_what_overflows():
    plan = week(town.street(1, 50, None, kg=30), per_day=10, required=None, price=1)
    assert plan.summary["overflow"] == pytest.approx(60 + 60)
    assert "is worth at most 60.00" in plan.skipped["reason"][0]


def test_days_and_hours_follow_the_date():
    sites = town.street(1, 2, on=["Fr", ""], hours=["24/7", "Sa 10:00-11:00"])
    plan = week(sites, date="2026-05-13", on_days="on", opening_hours="hours")
    assert days_of(plan) == {"a": [3], "b": [4]}
    assert town.served(plan, "time")[1] == ("10:00:00",)


def test_a_site_that_must_overflow_on_a_free_day_is_named(caplog):
    fleet = pd.DataFrame({"name": ["van"], "on_days": ["1;2"]})
    plan = week(town.street(1), days=3, per_day=30, fleet=fleet, vehicles=None)
    assert days_of(plan) == {"a": [1, 2]}
    assert plan.summary["required_overflowing"] == ["a"]
    assert "Required sites that overflow (1): a." in caplog.text


def test_a_week_starts_from_todays_levels():
    sites = town.street(1, 2, kg=100, now=[95, 0])
    plan = week(sites, days=3, per_day=10, initial="now")
    assert town.served(plan, "site_id", "day", "quantity") == [("a", 1, 95)]
    assert plan.skipped["reason"][0].startswith("needs no visit")
    assert plan.summary["required_missed"] == []


def test_too_few_days_is_a_certain_reason():
    skipped = week(town.street(1, on="2"), visits=2, on_days="on").skipped
    assert (skipped["reason"][0].partition(":")[0], skipped["certain"][0]) == ("too few days", True)


@pytest.mark.parametrize("initial", [None, 0, 20])
def test_a_week_is_repeated_checked_and_started_from(tmp_path, initial):
    sites = town.saved(town.street(1, 2, -3, daily=[10, 15, 6]), tmp_path)
    first = week(sites, per_day="daily", initial=initial, out=tmp_path / "out")
    assert mprp_gis.plan(tmp_path / "out").stops.equals(first.stops)
    assert town.broken(mprp_gis.check(tmp_path / "out", plan=tmp_path / "out")) == []
    again = mprp_gis.plan(tmp_path / "out", start_from=tmp_path / "out", cost_per_change=9)
    assert again.summary["changes"]["moved"] == 0
    assert town.served(again, "was_day") == town.served(again, "day")


def test_a_plan_for_one_day_has_no_trace_of_days(tmp_path):
    plan = town.plan(town.street(1), out=tmp_path)
    assert "day" not in {*plan.stops, *plan.routes}
    assert "day" not in json.dumps([*plan.summary, *plan.summary["settings"]])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"per_day": 1, "days": None}, "--per-day needs --days"),
        ({"per_day": 1, "visits": 1}, "--per-day cannot be combined with --visits"),
        ({"split": True}, "--days cannot be combined with --split"),
        ({"growing": True}, "--days cannot be combined with --growing"),
    ],
)
def test_what_has_no_meaning_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        week(town.street(1), **changes)


def test_an_empty_week_says_that_no_visit_is_needed():
    plan = week(town.street(1), per_day=1, initial=0)
    assert plan.summary["notes"] == [
        "No truck goes out, because no site needs a visit in these days."
    ]


@pytest.mark.parametrize(
    ("named", "days"), [("Tu;Fr", [2, 5]), ([3, 6], [3, 6]), ("Fr-Sa", [5, 6])]
)
def test_days_may_be_named_for_all_sites(named, days):
    assert days_of(week(town.street(1), visits=2, on_days=named)) == {"a": days}


def test_a_misspelt_field_of_days_is_not_read_as_days():
    with pytest.raises(InputError, match='no field "dayz" for --on-days'):
        week(town.street(1, days="1"), on_days="dayz")


def test_a_window_from_the_evening_before_begins_at_midnight(tmp_path):
    sites = town.street(1, hours="Mo 22:00-09:00, Tu 14:00-15:00")
    plan = week(sites, days=None, date="2026-05-12", opening_hours="hours", out=tmp_path)
    assert town.served(plan, "windows") == [("00:00-09:00;14:00-15:00",)]


def test_a_default_price_that_steers_the_days_is_told():
    filling = {"per_day": 10, "initial": 20}
    assert "give --price 0" in week(town.street(1), **filling, price=None).summary["notes"][0]
    assert week(town.street(1), **filling).summary["notes"] == []


def test_a_busy_week_is_told_by_day(tmp_path):
    flags = town.options(**town.QUICK, days=7, visits=7, vehicles=5, capacity=30)
    sites = town.saved(town.street(1, 2, 3, 4, 5), tmp_path)
    shown = town.run("plan", sites, **flags, out=tmp_path / "out").stdout
    heading, _, monday = shown.splitlines()[:3]
    assert (heading.split()[:3], monday.split()[:4]) == (
        ["Day", "Rounds", "Stops"],
        ["Day", "1", "5", "5"],
    )


@pytest.mark.parametrize(
    "filling", [{"initial": 110, "per_day": 5}, {"on_days": "1;2", "per_day": 25}]
)
def test_a_site_that_must_outgrow_every_truck_has_a_certain_reason(filling):
    skipped = week(town.street(1, kg=200), **filling).skipped
    assert skipped["reason"][0].startswith("more than any truck holds")
    assert skipped["certain"][0]


@pytest.mark.parametrize("seed", range(3))
def test_a_round_that_comes_again_keeps_its_truck(seed):
    plan = week(town.street(1, 2, -1, -2), visits=6, vehicles=3, capacity=60, seed=seed)
    assert sorted(town.served(plan).items()) in (
        [("1", "a" * 6 + "b" * 6), ("2", "c" * 6 + "d" * 6)],
        [("1", "c" * 6 + "d" * 6), ("2", "a" * 6 + "b" * 6)],
    )
