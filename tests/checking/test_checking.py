import itertools

import pandas as pd
import pytest

from mprp_gis import InputError
from tests import town

BARE = ["vehicle", "seq", "site_id"]


def messages(checked):
    return [violation["message"] for violation in checked.summary["violations"]]


@pytest.mark.parametrize(("split", "growing", "tips"), list(itertools.product([0, 1], repeat=3)))
def test_our_own_files_pass_at_the_same_profit(tmp_path, split, growing, tips):
    rest = (split + growing + tips) % 2
    sites = town.scattered(split + 2 * growing + 4 * tips)
    day = {"price": "eur", "opens": "from", "closes": "to", "service_minutes": 7, "vehicles": 3}
    day |= {"split": split, "growing": growing, "break_": "30@10:00-11:30" if rest else None}
    day |= {"tip": [town.at(2, 2), town.DEPOT], "tip_minutes": 9} if tips else {}
    plan = town.plan(sites, **day, out=tmp_path, format="csv")
    stops = pd.read_csv(tmp_path / "stops.csv")
    for given in (tmp_path, tmp_path / "stops.csv", stops.drop(columns="quantity")):
        checked = town.check(sites, given, **day)
        assert messages(checked) == []
        assert checked.profit == pytest.approx(plan.profit, abs=0.05)
    assert messages(town.check(sites, stops.drop(columns=["time", "quantity"]), **day)) == []
    if not growing:
        assert messages(town.check(sites, stops.drop(columns="time"), **day)) == []
        assert messages(town.check(sites, stops[BARE], **day)) == []


def test_broken_rules_are_told_by_vehicle_and_stop():
    sites = town.street(1, 2, 30, kg=[60, 60, 1], to=["16:00", "16:00", "08:10"])
    checked = town.check(sites, town.rounds(v1="abc"), closes="to", shift="08:00-08:45")
    assert [(v["vehicle"], v["seq"], v["site_id"]) for v in checked.summary["violations"]] == [
        ("1", 2, "b"),
        ("1", 3, "c"),
        ("1", None, None),
    ]
    assert messages(checked) == [
        "trip 1 is over capacity from site b on: it carries 121, and the truck holds 100",
        "site c is served at 08:30, after it closes at 08:10",
        "it is home at 09:00, after its shift ends at 08:45",
    ]


@pytest.mark.parametrize(
    ("given", "changes", "rules"),
    [
        ({"v1": "axb"}, {}, ["unknown_site"]),
        ({"v1": "ac"}, {}, ["unusable_site"]),
        ({"v1": "a", "v2": "b"}, {}, ["unknown_vehicle"]),
        ({"vred": "a", "vblue": "b"}, {"vehicles": 2}, []),
        ({"vred": "a"}, {"fleet": pd.DataFrame({"name": ["van"]})}, ["unknown_vehicle"]),
        ({"v1": "a", "v2": "a"}, {"vehicles": 2}, ["repeat_visit"]),
        ({"v1": "ad"}, {}, []),
        ({"v1": "ad"}, {"required": "all"}, ["required_missed"] * 2),
        ({"v1": ["a", "tip", "b"]}, {"tip": town.DEPOT}, ["not_unloaded"]),
        ({"v1": "ab"}, {"fleet": pd.DataFrame({"max_km": [3]})}, ["max_distance"]),
    ],
)
def test_which_rules_are_broken(given, changes, rules):
    sites = town.street(1, 2, None, 3, kg=[30, 30, 30, 0])
    assert town.broken(town.check(sites, town.rounds(**given), **changes)) == rules


@pytest.mark.parametrize(
    ("columns", "changes", "rules"),
    [
        ({"time": ["08:01", "08:02"]}, {}, []),
        ({"time": ["08:01:00", "08:01:55"]}, {}, ["too_soon"]),
        ({"time": ["07:00", None]}, {}, ["before_opening", "before_shift"]),
        ({"time": ["23:59", "00:30"]}, {"shift": "22:00-06:00"}, []),
        ({"time": ["10:00", "13:00"]}, {"break_": "30@11:00-12:00"}, []),
        ({"time": ["10:59", "11:20"]}, {"break_": "30@11:00-11:10"}, ["no_break"]),
        ({"quantity": [31, None]}, {}, ["over_supply"]),
        ({"quantity": [29, 30]}, {}, ["not_emptied"]),
        ({"quantity": [29, 30]}, {"split": True}, []),
        ({"quantity": [10, 20]}, {"growing": True}, []),
        ({"quantity": [15, 20], "time": ["12:00", "12:30"]}, {"growing": True}, ["over_supply"]),
    ],
)
def test_given_times_and_quantities_are_checked_as_given(columns, changes, rules):
    given = town.rounds(v1="ab").assign(**columns)
    assert town.broken(town.check(town.street(1, 2), given, **changes)) == rules


