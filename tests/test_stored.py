"""Plans of every kind, as a release wrote them, must open in every later one.

`tests/stored/` has a scenario file and its plan's folder for each. Add to them; never renew them.
"""

import json
from pathlib import Path

import geopandas as gpd
import pytest

import mprp_gis
from mprp_gis.scenario.paths import TAKE_FILES
from tests.test_format_1 import fields

STORED = Path(__file__).parent / "stored"
KINDS = sorted(path.stem for path in STORED.glob("*.toml"))
TOTALS = ("cost", "revenue", "distance_km", "sites_served")

pytestmark = pytest.mark.parametrize("kind", KINDS)


def as_written(kind):
    return json.loads((STORED / kind / "plan.json").read_text(encoding="utf-8"))


def test_a_check_finds_what_was_written(kind):
    checked, old = mprp_gis.check(STORED / kind, plan=STORED / kind), as_written(kind)
    assert checked.summary["violations"] == []
    assert [checked.summary[n] for n in TOTALS] == pytest.approx([old[n] for n in TOTALS], abs=0.02)
    stops = gpd.read_file(STORED / kind / "stops.geojson")
    assert checked.stops["site_id"].dropna().tolist() == stops["site_id"].dropna().tolist()


def test_a_repeat_has_the_same_settings_and_fields(kind, tmp_path):
    plan, old = mprp_gis.plan(STORED / kind, out=tmp_path), as_written(kind)
    assert plan.summary["sites_served"] == old["sites_served"]
    kept = {key: value for key, value in old["settings"].items() if key not in TAKE_FILES}
    assert kept.items() <= plan.summary["settings"].items()
    assert {path.name for path in (STORED / kind).iterdir()} <= {p.name for p in tmp_path.iterdir()}
    for path in (STORED / kind).glob("*json"):
        if path.name == "plan.json" or len(gpd.read_file(path)):
            assert fields(path) <= fields(tmp_path / path.name)
    assert mprp_gis.check(tmp_path, plan=tmp_path).summary["violations"] == []


def test_a_start_from_it_loses_nothing(kind):
    plan = mprp_gis.plan(STORED / kind, start_from=STORED / kind, cost_per_change=100)
    start = plan.summary["start_from"]
    assert start["broken_rules"] == 0
    assert start["distance_km"] == pytest.approx(as_written(kind)["distance_km"], abs=0.02)
    assert plan.summary["changes"]["moved"] == 0


def test_its_scenario_file_is_planned(kind):
    plan = mprp_gis.plan(STORED / f"{kind}.toml")
    assert plan.summary["sites_served"] == as_written(kind)["sites_served"]
