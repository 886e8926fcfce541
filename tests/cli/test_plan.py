import json
import os
import signal
import subprocess
import sys

import pandas as pd
import pytest

from mprp_gis import solvers
from tests import town

FILES = ["map.html", "plan.json", "routes.geojson", "skipped.geojson", "stops.geojson"]


@pytest.fixture
def plan(tmp_path):
    def run(sites, **changes):
        flags = town.options(**town.QUICK | {"out": tmp_path / "out"} | changes)
        return town.run("plan", town.saved(sites, tmp_path), **flags)

    return run


def test_the_summary_has_the_trucks_the_totals_and_the_defaults(plan, tmp_path):
    result = plan(town.street(1, 2, 30, kg=[30, 30, 1]))
    assert result.exit_code == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == FILES
    rows = [line.split() for line in result.stdout.splitlines()]
    assert rows[0] == ["Truck", "Stops", "Quantity", "km", "Hours", "Revenue", "Cost", "Profit"]
    assert ["Total", "2", "60", "4.0", "0.1", "60.00", "4.00", "56.00"] in rows
    assert "Profit 56.00: 2 of 3 sites served, with 1 of 1 trucks." in result.stdout
    assert "1  does not pay" in result.stdout
    assert "--price 1, " in result.stdout
    assert "--speed-kmh" not in result.stdout
    assert "Planning" in result.stderr


def test_quiet_keeps_warnings_and_results(plan):
    result = plan(town.street(1), quiet=True, oneway="dir")
    assert result.stderr == "Warning: --oneway has no effect without --roads.\n"
    assert "Profit 28.00" in result.stdout


def test_users_text_is_printed_as_typed(plan, tmp_path):
    pd.DataFrame({"name": ["[bold]:smile:[/x]\x1b[2J"]}).to_csv(tmp_path / "fleet.csv", index=False)
    result = plan(town.street(1), fleet=tmp_path / "fleet.csv", vehicles=None)
    assert "[bold]:smile:[/x]" in result.stdout
    assert "\x1b" not in result.stdout


def test_required_sites_that_are_left_are_named_with_status_1(plan, tmp_path):
    result = plan(town.street(1, None), required="all")
    assert result.exit_code == 1
    assert "Required sites not served (1): b." in result.stdout
    assert (tmp_path / "out/plan.json").exists()


@pytest.mark.parametrize(
    "changes", [{"quantity": "kilos"}, {"capacity": "nan"}, {"depot": None}, {"tiles": "nosuch"}]
)
def test_bad_input_gets_one_message_and_leaves_earlier_output(plan, tmp_path, changes):
    plan(town.street(1))
    before = [(tmp_path / "out" / name).read_bytes() for name in FILES]
    result = plan(town.street(2), **changes)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("Error: ")
    assert [(tmp_path / "out" / name).read_bytes() for name in FILES] == before


def test_out_is_checked_before_the_search(plan, tmp_path, monkeypatch):
    plan(town.street(1))
    monkeypatch.delattr(solvers, "solve")
    assert "is not a folder" in plan(town.street(1), out=tmp_path / "sites.geojson").stderr
    flags = town.options(out=tmp_path / "out")
    assert "overwritten" in town.run("plan", tmp_path / "out/stops.geojson", **flags).stderr


def test_a_plan_can_be_repeated_and_improved_in_place(plan, tmp_path):
    plan(town.street(1, 2))
    out = tmp_path / "out"
    result = town.run("plan", out / "plan.json", out=out, start_from=out, price=2)
    assert "Profit 116.00" in result.stdout
    assert "Gain over the starting rounds: 0.00" in result.stdout


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_writes_the_best_plan_so_far(tmp_path):
    sites = town.saved(town.scattered(0, 200), tmp_path)
    flags = "--depot 25,60 --quantity kg --vehicles 5 --capacity 500 --time-limit 600 --threads 1"
    with subprocess.Popen(
        [sys.executable, "-m", "mprp_gis", "plan", sites, *flags.split()],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        next(line for line in process.stderr if line.startswith("Searching"))
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate()
    summary = json.loads((tmp_path / "out/plan.json").read_text())
    assert process.returncode == 130
    assert summary["interrupted"]
    assert summary["profit"] > 0
    assert "interrupted" in output


@pytest.mark.parametrize("depot", [["25.0,", "60"], ["25", "60.0"]])
def test_flags_as_people_type_them(tmp_path, depot):
    flags = ["–depot", *depot, "--Cost_per_km=1,5", "--price", "2"]
    others = town.options(**town.QUICK, depot=None, out=tmp_path)
    assert town.run("plan", town.saved(town.street(1), tmp_path), *flags, **others).exit_code == 0
    profit = json.loads((tmp_path / "plan.json").read_text())["profit"]
    assert profit == pytest.approx(2 * 30 - 1.5 * 2, abs=0.01)


@pytest.mark.parametrize(
    ("days", "first_line"), [(2, "Mon 11 May 1 1 90"), (16, "Mon 11 May 2 2 180")]
)
def test_a_week_is_told_by_round_and_a_busy_one_by_day(plan, days, first_line):
    week = {"days": days, "visits": days, "date": "2026-05-11", "required": "all", "vehicles": 2}
    lines = plan(town.street(1, 2, kg=90), **week).stdout.splitlines()
    assert " ".join(lines[2].split()).startswith(first_line)
