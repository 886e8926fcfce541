import json

import pandas as pd
import pytest
from pyproj import Geod

import mprp_gis
from tests import town


def test_a_day_with_a_tip_and_a_break_is_told_stop_by_stop():
    day = {"tip": town.at(5), "tip_minutes": 10, "service_minutes": 2, "capacity": 60}
    given = town.rounds(v1=["a", "", "b", "tip", "c", "tip"]).assign(kind="site")
    given.loc[1, "kind"] = "break"
    checked = town.check(town.street(1, 2, 4), given, break_="30@08:03-08:04", **day)
    columns = ["kind", "trip", "time", "quantity", "load", "minutes"]
    assert checked.stops[columns].to_numpy().tolist() == [
        ["depot", 1, "08:00:00", 0, 0, 0],
        ["site", 1, "08:01:00", 30, 30, 2],
        ["break", 1, "08:03:00", 0, 30, 30],
        ["site", 1, "08:34:00", 30, 60, 2],
        ["tip", 1, "08:39:00", 0, 0, 10],
        ["site", 2, "08:50:00", 30, 30, 2],
        ["tip", 2, "08:53:00", 0, 0, 10],
        ["depot", 2, "09:08:00", 0, 0, 0],
    ]
    assert checked.stops["km"].tolist() == pytest.approx([0, 1, 1, 2, 5, 6, 7, 12], abs=0.01)
    route = checked.routes.iloc[0]
    assert (route["stops"], route["trips"], route["end"]) == (3, 2, "09:08:00")
    assert route["profit"] == pytest.approx(90 - 12, abs=0.01)


def test_own_fields_keep_their_kind_and_never_replace_ours():
    sites = town.street(1, 2, Time=["soon", "late"], time_2=[7, 8], reason="mine", kg=[30, 0])
    plan = town.plan(sites)
    stop = plan.stops.iloc[1]
    assert (stop["time"], stop["Time_3"], stop["time_2"]) == ("08:01:00", "soon", 7)
    assert plan.stops["time_2"].dtype == "Int64"
    assert plan.skipped["reason_2"].tolist() == ["mine"]


def test_a_skipped_site_has_a_quantity_only_if_its_row_gave_one(tmp_path):
    town.plan(town.street(1, 2, None, kg=[0, None, None]), out=tmp_path)
    features = json.loads((tmp_path / "skipped.geojson").read_bytes())["features"]
    assert [feature["properties"]["quantity"] for feature in features] == [0, None, None]


def test_times_run_past_24_after_midnight():
    sites = town.street(1, start="01:00", stop="02:00")
    plan = town.plan(sites, shift="22:00-06:00", opens="start", closes="stop")
    assert plan.stops["time"].tolist() == ["24:59:00", "25:00:00", "25:01:00"]


@pytest.mark.parametrize("crs", [3067, 3857, 32635, "+proj=tmerc +lon_0=24 +units=us-ft"])
@pytest.mark.parametrize("seed", range(2))
def test_the_layers_crs_does_not_change_the_profit_of_given_rounds(crs, seed):
    sites = town.scattered(seed)
    given = town.rounds(v1=sites["name"][:12], v2=sites["name"][12:])
    profits = [town.check(s, given, vehicles=2).profit for s in (sites, sites.to_crs(crs))]
    assert profits[1] == pytest.approx(profits[0], rel=1e-7)


@pytest.mark.parametrize("layer", ["DPW_LitterBarrels.geojson", "stateplane"])
def test_distances_in_cambridge_are_geodesic(public_data, layer):
    options = {"depot": (-71.09758, 42.37175), "quantity": 10, "vehicles": 3, "capacity": 500}
    plan = mprp_gis.plan(public_data / "cities/cambridge-ma" / layer, **options, **town.QUICK)
    geodesic = pd.Series(map(Geod(ellps="WGS84").geometry_length, plan.routes.geometry)) / 1000
    assert len(plan.routes) == 3
    assert plan.routes["km"].tolist() == pytest.approx(geodesic.tolist(), rel=0.002)
