"""The depot's rules, from the options to the tables, on cases small enough to work out by hand."""

import pandas as pd
import pytest

import mprp_gis
from mprp_gis import InputError
from tests import town

FLEET = pd.DataFrame({"name": ["van", "lorry"], "cost_per_km": [3, 1], "weight": [25, None]})


def all_of(sites, **changes):
    return town.plan(sites, **{"required": "all", "price": 0, **changes})


def test_cost_comes_first_with_its_units_and_its_own_gap(tmp_path):
    flags = town.options(**town.QUICK, required="all", currency="EUR", unit="kg", capacity=999)
    sites = town.saved(town.scattered(3), tmp_path)
    shown = town.run("plan", sites, **flags, out=tmp_path / "out").stdout
    summary = mprp_gis.plan(tmp_path / "out").summary
    assert f"Cost {summary['cost']:.2f} EUR: 25 of 25 sites served" in shown
    assert "Quantity (kg)" in shown
    assert "rofit" not in shown
    assert "rofit" not in town.run("plan", tmp_path / "out", out=tmp_path / "again").stdout
    assert summary["cost_bound"] == pytest.approx(summary["revenue"] - summary["bound"])
    assert summary["gap"] == pytest.approx(1 - summary["cost_bound"] / summary["cost"])


def test_a_negative_price_is_a_fee():
    plan = town.plan(town.street(1, 2, must=["yes", "no"]), price=-0.5, required="must")
    assert plan.profit == pytest.approx(-15 - 2, abs=0.01)
    assert plan.summary["objective"] == "profit"


@pytest.mark.parametrize(("pay_waiting", "cost"), [(False, 4 + 4), (True, 4 + 123)])
def test_waiting_is_paid_if_asked(pay_waiting, cost):
    sites = town.street(1, 2, at=["09:00", "11:00"])
    plan = all_of(sites, opens="at", closes="at", cost_per_hour=60, pay_waiting=pay_waiting)
    assert plan.summary["cost"] == pytest.approx(cost, abs=0.02)


def test_a_longest_day_lies_anywhere_in_the_shift():
    sites = town.street(1, 2, 40, at=["09:00", "15:00", "12:00"])
    plan = all_of(sites, opens="at", closes="at", vehicles=3, max_hours=1)
    assert sorted(town.served(plan).values()) == ["a", "b"]
    assert "its longest day" in plan.skipped["reason"][0]


def test_days_are_evened_out_or_the_shortfall_is_told(caplog):
    day = {"vehicles": 2, "capacity": 90, "service_minutes": 30}
    sites = town.street(1, 1.1, 1.2, 1.3)
    assert all_of(sites, **day).summary["evenness"]["spread_minutes"] > 60
    assert all_of(sites, **day, balance=5).routes["stops"].tolist() == [2, 2]
    assert "--balance" not in caplog.text
    all_of(town.street(1, 9, kg=90), **day, balance=5)
    assert "--balance 5 is not met" in caplog.text
    assert "differ by 16.0 minutes" in caplog.text


def test_overlap_counts_the_stops_inside_another_trucks_hull():
    sites = town.points((1, -2), (1, 2), (5, 0), (2, 0), (9, 0), kg=1)
    checked = town.check(sites, town.rounds(v1="abc", v2="de"), vehicles=2)
    assert checked.summary["overlap"] == pytest.approx(1 / 5)


def test_a_site_keeps_to_the_trucks_that_it_names():
    sites = town.street(1, -1, only=["van", ""])
    assert town.served(all_of(sites, fleet=FLEET, served_by="only")) == {"van": "a", "lorry": "b"}


def test_a_site_may_name_a_truck_that_is_off_work():
    sites, fleet = town.street(1, 2, only=["van", "van;lorry"]), FLEET.assign(on_days=["Tu", ""])
    plan = all_of(sites, fleet=fleet, served_by="only", date="2026-05-11")
    assert town.served(plan) == {"lorry": "b"}
    assert plan.skipped["reason"][0].startswith("no truck on its days")


def test_a_second_measure_fills_a_truck_too():
    sites = town.street(1, 2, 3, weight=[20, 30, 45], kg=1)
    plan = all_of(sites, fleet=FLEET, load={"weight": 40})
    assert town.served(plan) == {"van": "a", "lorry": "b"}
    assert plan.routes[["qty_2", "cap_2"]].to_numpy().tolist() == [[20, 25], [30, 40]]
    assert plan.skipped["reason"][0].startswith("more than any truck holds")


def test_a_part_of_a_site_has_its_share_of_each_measure():
    plan = town.plan(town.street(1, weight=60), load="weight=20", split=True)
    assert town.served(plan, "quantity", "qty_2", "load_2") == [pytest.approx((10, 20, 20))]
    assert "in proportion" in plan.summary["notes"][0]


def test_a_shop_that_closes_for_lunch_is_served_after_it():
    sites = town.street(100, hours="07:00-09:30,13:00-14:00", kg=90)
    plan = all_of(sites, opening_hours="hours", shift="08:00-16:00")
    assert town.served(plan, "time", "opens", "windows") == [
        ("13:00:00", "13:00:00", "07:00-09:30;13:00-14:00")
    ]
    assert all_of(sites, opening_hours="hours", rules=1).summary["required_missed"] == ["a"]


def test_a_tip_has_several_windows_and_one_name():
    tip = town.street(2, name=["yard"], opening_hours="08:00-08:01,15:00-15:01")
    plan = town.plan(town.street(1), tip=tip.drop(columns="kg"))
    assert plan.stops.query("kind == 'tip'")[["place", "time"]].to_numpy().tolist() == [
        ["yard", "15:00:00"]
    ]


def test_a_site_grows_from_its_first_opening_to_its_last_closing():
    sites = town.street(1, hours="08:00-10:00,14:00-16:00", kg=80)
    plan = town.plan(sites, opening_hours="hours", growing=True, shift="08:00-15:01")
    assert plan.summary["quantity"] == pytest.approx(70, abs=0.01)


@pytest.mark.parametrize(("price", "rounds"), [(0, {"1": "cd", "2": "abe"}), (50, None)])
def test_rounds_keep_their_trucks_and_changes_are_priced_and_told(price, rounds):
    sites = town.street(1, 2, -1, -2, 1.5)
    earlier = town.rounds(v1="cdx", v2="ab") if rounds else town.rounds(v1="cbx", v2="ad")
    plan = all_of(sites, vehicles=2, start_from=earlier, cost_per_change=price)
    assert plan.summary["changes"] == {"kept": 4, "moved": 0, "new": 1, "dropped": 1}
    assert town.served(plan) == (rounds or {"1": "bce", "2": "ad"})


def test_a_stop_that_moves_names_its_earlier_truck():
    plan = all_of(town.street(5, 5.1, 5.2), vehicles=2, start_from=town.rounds(v1="a", v2="bc"))
    assert sorted(town.served(plan, "site_id", "vehicle", "was")) == [
        ("a", "2", "1"),
        ("b", "2", "2"),
        ("c", "2", "2"),
    ]
    assert plan.summary["changes"]["moved"] == 1


@pytest.mark.parametrize("load", ["weight", "weight=0", ["kg=1", "KG=2"]])
def test_a_load_needs_one_field_and_its_capacity(load):
    with pytest.raises(InputError, match=r"^--load"):
        town.plan(town.street(1), load=load)
