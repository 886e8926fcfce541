import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from mprp_gis.support.errors import InputError
from tests.layers.samples import read


def position(fields, **options):
    point = read(pd.DataFrame([fields]), **options).table.geometry[0]
    return round(point.x, 3), round(point.y, 3)


@pytest.mark.parametrize(
    "names",
    ["lng lat", "Long Lat", "LONGITUD LATITUD", "Längengrad Breitengrad",
     "lengtegraad breedtegraad", "Länge Breite",
     "Longitudine Latitudine", "Długość Szerokość", "POINT_X POINT_Y", "xcoord ycoord", "X Y",
     "wgs84_lon wgs84_lat", "Longitude(°) Latitude(°)", "経度 緯度", "longitude lat"],
)  # fmt: skip
def test_usual_names(names, caplog):
    x, y = names.split()
    assert position({"max": 1, "may": 2, y: 52.35, x: 4.9001}) == (4.9, 52.35)
    assert f'"{x}" and "{y}"' in caplog.text


@pytest.mark.parametrize(
    "fields",
    [
        {"anything": "POINT (4.9 52.35)"},
        {"geom": "SRID=28992;POINT(121804 484762)"},
        {"Länge": "1,2", "Breite": "0,8", "shape": "POINT (4.9 52.35)"},
        {"geo_point_2d": "52.3500, 4.9000"},
        {"lon": "4°54'00\"E", "lat": "52°21'N"},
        {"lon": "E 4 54 00", "lat": "N52 21.0"},
        {"lon": "4d54m00sE", "lat": "52:21:00 n"},
        {"lon": "4º54´00´´ E", "lat": "52˚ 21’ 00,0”"},
        {"lon": "52.35 N", "lat": "4.9 E"},
        {"place": "52°21'00.0\"N 4°54'00.0\"E"},
        {"place": "52,3500; 4,9000"},
        {"place": "Dam 1\nAmsterdam (52.3500, 4.9000)"},
        {"geom": shapely.Point(4.9, 52.35).wkb_hex},
        {"geom": '{"coordinates": [4.9, 52.35], "type": "Point"}'},
        {"x": 121804, "y": 484762, "lon": 4.9, "lat": 52.35},
        {"lon": 121804, "lat": 484762, "shape": "POINT Z (4.9 52.35 1)"},
    ],
)
def test_other_ways_to_give_a_position(fields):
    assert position(fields) == (4.9, 52.35)


def test_projected_numbers_with_thousands():
    assert position({"x": "439.720", "y": "4.475.611"}, crs=25830) == (-3.711, 40.429)


def test_the_user_chooses_among_pairs():
    fields = {"x": 121804, "y": 484762, "lon": 5.5, "lat": 52.5, "a": 6, "b": 53}
    assert position(fields, crs="EPSG:28992") == (4.9, 52.35)
    assert position(fields, x="A", y="B") == (6, 53)


@pytest.mark.parametrize(
    ("fields", "options", "message"),
    [
        ({"x": 121804, "y": 484762}, {}, "--crs EPSG:CODE"),
        ({"x": 121804, "y": 484762}, {"crs": 4326}, "not degrees"),
        ({"x": 4.9, "y": 52.35}, {"crs": 28992}, "look like degrees"),
        ({"x": 4.9, "y": 52.35}, {"crs": "mars"}, "unknown"),
        ({"x": 4.9, "y": 52.35}, {"x": "x"}, "go together"),
        ({"x": 0, "y": 0}, {}, "no row has a usable position"),
    ],
)
def test_a_crs_is_never_guessed(fields, options, message):
    with pytest.raises(InputError, match=message):
        position(fields, **options)


def test_axes_are_swapped_back_where_only_that_makes_sense(caplog):
    assert position({"lon": 35.68, "lat": 139.76}) == (139.76, 35.68)
    assert "swapped" in caplog.text
    assert position({"x": 4475611, "y": 439720}, crs=25830) == (-3.711, 40.429)


