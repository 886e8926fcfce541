import geopandas as gpd
import pandas as pd
import pytest
import shapely

from mprp_gis.support.errors import InputError
from mprp_gis.travel import is_line_layer
from tests.travel.towns import SQUARE, degrees, drive, layer, minutes, table

# The south side, the east side drawn backwards, and the rest.
SIDES = SQUARE[:2], SQUARE[2:0:-1], SQUARE[2:]
CORNERS = SQUARE[:3]
ONE_WAY = [[0, 1000, 2000], [3000, 0, 1000], [2000, 3000, 0]]


@pytest.mark.parametrize(
    "codes",
    [
        [1, -1, 0],
        [1.0, -1.0, float("nan")],
        ["1", "-1", None],
        ["Yes ", "-1", "no"],
        ["Y", "reverse", "N"],
        ["FT", "TF", "B"],
        ["ft", "tf", ""],
        ["F", "T", "B"],
        pd.array([1, -1, None], "Int64"),
    ],
)
def test_the_usual_codings(codes):
    assert table(drive(layer(*SIDES, Dir=codes), *CORNERS, oneway="dir")) == ONE_WAY


def test_true_and_false():
    town = layer(SQUARE[:3], SQUARE[2:], way=[True, False])
    assert table(drive(town, *CORNERS, oneway="way")) == ONE_WAY


def test_n_closes_a_street_beside_ft_and_tf():
    town = layer(*SIDES, CORNERS[::2], way=["FT", "TF", "B", "N"])
    assert table(drive(town, *CORNERS, oneway="way")) == ONE_WAY


@pytest.mark.parametrize(
    ("codes", "field", "message"),
    [
        ([1, "north", 2], "Direction", 'row 2 has "north"; row 3 has "2"'),
        (["T", "F", "F"], "Direction", "true and false, or to and from"),
        ([1, 1, 1], "Directon", 'no field "Directon" .* Choose from: Direction'),
    ],
)
def test_doubtful_directions_are_errors(codes, field, message):
    with pytest.raises(InputError, match=message):
        drive(layer(*SIDES, Direction=codes), *CORNERS, oneway=field)


def test_without_a_field_all_streets_are_two_way_and_a_likely_field_is_named(caplog):
    assert table(drive(layer(*SIDES, ONE_WAY=[1, -1, 0]), *CORNERS))[1] == [1000, 0, 1000]
    assert "--oneway ONE_WAY" in caplog.text


@pytest.mark.parametrize(("speed_kmh", "expected"), [(None, 2), (60, 1)])
def test_a_layer_has_one_speed(speed_kmh, expected):
    travel = drive(layer(SQUARE), *CORNERS, speed_kmh=speed_kmh)
    assert minutes(travel)[0, 1] == pytest.approx(expected)


def test_a_layer_made_from_openstreetmap_keeps_its_rules():
    classes = ["residential"] * 3 + ["footway"]
    town = layer(*SIDES, CORNERS[::2], fclass=classes, oneway=["F", "T", "B", "B"], maxspeed=0)
    assert table(drive(town, *CORNERS)) == ONE_WAY


def test_a_roundabout_in_such_a_layer_needs_no_direction():
    town = layer(SQUARE, highway=["primary"], junction=["roundabout"], oneway=[None])
    assert table(drive(town, *CORNERS)) == ONE_WAY


@pytest.mark.parametrize("miss", [-0.3, 0, 0.3])
def test_a_street_that_ends_on_another_joins_it(miss):
    town = layer([(0, 0), (1000, 0)], [(400, miss), (400, 500)])
    assert table(drive(town, (0, 0), (400, 500)))[0][1] == 900


def test_ends_that_nearly_meet_are_joined_and_a_real_gap_is_not():
    town = layer([(0, 0), (500, 0)], [(500, 0.3), (900, 0)], [(903, 0), (1500, 0)])
    travel = drive(town, (0, 0), (900, 0), (1500, 0))
    assert table(travel)[0] == [0, 900]
    assert list(travel.skipped) == [2]


@pytest.mark.parametrize(("shared", "skipped"), [([], [1]), ([(500, 0)], [])])
def test_lines_that_cross_meet_only_at_a_shared_vertex(shared, skipped):
    town = layer([(0, 0), *shared, (2000, 0)], [(500, -500), *shared, (500, 500)])
    assert list(drive(town, (0, 0), (500, 500)).skipped) == skipped


def test_any_crs_multipart_lines_heights_and_rows_without_lines(caplog):
    lines = shapely.force_3d(shapely.MultiLineString([degrees(SQUARE[:3]), degrees(SQUARE[2:])]))
    rows = [None, shapely.Point(10, 0), lines, shapely.LineString()]
    town = gpd.GeoDataFrame({"way": [0, 0, 1, 0]}, geometry=rows, crs=4326).to_crs(3857)
    assert table(drive(town, *CORNERS, oneway="way")) == ONE_WAY
    assert "no line are left out: 3" in caplog.text


