import json

import folium
import pytest

from mprp_gis.exports.formats import STANDARD_FILES
from mprp_gis.exports.gis import geojson
from mprp_gis.planner.result import Plan
from mprp_gis.scenario.options import FORMATS
from mprp_gis.support.errors import InputError
from tests.exports.samples import sample_rounds


def held(folder):
    return {
        p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in folder.rglob("*")
    }


def test_a_plan_shows_its_totals_and_its_map():
    plan = Plan(sample_rounds())
    assert (plan.profit, plan.bound, plan.interrupted) == (195, 243.75, False)
    assert repr(plan) == "<Plan: profit 195.00, vehicles 2, sites served 8 of 10>"
    assert isinstance(plan.map(), folium.Map)
    assert plan._repr_html_().startswith("<iframe srcdoc=")


def test_a_folder_gets_the_five_files_and_nothing_else(tmp_path):
    plan = Plan(sample_rounds())
    plan.save(tmp_path)
    assert set(held(tmp_path)) == set(STANDARD_FILES)
    assert json.loads((tmp_path / "plan.json").read_bytes()) == plan.summary | {"files": {}}


def test_changes_to_a_plans_tables_last_but_do_not_reach_its_files(tmp_path):
    plan = Plan(sample_rounds())
    plan.save(tmp_path)
    before = held(tmp_path)
    for table in (plan.routes, plan.stops, plan.skipped):
        table.to_crs(3067, inplace=True)
    plan.summary["profit"] = 0
    plan.save(tmp_path)
    assert (plan.stops.crs, plan.profit) == (3067, 195)
    assert all(held(tmp_path)[name] == before[name] for name in before if name != "map.html")


def test_exports_of_an_earlier_plan_go_and_the_users_files_stay(tmp_path, caplog):
    Plan(sample_rounds(), formats=FORMATS).save(tmp_path)
    mine = {"notes.txt": b"mine", "gpx/walk.gpx": b"mine", "stops.csv": b"edited"}
    for name, content in mine.items():
        (tmp_path / name).write_bytes(content)
    Plan(sample_rounds(["1"])).save(tmp_path)
    assert set(held(tmp_path)) == {*STANDARD_FILES, *mine, "gpx"}
    assert mine.items() <= held(tmp_path).items()
    assert "stops.csv is of an earlier plan" in caplog.text


@pytest.mark.parametrize("why", ["edited", "an input"])
def test_a_shapefile_that_is_kept_is_kept_whole(tmp_path, why):
    Plan(sample_rounds()).save(tmp_path, formats="shp")
    if why == "edited":
        (tmp_path / "shp" / "stops.dbf").write_text("edited")
    inputs = [tmp_path / "shp" / "stops.shp"] if why == "an input" else []
    Plan(sample_rounds(), inputs=inputs).save(tmp_path)
    assert set(held(tmp_path / "shp")) == {
        f"stops.{end}" for end in ("shp", "shx", "dbf", "prj", "cpg")
    }


def test_a_new_geopackage_does_not_inherit_the_old_ones_journal(tmp_path):
    (tmp_path / "plan.gpkg-wal").write_text("old")
    Plan(sample_rounds()).save(tmp_path, formats="gpkg")
    assert not (tmp_path / "plan.gpkg-wal").exists()


def test_a_smaller_fleet_leaves_no_file_of_a_truck_that_stays_home(tmp_path):
    for vehicles in (["1", "2"], ["1"]):
        Plan(sample_rounds(vehicles)).save(tmp_path, formats="gpx")
    assert set(held(tmp_path / "gpx")) == {"truck-1.gpx"}


def test_a_failed_save_leaves_the_earlier_plan(tmp_path, monkeypatch):
    Plan(sample_rounds()).save(tmp_path, formats=["csv", "gpx"])
    before = held(tmp_path)
    monkeypatch.setattr(geojson, "write", lambda rounds, folder: (folder / "no" / "x").touch())
    with pytest.raises(InputError, match="Cannot write"):
        Plan(sample_rounds(["1"])).save(tmp_path, formats=["csv"])
    assert held(tmp_path) == before


@pytest.mark.parametrize("name", ["stops.geojson", "stops.csv", "gpx/truck-1.gpx"])
def test_an_input_in_the_folder_is_not_overwritten(tmp_path, monkeypatch, name):
    (tmp_path / "gpx").mkdir()
    (tmp_path / name).write_text("input")
    monkeypatch.chdir(tmp_path)
    plan = Plan(sample_rounds(), formats=["csv", "gpx"], inputs=[name])
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(InputError, match="is an input"):
        plan.save(tmp_path)
    assert {name: content for name, content in held(tmp_path).items() if content} == {
        name: b"input"
    }


def test_an_export_replaces_an_earlier_plans_file_but_not_the_users_own(tmp_path):
    for _ in range(2):
        Plan(sample_rounds()).save(tmp_path, formats="kml")
    (tmp_path / "routes.csv").write_text("mine")
    before = held(tmp_path)
    with pytest.raises(InputError, match=r"routes\.csv is not of an earlier plan"):
        Plan(sample_rounds()).save(tmp_path, formats="csv")
    assert held(tmp_path) == before


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match=r'no format "xlsx".*gpkg'):
        Plan(sample_rounds()).save(tmp_path / "out", formats=["xlsx"])
    assert held(tmp_path) == {}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda plan, out: plan.save(None), "the name of a file or folder"),
        (lambda plan, out: plan.save(out, formats=True), 'no format "true"'),
        (lambda plan, out: plan.map(tiles=5), 'no provider is called "5"'),
    ],
)
def test_an_argument_of_the_wrong_type_is_refused(tmp_path, call, message):
    with pytest.raises(InputError, match=message):
        call(Plan(sample_rounds()), tmp_path)