@pytest.mark.parametrize(
    ("crs", "x", "y", "expected"),
    [(21781, 247268, 683185, (8.54, 47.371)), (2056, 1247268, 2683185, (8.54, 47.371)),
     (28992, 484762, 121804, (4.9, 52.35)), (31467, 5470000, 3480000, (8.724, 49.367))],
)  # fmt: skip
def test_surveyors_axes(crs, x, y, expected, caplog):
    assert position({"x": x, "y": y}, crs=crs) == expected
    assert "swapped" in caplog.text
    caplog.clear()
    assert position({"x": y, "y": x}, crs=crs) == expected
    assert "WARNING" not in caplog.text


def test_axes_that_fit_either_way_and_a_guessed_datum_are_doubted(caplog):
    position({"x": 486000, "y": 637000}, crs=2180)
    assert "call the northing X" in caplog.text
    position({"x": 302000, "y": 2770000}, crs=3826)
    assert "datum" not in caplog.text
    position({"x": 302000, "y": 2770000}, crs=3828)
    assert "datum shift from TWD67 / TM2 zone 121 is unknown" in caplog.text


def test_south_and_west_and_what_is_no_angle():
    assert position({"lon": "-0°30'", "lat": "33 51 36 s"}) == (-0.5, -33.86)
    assert position({"lon": "W 70d30m", "lat": "33d51m36s"}) == (-70.5, 33.86)
    odd = [("4°75'", "52°"), ("4.5°30'", "52°"), ("-4°E", "52°N"), ("4°N", "52°N"), ("4°O", "52°N")]
    assert reasons((4.9, 52.35), *odd) == ["", *["no location"] * 5]


def test_any_shape_becomes_a_point_on_it():
    shapes = shapely.from_wkt(
        [
            "POLYGON ((4 52, 4.3 52, 4.3 52.01, 4.01 52.01, 4 52.3, 4 52))",
            "LINESTRING (4 52, 4.1 52.1, 4.2 52)",
            "MULTIPOINT (4 52, 4.2 52.2)",
            "POINT Z (4 52 9)",
        ]
    )
    points = read(gpd.GeoDataFrame(geometry=shapes, crs=4326)).table.geometry
    assert (points.geom_type == "Point").all()
    assert shapely.intersects(shapes, points.to_numpy()).all()
    assert not points.has_z.any()


def reasons(*lonlat):
    return read(pd.DataFrame(lonlat, columns=["lon", "lat"])).table["reason"].tolist()


def town(lon, lat, count, size=0.03):
    return (np.random.default_rng(1).normal(0, size, (count, 2)) + np.array([lon, lat])).tolist()


def test_rows_that_are_nowhere_get_a_reason(caplog):
    odd = [(None, None), ("n/a", 52), (0, 0), (4.9, 523.5), (52.35, 4.9), (-4.9, 52.35)]
    found = reasons(*town(4.9, 52.35, 8), *odd)
    assert found[:10] == [""] * 8 + ["no location"] * 2
    for reason, cause in zip(found[10:], ["0,0", "globe", "swapped", "far from"], strict=True):
        assert cause in reason
    assert "rows 9, 10: skipped, no location" in caplog.text


def test_several_rows_at_one_wrong_spot_are_astray():
    found = reasons(*town(-3.2, 55.95, 20), *[(-7.56, 49.77)] * 3)
    assert [bool(reason) for reason in found] == [False] * 20 + [True] * 3


@pytest.mark.parametrize(
    "points",
    [
        [*town(25, 60, 300), (25, 61.3)],
        [*town(25, 60, 300), *town(25, 65, 2)],
        [*town(25, 60, 50), *town(25, 63, 50)],
        [*town(135, -25, 30, size=1), (135, -30)],
        [(179.99, -16.8), (-179.99, -16.8), (179.98, -16.8), (179.97, -16.8)],
        [(4.9, 52.35)] * 5 + [(4.95, 52.35)],
    ],
    ids=["a farm", "a village", "two towns", "outback", "date line", "one spot"],
)
def test_outlying_sites_are_kept(points):
    assert reasons(*points) == [""] * len(points)
