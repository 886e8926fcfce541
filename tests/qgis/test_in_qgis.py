"""Drive the plugin in a real QGIS. QGIS_PYTHON names its Python, if that is not the system's."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from mprp_gis.exports.colours import PALETTE
from tests import town

ROOT = Path(__file__).parents[2]
PYTHON = os.environ.get("QGIS_PYTHON", "/usr/bin/python3")


def has_qgis():
    asked = [PYTHON, "-I", "-c", "import qgis.core"]
    return Path(PYTHON).exists() and subprocess.run(asked, capture_output=True).returncode == 0


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    if not has_qgis():
        pytest.skip("QGIS is not installed: apt-get install qgis python3-qgis")
    folder = tmp_path_factory.mktemp("qgis")
    assert town.run("qgis-plugin", out=folder / "plugin.zip").exit_code == 0
    # The plugin clears PYTHONPATH, and this checkout must be the one that it runs.
    paths = shlex.quote(os.pathsep.join([str(ROOT), os.environ.get("PYTHONPATH", "")]))
    program = folder / "mprp-gis"
    program.write_text(
        f'#!/bin/sh\nPYTHONPATH={paths} exec {shlex.quote(sys.executable)} -m mprp_gis "$@"\n'
    )
    program.chmod(0o755)
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "PATH": f"{folder}:/usr/bin:/bin"}
    script = [PYTHON, "-I", Path(__file__).with_name("analyst.py")]
    words = [*script, folder / "plugin.zip", ROOT / "data", folder]
    ended = subprocess.run(words, env=environment, capture_output=True, text=True, timeout=800)
    assert ended.returncode == 0, ended.stderr
    return folder


@pytest.fixture(scope="module")
def seen(folder):
    return json.loads((folder / "seen.json").read_text(encoding="utf-8"))


def test_the_selection_is_planned(seen):
    assert 50 < len(seen["selected"]) < 200
    assert sorted(seen["planned"]) == seen["selected"]


def test_an_untouched_form_adds_no_option(folder):
    summary = json.loads((folder / "plan/plan.json").read_text(encoding="utf-8"))
    assert {"shift", "cost_per_km", "cost_per_hour"} <= set(summary["defaults"])
    assert summary["settings"]["depot"] == pytest.approx([24.951, 60.168], abs=0.002)
    assert (folder / "plan/stops.csv").is_file()


def test_a_moved_stop_is_checked_on_its_new_truck(seen):
    site, truck = seen["moved"]
    assert seen["planned"][site] != truck
    assert seen["checked"] == {**seen["planned"], site: truck}
    assert seen["broken rules"] == 0
    assert any(line.startswith("The edits") for line in seen["log"])


def test_the_result_is_loaded_in_the_trucks_colours(seen):
    assert list(seen["loaded"]) == ["places", "stops", "skipped", "legs", "routes"]
    assert {"stops", "legs"} <= set(seen["played"])
    assert seen["loaded"]["stops"] != "singleSymbol"
    assert {colour.lower() for colour in PALETTE[:2]} <= set(seen["colours"])


def test_the_temporal_controller_shows_the_stops_of_one_day_of_a_week(seen):
    assert seen["days at noon"] == [2]


def test_cancel_keeps_the_best_plan_and_loads_it(folder, seen):
    summary = json.loads((folder / "cancelled/plan.json").read_text(encoding="utf-8"))
    assert summary["interrupted"]
    assert summary["sites_served"] == len(seen["selected"])
    assert "stops" in seen["loaded on cancel"]


def test_a_refusal_is_the_programs_own_and_leaves_nothing(folder, seen):
    assert 'has no field "tonnes"' in seen["bad field"]
    assert 'Nothing is selected in "Keittiöt"' in seen["no selection"]
    assert not (folder / "refused").exists()


def test_a_missing_program_comes_with_the_way_to_install_it(seen):
    assert "pipx install" in seen["no program"]
