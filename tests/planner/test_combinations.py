"""Any mix of options gives a plan that adds up and passes its check, or is refused by name."""

import re

import geopandas as gpd
import pytest
from pyproj import Geod

import mprp_gis
from mprp_gis import InputError
from tests.planner import drawing

REFUSAL = re.compile(r"--method \w+ does not support|--[\w-]+ cannot be combined with --")
# A plan may fall short of these, and then says so itself.
WISHES = {"required_missed", "balance", "overflow", "left_full"}


def assert_adds_up(plan, sites):
    summary, routes, stops = plan.summary, plan.routes, plan.stops
    served, skipped = set(stops["site_id"].dropna()), list(plan.skipped["site_id"])
    assert sorted([*served, *skipped]) == sorted(sites["name"])
    assert all(plan.skipped["reason"])
    drawn = sum(map(Geod(ellps="WGS84").geometry_length, routes.geometry)) / 1000
    assert drawn == pytest.approx(summary["distance_km"], rel=0.002, abs=0.002)
    assert stops["quantity"].sum() == pytest.approx(summary["quantity"], abs=0.001)
    assert routes["cost"].sum() == pytest.approx(summary["cost"], abs=0.001)
    assert summary["bound"] is None or summary["bound"] >= summary["profit"] - 1e-6
    for _, its in stops.groupby((stops["seq"] == 0).cumsum()):
        assert its["time"].is_monotonic_increasing
        assert its["km"].is_monotonic_increasing


def assert_passes_its_check(plan, folder):
    summary, checked = plan.summary, mprp_gis.check(folder, plan=folder).summary
    broken = {violation["rule"] for violation in checked["violations"]}
    assert broken <= WISHES, checked["violations"]
    assert ("required_missed" in broken) == bool(summary["required_missed"])
    assert ("balance" in broken) == any("--balance" in note for note in summary["notes"])
    assert "overflow" not in broken or summary["required_overflowing"]
    for total in ("cost", "revenue", "distance_km"):
        assert checked[total] == pytest.approx(summary[total], abs=0.05), total


def assert_is_started_from(plan, folder):
    again = mprp_gis.plan(folder, start_from=folder, method="search", cost_per_change=1000)
    assert again.summary["start_from"]["distance_km"] == pytest.approx(
        plan.summary["distance_km"], abs=0.01
    )
    assert again.summary["changes"]["new"] <= plan.summary["sites_skipped"]


@pytest.mark.parametrize("seed", range(24))
def test_a_mix_of_options(tmp_path, seed):
    sites, options = drawing.scenario(seed, tmp_path)
    try:
        plan = mprp_gis.plan(sites, **options, out=tmp_path / "out")
    except InputError as error:
        if not REFUSAL.search(str(error)):
            raise
        return
    assert_adds_up(plan, gpd.read_file(sites))
    assert_passes_its_check(plan, tmp_path / "out")
    if not plan.routes.empty:
        assert_is_started_from(plan, tmp_path / "out")
