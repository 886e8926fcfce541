"""The edit loop: a plan's files are changed by hand, and checked again."""

import os
import re
import sqlite3

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from tests import town

# Two trucks go east and west, each to three sites of 30.
EAST = (1, 2, 3, -1, -2, -3)
DAY = {"vehicles": 3, "capacity": 120, "required": "all", "service_minutes": 5}


@pytest.fixture
def folder(tmp_path):
    """A plan in which truck 1 serves a, b, c and truck 2 serves d, e, f."""
    given = town.rounds(v1="abc", v2="def")
    town.check(town.street(*EAST), given, **DAY, out=tmp_path, format=["csv", "gpkg", "shp"])
    return tmp_path


def edited(folder, site, **cells):
    stops = pd.read_csv(folder / "stops.csv", dtype={"vehicle": str, "seq": float})
    for name, value in cells.items():
        stops.loc[stops["site_id"] == site, name] = value
    return stops


def check(given, **changes):
    return town.check(town.street(*EAST), given, **DAY | changes)


def rounds_of(plan):
    sites = plan.stops[plan.stops["kind"] != "depot"].fillna({"site_id": "."})
    return ["".join(its) for _, its in sites.groupby("vehicle")["site_id"]]


@pytest.mark.parametrize(
    ("site", "cells", "rounds"),
    [
        ("c", {"seq": 0.5}, ["cab", "def"]),
        ("a", {"vehicle": "2", "seq": 1.5}, ["bc", "daef"]),
        ("a", {"vehicle": "Truck 2", "seq": 1.5}, ["bc", "daef"]),  # As the legend calls it.
        ("a", {"vehicle": "3"}, ["bc", "def", "a"]),
        ("a", {"vehicle": "2", "seq": np.nan}, ["bc", "adef"]),
        ("b", {"vehicle": "2"}, ["ac", "bdef"]),  # Its seq is that of e.
        ("b", {"vehicle": "2", "seq": 4}, ["ac", "bdef"]),  # That of the depot.
        ("b", {"vehicle": "2", "seq": 40}, ["ac", "bdef"]),
    ],
)
def test_a_stop_is_moved_and_its_times_are_worked_out_afresh(folder, site, cells, rounds):
    checked = check(edited(folder, site, **cells))
    assert town.broken(checked) == []
    # On a straight street, first and last are equally good for a stop at its other end.
    assert [re.sub("^def([ab])$", r"\1def", its) for its in rounds_of(checked)] == rounds


def test_an_unnumbered_stop_goes_where_it_is_in_time(folder):
    sites = town.street(
        *EAST, opens=["08:00", "12:00", *["08:00"] * 4], to=["16:00"] * 2 + ["09:00"] * 4
    )
    stops = edited(folder, "b", seq=np.nan).drop(columns="time")
    checked = town.check(sites, stops, **DAY, opens="opens", closes="to")
    assert (rounds_of(checked), town.broken(checked)) == (["acb", "def"], [])


def test_a_stop_that_fits_nowhere_is_told_and_with_a_tip_gets_a_trip():
    sites, given = town.street(1, 2, 3, kg=50), town.rounds(v1="abc").assign(seq=[1, 2, None])
    assert town.broken(town.check(sites, given)) == ["over_capacity"]
    given = town.rounds(v1=["a", "b", "tip", "c"]).assign(seq=[1, 2, 3, None])
    checked = town.check(sites, given, tip=town.at(4))
    assert (rounds_of(checked), town.broken(checked)) == (["ab.c."], [])


def test_the_edits_are_priced_and_named(folder):
    stops = edited(folder, "c", vehicle="2", seq=0.5)
    stops[stops["site_id"] != "f"].to_csv(folder / "stops.csv", index=False)
    edits = check(folder).summary["edits"]
    assert (edits["moved"], edits["added"], edits["removed"]) == (["c"], [], ["f"])
    assert (edits["distance_km"], edits["cost"]) == pytest.approx((2, 2), abs=0.01)
    assert edits["profit"] == pytest.approx(-32, abs=0.01)
    sites = town.saved(town.street(*EAST), folder)
    said = town.run("check", sites, **town.options(**DAY, plan=folder)).stdout
    assert "cost +2.00, profit -32.00, +2.00 km.\n  Sites moved (1): c.\n" in said


def test_other_options_are_no_edit(folder, caplog):
    assert "edits" not in check(folder, cost_per_km=5).summary
    assert "disagree" not in caplog.text


