"""Files of format 1 must open in every later version. Add to these fixtures; never renew them."""

import json
from pathlib import Path

import pytest

import mprp_gis
from tests import town

FIXTURES = Path(__file__).parent / "format-1"
PROFIT = 78.474


def fields(path):
    document = json.loads(path.read_text(encoding="utf-8"))
    return set(document["features"][0]["properties"] if "features" in document else document)


@pytest.mark.parametrize("scenario", ["scenario.toml", "plan/plan.json"])
def test_a_scenario_is_planned_into_files_with_the_same_fields(tmp_path, scenario):
    plan = mprp_gis.plan(FIXTURES / scenario, out=tmp_path)
    assert plan.skipped["site_id"].tolist() == ["010", "011"]
    assert plan.profit >= PROFIT - 0.01
    for old in (FIXTURES / "plan").iterdir():
        assert fields(old) <= fields(tmp_path / old.name)


def test_a_plan_folder_is_checked():
    checked = mprp_gis.check(FIXTURES / "scenario.toml", plan=FIXTURES / "plan")
    assert checked.summary["violations"] == []
    assert checked.profit == pytest.approx(PROFIT, abs=0.01)


def test_a_plan_folder_is_started_from():
    plan = mprp_gis.plan(FIXTURES / "scenario.toml", start_from=FIXTURES / "plan")
    assert plan.summary["start_from"]["profit"] == pytest.approx(PROFIT, abs=0.01)


def test_a_solution_file_is_started_from(tmp_path):
    old, new = FIXTURES / "solution.json", tmp_path / "solution.json"
    instance = FIXTURES.parent / "cases/small-1.vrp"
    town.run("solve", instance, variant="mprp-m", start_from=old, iterations=0, out=new)
    assert json.loads(new.read_text())["profit"] >= json.loads(old.read_text())["profit"] - 1e-6
    assert fields(old) <= fields(new)
