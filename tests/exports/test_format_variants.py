"""What the GIS files add for the temporal controller, door to door and a week."""

import geopandas as gpd
import pandas as pd
import pyogrio
import pytest

from mprp_gis.exports.gis import gpkg, gpx
from tests.exports import variants
from tests.exports.samples import sample_rounds
from tests.exports.test_formats import READERS, module_name


@pytest.mark.parametrize("export", READERS, ids=module_name)
def test_served_stretches_are_a_layer_of_their_own(tmp_path, export):
    export.write(variants.door_to_door(), tmp_path)
    stretches = READERS[export](tmp_path, "stretches")
    assert stretches["street"].tolist() == ["Elm Street", "Oak Road"]
    figures = stretches[["seq", "last_seq", "sites", "quantity", "km"]].astype(float)
    assert figures.to_numpy().tolist() == [[1, 3, 3, 60, 1], [4, 4, 1, 40, 0.25]]


@pytest.mark.parametrize("export", READERS, ids=module_name)
def test_a_weeks_routes_and_stops_have_their_day(tmp_path, export):
    export.write(variants.week(), tmp_path)
    assert READERS[export](tmp_path, "routes")["day"].astype(int).tolist() == [1, 1, 3]
    assert READERS[export](tmp_path, "stops")["day"].astype(int).tolist() == [1] * 12 + [3] * 3


def test_a_week_has_a_gpx_file_for_each_day_and_truck(tmp_path):
    gpx.write(variants.week(), tmp_path)
    stems = {path.stem for path in (tmp_path / "gpx").iterdir()}
    assert stems == {"day-1-truck-1", "day-1-truck-2", "day-3-truck-1"}


def test_gpx_has_a_track_of_what_is_collected_and_a_waypoint_for_each_stretch(tmp_path):
    gpx.write(variants.door_to_door(), tmp_path)
    path = tmp_path / "gpx" / "truck-1.gpx"
    assert gpd.read_file(path, layer="tracks").count_geometries().tolist() == [1, 2]
    comments = gpd.read_file(path, layer="waypoints")["cmt"].tolist()
    assert comments[1:-1] == ["06:10, collect 60 on the right", "06:40, collect 40 on the right"]


def test_a_geopackage_has_real_moments_through_the_week_and_past_midnight(tmp_path):
    gpkg.write(variants.week(), tmp_path)
    stops, legs = (READERS[gpkg](tmp_path, name) for name in ("stops", "legs"))
    assert stops["starts_at"].iloc[0] == pd.Timestamp("2024-06-03 06:00")
    last_site = stops.iloc[-2][["starts_at", "ends_at"]].tolist()
    assert last_site == [pd.Timestamp("2024-06-06 00:05"), pd.Timestamp("2024-06-06 00:07")]
    assert legs["starts_at"].iloc[-1] == last_site[1]
    assert pyogrio.read_info(tmp_path / "plan.gpkg", layer="calendar")["features"] == 10


def test_legs_add_up_to_the_round_and_tell_collecting_from_driving(tmp_path):
    gpkg.write(variants.door_to_door(), tmp_path)
    legs = READERS[gpkg](tmp_path, "legs")
    assert legs["kind"].tolist() == ["drive", "collect", "drive", "collect", "drive"]
    assert legs["km"].sum() == 2.5


def test_a_geopackage_takes_a_seq_between_two_and_keeps_a_users_field_named_like_ours(tmp_path):
    gpkg.write(sample_rounds(fields={"starts_at": "mine"}), tmp_path)
    stops = READERS[gpkg](tmp_path, "stops")
    assert (stops["seq"].dtype, stops["starts_at_2"][1]) == (float, "mine")