def test_an_edited_geojson_is_set_against_the_totals_of_its_plan(tmp_path):
    town.check(town.street(*EAST), town.rounds(v1="abc", v2="def"), **DAY, out=tmp_path)
    stops = gpd.read_file(tmp_path / "stops.geojson")
    stops[stops["vehicle"] == "1"].to_file(tmp_path / "stops.geojson")
    assert check(tmp_path).summary["edits"]["distance_km"] == pytest.approx(-6, abs=0.01)


@pytest.mark.parametrize("name", ["stops.geojson", "shp/stops.shp", "plan.gpkg"])
def test_a_folder_is_read_from_the_file_that_was_edited(folder, caplog, name):
    layer = {"layer": "stops"} if name == "plan.gpkg" else {}
    stops = gpd.read_file(folder / name, **layer)
    stops[stops["site_id"] != "b"].to_file(folder / name, **layer)
    assert rounds_of(check(folder)) == ["ac", "def"]
    assert f"are read from {name}, which was edited." in caplog.text


def test_edits_count_while_qgis_has_the_geopackage_open(folder):
    with sqlite3.connect(folder / "plan.gpkg") as package:
        package.execute("pragma journal_mode = wal")
        package.execute("delete from stops where site_id = 'b'")
        package.commit()
        assert rounds_of(check(folder)) == ["ac", "def"]
    package.close()


def test_of_two_edited_files_the_later_is_read(folder, caplog):
    stops = gpd.read_file(folder / "shp/stops.shp")
    stops[stops["site_id"] != "b"].to_file(folder / "shp/stops.shp")
    edited(folder, "c", seq=0.5).to_csv(folder / "stops.csv", index=False)
    os.utime(folder / "stops.csv", (0, 0))
    assert rounds_of(check(folder)) == ["ac", "def"]
    assert "edited last, and not from stops.csv" in caplog.text


def test_a_file_that_was_only_saved_again_is_no_edit(folder, caplog):
    edited(folder, "a").to_csv(folder / "stops.csv", index=False, sep=";", decimal=",")
    assert "edits" not in check(folder).summary
    assert "disagree" not in caplog.text


def test_a_dragged_stop_is_told(folder, caplog):
    checked = check(edited(folder, "b", lat=town.at(2, 0.12)[1]))
    assert 'away from their sites, by up to 120 m: "b"' in caplog.text
    assert checked.summary["distance_km"] == pytest.approx(12, abs=0.01)


@pytest.mark.parametrize(
    ("north", "rules"), [(0.01, []), (0.5, ["unknown_site", "required_missed"])]
)
def test_a_stop_is_added_by_drawing_it_on_its_site(folder, north, rules):
    stops = gpd.read_file(folder / "stops.geojson").query("site_id != 'b'")
    point = shapely.Point(town.at(2, north))
    drawn = gpd.GeoDataFrame({"vehicle": ["2"]}, geometry=[point], crs=4326)
    assert town.broken(check(pd.concat([stops, drawn]))) == rules


def test_a_time_that_was_changed_is_checked_as_given(folder):
    assert town.broken(check(edited(folder, "b", time="08:01:00"))) == ["too_soon"]


@pytest.mark.parametrize(("split", "growing"), [(True, False), (False, True), (True, True)])
def test_stale_quantities_are_worked_out_afresh(split, growing):
    sites, day = town.scattered(3, 12), {"split": split, "growing": growing, "vehicles": 3}
    day |= {"tip": town.DEPOT, "break_": "30@10:00-12:00", "opens": "from"}
    stops = town.plan(sites, **day).stops
    first = stops.index[stops["kind"] == "site"][0]
    stops.loc[first, "seq"] = None
    assert town.broken(town.check(sites, stops, **day)) == []


def test_trips_that_are_each_counted_from_one():
    given = town.rounds(v1=["c", "tip", "a", "tip"]).assign(trip=[1, 1, 2, 2], seq=[1, 2, 1, 2])
    assert rounds_of(town.check(town.street(1, 2, 3), given, tip=town.DEPOT)) == ["c.a."]


def test_edits_in_files_that_are_not_read_are_told(folder, caplog):
    edited(folder, "a", vehicle="2").to_excel(folder / "stops.xlsx")
    pd.read_csv(folder / "routes.csv").assign(vehicle=[2, 1]).to_csv(folder / "routes.csv")
    assert rounds_of(check(folder)) == ["abc", "def"]
    assert "stops.xlsx is not of this plan, and is not read" in caplog.text
    assert "routes.csv has changed, and is not read" in caplog.text
