import json
import shutil
from pathlib import Path

import pytest

from tests import town
from tests.model.test_vrplib import TWO_DEPOTS

INSTANCE = Path(__file__).parents[1] / "cases/small-1.vrp"


def test_a_solution_is_written_and_can_be_started_from(tmp_path):
    out = tmp_path / "solution.json"
    result = town.run("solve", INSTANCE, variant="mprp-m", out=out, **town.QUICK)
    first = json.loads(out.read_text())
    assert (result.exit_code, first["variant"]) == (0, "mprp-m")
    assert f"Profit {first['profit']:,.2f}" in result.stdout
    town.run("solve", INSTANCE, variant="mprp-m", out=out, start_from=out, iterations=0)
    assert json.loads(out.read_text())["profit"] >= first["profit"] - 1e-6


@pytest.mark.parametrize("flags", [{"time_limit": "nan"}, {"variant": "vrp"}, {"out": "same.vrp"}])
def test_bad_options_are_refused(tmp_path, monkeypatch, flags):
    monkeypatch.chdir(tmp_path)
    shutil.copy(INSTANCE, "same.vrp")
    assert town.run("solve", "same.vrp", **flags).exit_code == 2
    assert Path("same.vrp").read_bytes() == INSTANCE.read_bytes()


def test_cost_comes_first_where_all_is_required(tmp_path):
    instance, out = tmp_path / "two.vrp", tmp_path / "solution.json"
    instance.write_text(TWO_DEPOTS)
    result = town.run("solve", instance, required="all", out=out, **town.QUICK)
    assert json.loads(out.read_text())["cost"] == 107
    assert result.stdout.startswith("Cost 107.00: 2 of 2 sites served")
    assert "no plan costs less" in result.stdout


def test_a_start_that_is_nested_without_end_is_no_solution(tmp_path):
    (tmp_path / "two.vrp").write_text(TWO_DEPOTS)
    (tmp_path / "deep.json").write_text("[" * 100_000)
    result = town.run("solve", tmp_path / "two.vrp", start_from=tmp_path / "deep.json")
    assert (result.exit_code, "is not a solution" in result.stderr) == (2, True)