def test_ids_that_a_spreadsheet_took_for_numbers_still_match():
    sites = town.street(1, 2, 3, 4, name=["007", "8", "09", "009"])
    checked = town.check(sites, town.rounds(v1=["7", "8.0", "9", "09"]))
    assert checked.stops["site_id"].dropna().tolist() == ["007", "8", "09"]
    assert town.broken(checked) == ["unknown_site"]


def test_the_best_quantities_are_worked_out_from_the_order():
    sites = town.street(1, 2, kg=80, eur=[1, 2])
    checked = town.check(sites, town.rounds(v1="ab"), split=True, price="eur")
    assert checked.stops["quantity"].tolist() == [0, 20, 80, 0]


def test_tips_go_where_they_cost_least():
    # Filling the truck would mean driving back from c to the tip beside a.
    sites = town.street(1, 10, 11, kg=[40, 50, 50])
    checked = town.check(sites, town.rounds(v1="abc"), tip=[town.at(2), town.at(-9)])
    assert checked.stops["kind"].tolist() == [
        "depot",
        "site",
        "tip",
        "site",
        "site",
        "tip",
        "depot",
    ]
    assert checked.profit == pytest.approx(140 - 22, abs=0.01)


def test_a_call_at_a_tip_that_is_not_there():
    sites = town.street(1)
    plan = town.plan(sites, tip=town.at(2))
    checked = town.check(sites, plan.stops, tip=town.at(5))
    assert town.broken(checked) == ["unknown_tip", "not_unloaded"]


@pytest.mark.parametrize("rounds", ["", "stops.geojson", "shp/stops.shp"])
def test_a_check_never_overwrites_the_rounds_it_checks(tmp_path, caplog, rounds):
    sites = town.street(1, 2)
    town.plan(sites, out=tmp_path, format="shp")
    before = (tmp_path / "plan.json").read_bytes()
    town.check(sites, tmp_path / rounds, out=tmp_path, capacity=10)
    assert (tmp_path / "plan.json").read_bytes() == before
    assert "--out has no effect" in caplog.text


def test_a_plan_is_checked_and_started_from_as_it_is():
    sites = town.street(1, 2, kg=[30, 40])
    plan = town.plan(sites)
    assert plan.profit > 0
    assert town.check(sites, plan).profit == pytest.approx(plan.profit)
    assert town.plan(sites, start_from=plan).summary["start_from"] is not None


def test_among_like_trucks_a_name_is_a_label(caplog):
    checked = town.check(town.street(1, 2, kg=[30, 40]), town.rounds(vblue="a", vred="b"))
    assert messages(checked) == ["no truck is left for it among 1; its round is not counted"]
    assert "blue" not in caplog.text


def test_start_from_names_each_site_that_has_gone(caplog):
    town.plan(town.street(1, 2, kg=[30, 40]), start_from=town.rounds(v1="axby"))
    assert 'the id "x"' in caplog.text
    assert 'the id "y"' in caplog.text


def test_what_a_notebook_shows():
    checked = town.check(town.street(1, 2, kg=60), town.rounds(v1="ab"))
    assert repr(checked).endswith(", broken rules 1>")
    assert "<title>Pickup rounds" in checked.map().get_root().render()
    with pytest.raises(InputError) as refusal:
        town.plan(town.street(1), quantity="tonnes")
    assert refusal.value._render_traceback_() == [f"InputError: {refusal.value}"]


def test_a_required_site_that_costs_money_is_emptied_at_its_stated_time():
    day = {"split": True, "growing": True, "required": "all", "price": -1, "shift": "08:00-16:00"}
    checked = town.check(town.street(1, kg=80), town.rounds(v1="a").assign(time="12:00"), **day)
    assert (messages(checked), checked.summary["quantity"]) == ([], pytest.approx(40, abs=0.01))


def test_start_from_tells_of_many_sites_that_have_gone_in_one_line(caplog):
    town.plan(town.street(1, 2), start_from=town.rounds(v1="atuvwxyzb"))
    assert caplog.text.count("left out") == 1
    assert 'no longer in the layer (7): "t", "u"' in caplog.text