def test_unusable_layers():
    unlabelled = layer(SQUARE).to_crs(3857).set_crs(None, allow_override=True)
    for roads, cause in [
        (unlabelled, "no CRS"),
        (layer(SQUARE).boundary, "holds no lines"),
        (layer(SQUARE, way=["NV"]), "no street that trucks may use"),
    ]:
        with pytest.raises(InputError, match=cause):
            drive(roads, *CORNERS, oneway="way")


def test_which_paths_are_layers():
    paths = ["streets.geojson", "osm.gpkg", "streets.geojson.gz", "osm", "a.osm", "a.graphml"]
    assert [is_line_layer(path) for path in paths] == [True] * 3 + [False] * 3


SHORT_CUT = SQUARE[:2], [(0, 0), (0, 500), (1000, 500), (1000, 0)]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"highway": [None, "primary"], "waterway": ["stream", None]}, (2000, 2000)),
        ({"HIGHWAY": ["footway", "primary"]}, (2000, 2000)),
        ({"other_tags": ['"name"=>"\\"A\\"","oneway"=>"yes"', None]}, (1000, 2000)),
        ({"tags": ['{"hgv": "no"}', "{"]}, (2000, 2000)),
        ({"motor_vehi": ["no", None]}, (2000, 2000)),
        ({"oneway": ["no", None], "oneway:hgv": ["yes", None]}, (1000, 2000)),
        ({"ONEWAY": ["no", None], "oneway_hgv": ["-1", None]}, (2000, 1000)),
    ],
)
def test_openstreetmap_as_gdal_and_qgis_export_it(fields, expected):
    classes = {} if {"highway", "HIGHWAY"} & fields.keys() else {"highway": ["primary"] * 2}
    lengths = table(drive(layer(*SHORT_CUT, **classes, **fields), *SQUARE[:2]))
    assert (lengths[0][1], lengths[1][0]) == expected


def test_a_field_that_is_cut_too_short_to_tell_is_named(caplog):
    drive(layer(*SHORT_CUT, highway=["primary"] * 2, maxweight_=["3", None]), *SQUARE[:2])
    assert '"maxweight_"' in caplog.text


# Four lines end at the origin. The last two are a street that passes over, after a ramp.
OVERPASS = (
    [(-400, 0), (0, 0)],
    [(0, 0), (400, 0)],
    [(400, 0), (400, 400), (0, 400)],
    [(0, 400), (0, 0)],
    [(0, 0), (0, -400)],
)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"F_ZLEV": [0, 0, 0, 0, 1], "T_ZLEV": [0, 0, 0, 1, 0]}, 2400),
        ({"F_ELEV": [None, 0, 0, 0, 1], "T_ELEV": [None, 0, 0, 1, 0]}, 2400),
        ({"NodeLevelF": [*"MMMMQ"], "NodeLevelT": [*"MMMQM"]}, 2400),
        ({"layer": [None, None, "0", "1", "1"]}, 2400),
        ({"BRIDGE": [*"NNNYY"]}, 2400),
        ({"bridge": [*"NNNYN"]}, 800),
        ({"level": [3, 3, 2, 1, 1]}, 800),
        ({"Layer": ["roads"] * 5}, 800),
    ],
)
def test_an_overpass_does_not_meet_the_street_beneath(fields, expected):
    town = layer(*OVERPASS, **fields)
    assert table(drive(town, (-400, 0), (0, -400)))[0][1] == expected
    assert table(drive(town, (-400, 0), (0, -400), road_rules=1))[0][1] == 800


@pytest.mark.parametrize(
    "fields", [{"bridge": [0, 1, 0]}, {"F_ZLEV": [0, 1, 0], "T_ZLEV": [0, 1, 0]}]
)
def test_a_dead_end_under_a_bridge_does_not_join_it(fields):
    town = layer([(0, 0), (2000, 0)], [(2000, -300), (2000, 300)], [(0, 0), (0, 9)], **fields)
    assert list(drive(town, (0, 0), (2000, 300), max_snap_m=50).skipped) == [1]


@pytest.mark.parametrize(
    "fields",
    [
        {"layer": [0, 0, 1, 0]},
        {"LEVEL": [0, 0, -1, 0]},
        {"F_ZLEV": [0, 0, 1, 1], "T_ZLEV": [0, 1, 1, 0]},
        {"bridge": ["nein", "nein", "ja", "nein"]},
        {"Tunnel": ["Unknown", "No", "Yes", None]},
    ],
)
def test_a_site_is_served_from_the_ground(fields):
    ramps = [(200, 0), (200, 40)], [(200, 40), (800, 40)], [(800, 40), (800, 0)]
    town = layer([(0, 0), (200, 0), (800, 0)], *ramps, **fields)
    assert drive(town, (0, 0), (500, 35)).snap_m.round().tolist() == [0, 35]


def test_the_whole_name_of_a_street_is_preferred():
    town = layer(SQUARE, Street_Name=["Elm"], Street=["Elm  St "], NAME=[7])
    assert drive(town, *CORNERS).street[1] == "Elm St"
