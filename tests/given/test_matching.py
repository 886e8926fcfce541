import unicodedata

import pandas as pd
import pytest

from tests import town

SOUTH = unicodedata.normalize("NFD", "Süd")


@pytest.mark.parametrize(
    "names", [("NORTH", "North"), ("Süd", SOUTH), ("Süd", "sud"), ("O'Hara", "O’Hara"), ("07", "7")]
)
@pytest.mark.parametrize("in_fleet", [False, True])
def test_two_spellings_are_one_truck(names, in_fleet, caplog):
    fleet = pd.DataFrame({"name": [names[0], "other"]}) if in_fleet else None
    given = town.rounds(v1="ab").assign(vehicle=names)
    checked = town.check(town.street(1, 2, kg=60), given, vehicles=2, fleet=fleet)
    assert town.broken(checked) == ["over_capacity"]
    assert "spell one truck" in caplog.text


@pytest.mark.parametrize(
    ("names", "fleet"), [(("A", "Å"), None), (("a", "A"), pd.DataFrame({"name": ["A", "a"]}))]
)
def test_trucks_that_are_told_apart_stay_two(names, fleet):
    given = town.rounds(v1="a", v2="b").assign(vehicle=names)
    checked = town.check(town.street(1, 2, kg=60), given, vehicles=2, fleet=fleet)
    assert (town.broken(checked), len(checked.routes)) == ([], 2)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("'-12", "'-12"),
        ("-12", "-12"),
        ("'=b", "=b"),
        (SOUTH, "Süd"),
        ("SUD", "Süd"),
        ("o’hara", "O'Hara"),
        ("x", "x"),
        ("X", "X"),
    ],
)
def test_an_id_is_found_by_the_strictest_spelling_that_fits(written, meant):
    sites = town.street(*range(1, 8), name=["'-12", "-12", "=b", "Süd", "O'Hara", "x", "X"])
    assert town.check(sites, town.rounds(v1=[written])).stops["site_id"][1] == meant


@pytest.mark.parametrize("place", ["afternoon", "AFTERNOON", "tip", None])
@pytest.mark.parametrize("timed", [True, False])
def test_of_two_tips_at_one_spot_the_name_or_the_hour_tells(place, timed):
    lon, lat = town.at(2)
    hours = {"opens": ["07:00", "13:00"], "closes": ["12:00", "17:00"]}
    tips = pd.DataFrame({"name": ["morning", "afternoon"], "lon": lon, "lat": lat, **hours})
    given = town.rounds(v1=["a", None]).assign(kind=["site", "tip"], place=[None, place])
    given = given.assign(lon=[town.at(1)[0], lon], lat=[town.at(1)[1], lat])
    given = given.assign(time=["13:10", "13:30"]) if timed else given
    checked = town.check(town.street(1), given, tip=tips, opens="13:00")
    assert (town.broken(checked), checked.stops["place"][2]) == ([], "afternoon")


def test_rounds_of_a_selection_are_checked_on_the_whole_layer():
    sites = town.street(1, 2, 3, 4)
    plan = town.plan(sites[2:], id=None)
    assert sorted(town.check(sites, plan, id=None).stops["name"].dropna()) == ["c", "d"]


def test_a_table_may_name_its_sites_as_the_layer_does():
    given = pd.DataFrame({"ID": [7, 8], "Truck": "1", "Stop no.": [2, 1], "Name": ["a", "b"]})
    assert town.check(town.street(1, 2), given).stops["site_id"].dropna().tolist() == ["b", "a"]
