import json

import pandas as pd
import pytest

import mprp_gis
from mprp_gis import InputError
from tests import town


def test_the_depot_can_be_a_tip():
    sites = town.street(1, 2, 3, kg=80)
    plan = town.plan(sites, tip=town.DEPOT, tip_minutes=15)
    assert plan.stops["kind"].tolist() == ["depot", *["site", "tip"] * 3, "depot"]
    assert plan.profit == pytest.approx(240 - 12, abs=0.01)
    assert plan.routes["hours"][0] == pytest.approx((12 + 45) / 60, abs=0.01)


def test_a_tip_is_used_only_while_it_is_open():
    tips = town.street(2, 6, name=["near", "far"], closes=["08:01", "16:00"]).drop(columns="kg")
    plan = town.plan(town.street(1), tip=tips)
    assert plan.stops["place"].dropna().tolist() == ["depot", "far", "depot"]


def test_each_truck_of_a_fleet_has_its_own_size_and_depot():
    far = "{},{}".format(*town.at(30))
    fleet = pd.DataFrame({"name": ["van", "lorry"], "capacity": [30, 90], "start": ["", far]})
    plan = town.plan(town.street(1, 28, kg=[30, 90]), fleet=fleet, vehicles=None)
    assert plan.routes["vehicle"].tolist() == ["van", "lorry"]
    assert plan.routes["km"].tolist() == pytest.approx([2, 4], abs=0.01)


def test_a_cluster_repays_a_truck_that_no_site_does():
    plan = town.plan(town.street(5, 5.1, 5.2), cost_per_vehicle=70)
    assert plan.profit == pytest.approx(90 - 70 - 10.4, abs=0.01)


def test_required_sites_are_served_at_a_loss_or_named():
    plan = town.plan(town.street(20, None, 3, kg=[1, 1, 500]), required="all")
    assert plan.profit == pytest.approx(1 - 40, abs=0.01)
    assert plan.summary["required_missed"] == ["b", "c"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"depot": town.at(0, 500)}, r"depot at .* is 499 km .* around 25.0\d+,60.0000"),
        ({"depot": (60, 25)}, "swapped: give the longitude first, as 25,60"),
        ({"tip": (60, 25)}, "The tip at 60,25"),
        ({"depot": town.street(0, 1)}, "--depot holds 2 places"),
        ({"break_": "long@noon"}, "--break: "),
        ({"capacity": "1,500"}, "without commas"),
    ],
)
def test_slips_in_the_fleet_get_one_message(changes, message):
    with pytest.raises(InputError, match=message):
        town.plan(town.street(1), **changes)


def test_a_rather_far_depot_gets_a_warning(caplog):
    town.plan(town.street(80))
    assert "is 80 km from the nearest site" in caplog.text


def test_the_defaults_that_count_are_named():
    fleet = pd.DataFrame({"cost_per_km": [2], "cost_per_hour": [3], "cost_per_vehicle": [4]})
    plan = town.plan(town.street(1), fleet=fleet, vehicles=None, speed_kmh=None, price=1)
    assert plan.summary["defaults"] == {"service_minutes": 0, "speed_kmh": 30}


@pytest.mark.parametrize(
    ("changes", "flag"),
    [
        ({"fleet": pd.DataFrame({"capacity": [50]}), "vehicles": None}, "--capacity"),
        ({"fleet": pd.DataFrame({"name": ["van"]})}, "--vehicles"),
        ({"break_": "30@18:00-19:00"}, "--break"),
        ({"open": True}, "--open"),
        ({"tip": town.street(2, minutes=5), "tip_minutes": 9}, "--tip-minutes"),
    ],
)
def test_an_option_that_is_overruled_gets_a_warning(caplog, changes, flag):
    town.plan(town.street(1), **changes)
    assert [message.split()[0] for message in caplog.messages if "no effect" in message] == [flag]


def test_plan_json_repeats_the_run_from_anywhere(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    town.saved(town.scattered(1), tmp_path)
    day = {"price": "eur", "tip": [town.at(2)], "break_": "30@11:00-12:00", "split": True}
    first = town.plan("sites.geojson", **day, seed=5, threads=None, out="out")
    monkeypatch.chdir("out")
    again = mprp_gis.plan("plan.json")
    assert again.stops.equals(first.stops)
    assert again.summary["settings"] == json.loads(json.dumps(first.summary["settings"]))
    assert "no effect" not in caplog.text


def test_python_writes_nothing_unasked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert town.plan(town.street(1)).summary["settings"]["sites"] == "<in memory>"
    assert not list(tmp_path.iterdir())


def test_the_gain_over_the_starting_rounds():
    sites = town.street(1, 2, 3)
    start = town.plan(sites, start_from=town.rounds(v1="cab")).summary["start_from"]
    assert (start["profit"], start["gain"]) == pytest.approx((82, 2), abs=0.01)


def test_a_start_survives_sites_and_trucks_that_have_gone(caplog):
    start = town.rounds(vold="axb")
    plan = town.plan(town.street(1, 2, 3), start_from=start, tip=town.DEPOT)
    assert plan.summary["start_from"]["gain"] == pytest.approx(28, abs=0.01)
    assert 'no site has the id "x"' in caplog.text


def test_a_start_follows_sites_whose_row_numbers_have_shifted():
    yesterday = town.plan(town.street(1, 2, 3), id=None)
    today = town.plan(
        town.street(9, 2, 3, 1, kg=[1, 30, 30, 30]), id=None, start_from=yesterday.stops
    )
    assert today.summary["start_from"]["profit"] == pytest.approx(yesterday.profit, abs=0.01)


def test_a_start_that_matches_nothing_is_refused():
    with pytest.raises(InputError, match=r"--start-from: .* --id"):
        town.plan(town.street(1), start_from=town.rounds(v1="xyz"))


@pytest.mark.parametrize("seed", range(4))
def test_the_first_of_like_trucks_go_out(seed):
    fleet = pd.DataFrame({"name": ["cart", "van"], "count": [2, 5], "capacity": [1, 100]})
    sites = town.street(1, 2, 3, 4, kg=45)
    plan = town.plan(sites, fleet=fleet, cost_per_vehicle=5, seed=seed)
    assert plan.routes["vehicle"].tolist() == ["van 1", "van 2"]


def test_a_tables_value_that_equals_a_default_is_no_default():
    columns = {"cost_per_km": [1, 2], "cost_per_hour": [5, None]}
    fleet = pd.DataFrame(columns | {"shift_start": "00:00", "shift_end": "24:00"})
    defaults = town.plan(town.street(1), fleet=fleet).summary["defaults"]
    assert {"cost_per_km", "cost_per_hour", "shift"} & {*defaults} == {"cost_per_hour"}


def test_a_geoseries_serves_as_sites_depot_and_tip():
    sites, yard = town.street(1, 2).geometry, town.street(0).geometry.to_crs(3857)
    plan = town.plan(sites, id=None, quantity=30, depot=yard, tip=yard)
    assert plan.profit == pytest.approx(56, abs=0.01)


def test_a_column_in_place_of_its_name_is_refused_with_the_remedy():
    sites = town.street(1, 2)
    with pytest.raises(InputError, match="the name of a field"):
        town.plan(sites, quantity=sites["kg"])


@pytest.mark.parametrize("given", ["as the option", "in the table"])
def test_a_fleets_depot_may_be_in_the_sites_own_crs(given):
    yard = town.street(0).to_crs(3067).geometry[0]
    start = f"{yard.x},{yard.y}" if given == "in the table" else ""
    fleet = pd.DataFrame({"name": ["van"], "start": start})
    plan = town.plan(town.street(2).to_crs(3067), fleet=fleet, depot=None if start else yard)
    assert plan.summary["distance_km"] == pytest.approx(4, abs=0.01)


def test_one_workbook_holds_the_sites_and_a_sheet_called_fleet(tmp_path):
    path, (lon, lat) = tmp_path / "town.xlsx", town.at(1)

    def plan(fleet_sheet, sites_sheet):
        with pd.ExcelWriter(path) as book:
            sites = pd.DataFrame({"name": ["a"], "lon": lon, "lat": lat, "kg": 30})
            sites.to_excel(book, sheet_name=sites_sheet, index=False)
            fleet = pd.DataFrame({"name": ["van"], "capacity": [50]})
            fleet.to_excel(book, sheet_name=fleet_sheet, index=False)
        return town.plan(path, fleet=path, layer=sites_sheet)

    for sheets in (("Fleet", "Tonnen"), ("Fahrzeuge", "Sites")):
        assert plan(*sheets).routes["vehicle"].tolist() == ["van"]
    with pytest.raises(InputError, match='or call it "fleet"'):
        plan("Fahrzeuge", "Tonnen")
