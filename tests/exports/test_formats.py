"""Every format, read back by GDAL or by a strict parser."""

import csv
import json
import sqlite3
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest

from mprp_gis.exports.colours import PALETTE
from mprp_gis.exports.gis import csv as csv_export
from mprp_gis.exports.gis import geojson, gpkg, gpx, kml, shp
from mprp_gis.exports.values import positions
from mprp_gis.support.errors import InputError
from tests.exports.samples import AWKWARD, ODD_VALUES, SAMPLES, awkward_rounds, sample_rounds

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def read_kml(folder, layer):
    if "LIBKML" not in pyogrio.list_drivers():
        pytest.skip("this GDAL reads no fields from KML")
    return gpd.read_file(folder / "plan.kml", layer=layer)


COORDINATES = {"X_POSSIBLE_NAMES": "lon", "Y_POSSIBLE_NAMES": "lat"}
READERS = {
    geojson: lambda folder, layer: gpd.read_file(folder / f"{layer}.geojson", DATE_AS_STRING="YES"),
    gpkg: lambda folder, layer: gpd.read_file(folder / "plan.gpkg", layer=layer).to_crs(4326),
    shp: lambda folder, layer: gpd.read_file(folder / "shp" / f"{layer}.shp").to_crs(4326),
    kml: read_kml,
    csv_export: lambda folder, layer: gpd.read_file(folder / f"{layer}.csv", **COORDINATES),
}


def module_name(module):
    return module.__name__.rpartition(".")[2]


def strict_json(path):
    return json.loads(path.read_bytes(), parse_constant=pytest.fail)


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.fixture(scope="module", params=SAMPLES)
def rounds(request):
    return SAMPLES[request.param]()


@pytest.mark.parametrize("export", READERS, ids=module_name)
def test_gdal_reads_back_the_same_stops(tmp_path, rounds, export):
    export.write(rounds, tmp_path)
    routes, stops, skipped = (READERS[export](tmp_path, n) for n in ("routes", "stops", "skipped"))
    assert (len(routes), len(stops)) == (len(rounds.routes), len(rounds.stops))
    assert skipped["site_id"].tolist() == ["far", "lost"]
    assert skipped.geometry.isna().tolist() == [False, True]
    if len(stops):
        assert positions(stops) == pytest.approx(positions(rounds.stops), abs=1e-6)
        for field in ("site_id", "kind", "time"):
            assert stops[field].fillna("").tolist() == rounds.stops[field].fillna("").tolist()
        for field in ("seq", "quantity", "load"):
            assert stops[field].astype(float).tolist() == rounds.stops[field].tolist()
        assert stops["vehicle"].str.removeprefix("'").tolist() == rounds.stops["vehicle"].tolist()


def test_gdal_reads_back_the_same_stops_from_gpx(tmp_path, rounds):
    gpx.write(rounds, tmp_path)
    found = {}
    for path in (tmp_path / "gpx").iterdir():
        (name,) = gpd.read_file(path, layer="tracks")["name"]
        found[name.removeprefix("Truck ")] = gpd.read_file(path, layer="waypoints")
    assert found.keys() == set(rounds.routes["vehicle"])
    for name, stops in rounds.stops.groupby("vehicle"):
        assert positions(found[name]) == pytest.approx(positions(stops), abs=1e-6)
        assert found[name]["type"].tolist() == stops["kind"].tolist()


@pytest.mark.parametrize("export", [geojson, gpkg, kml], ids=module_name)
def test_users_text_comes_back_as_typed(tmp_path, export):
    export.write(awkward_rounds(), tmp_path)
    site = READERS[export](tmp_path, "stops").iloc[1]
    assert [site[text] for text in AWKWARD] == AWKWARD


def test_geojson_is_strict_whatever_the_fields_hold(tmp_path):
    geojson.write(SAMPLES["odd values"](), tmp_path)
    collection = strict_json(tmp_path / "skipped.geojson")
    far, lost = collection["features"]
    assert collection.keys() == {"type", "features"}
    assert far["geometry"] == {"type": "Point", "coordinates": [24.945, 60.165]}
    assert (lost["geometry"], lost["properties"]["quantity"]) == (None, None)
    assert {name: far["properties"][name] for name in ODD_VALUES} == {
        name: expected for name, (_, expected) in ODD_VALUES.items()
    }


@pytest.mark.parametrize("export", [gpkg, shp, kml], ids=module_name)
def test_long_whole_numbers_keep_every_digit(tmp_path, export):
    export.write(SAMPLES["odd values"](), tmp_path)
    site = READERS[export](tmp_path, "skipped").iloc[0]
    assert (int(site["huge"]), int(site["long"])) == (10**30 + 1, 2**62 + 1)


@pytest.mark.parametrize("export", READERS, ids=module_name)
def test_fields_named_like_a_formats_own_lose_nothing(tmp_path, export):
    names = ["fid", "geom", "FID", "id", "lon", "Name", "name", "description", "", " "]
    fields = {name: f"value {number}" for number, name in enumerate(names)}
    export.write(sample_rounds(fields=fields), tmp_path)
    site = READERS[export](tmp_path, "stops").iloc[1]
    assert set(fields.values()) <= set(map(str, site))


def test_a_geopackage_has_the_inputs_crs_and_a_default_style_per_layer(tmp_path):
    gpkg.write(awkward_rounds(), tmp_path)
    path = tmp_path / "plan.gpkg"
    with closing(sqlite3.connect(path)) as database:
        query = "SELECT f_table_name, styleQML FROM layer_styles WHERE useAsDefault"
        styles = {layer: ElementTree.fromstring(qml) for layer, qml in database.execute(query)}
    assert styles.keys() == {"routes", "stops", "skipped", "places", "legs"}
    assert {pyogrio.read_info(path, layer=layer)["crs"] for layer in styles} == {"EPSG:3067"}
    assert [category.get("value") for category in styles["routes"].iter("category")] == AWKWARD
    colours = styles["routes"].findall(".//Option[@name='line_color']")
    assert tuple(colour.get("value") for colour in colours) == PALETTE[: len(AWKWARD)]
    arrows = styles["legs"].findall(".//layer[@class='SimpleMarker']//Option[@name='expression']")
    assert ["@map_scale" in arrow.get("value") for arrow in arrows] == [True] * len(AWKWARD)


def test_a_shapefile_keeps_accents_and_tells_what_it_shortened(tmp_path, caplog):
    fields = {"tyhjennysväli": "ä", "tyhjennyspäivä": "ö", "tyhjennysv": "å", "määrä": "北" * 99}
    fields |= {"a:b": 1, "a_b": 2, "large": 1e30}
    shp.write(sample_rounds(fields=fields), tmp_path)
    site = READERS[shp](tmp_path, "stops").iloc[1]
    short = {full: name for name, full in csv_rows(tmp_path / "shp" / "fields.csv")[1:]}
    assert short.keys() == {"tyhjennysväli", "tyhjennyspäivä", "a:b"}
    read = {name: site[short.get(name, name)] for name in fields}
    assert read == {**fields, "määrä": "北" * 84, "large": "1e+30"}
    assert 'values of "määrä" are cut' in caplog.text


def test_csv_is_marked_as_utf8_and_holds_no_formula(tmp_path):
    values = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t1", "-5", -2.5, "a=b", "two\nlines"]
    csv_export.write(
        sample_rounds(["=1"], fields={f"={n}": v for n, v in enumerate(values)}), tmp_path
    )
    header, _, site, *_ = csv_rows(tmp_path / "stops.csv")
    assert (tmp_path / "stops.csv").read_bytes().startswith(b"\xef\xbb\xbfvehicle,")
    assert (header[-3:], site[0]) == (["'=9", "lon", "lat"], "'=1")
    assert site[-12:-2] == [*(f"'{value}" for value in values[:6]), "-5", "-2.5", *values[-2:]]


def test_a_vehicles_name_cannot_steer_a_path(tmp_path):
    names = ["../x", "/x", "X", "..", "CON", "a\\b:c", "北" * 200]
    gpx.write(sample_rounds(names, 1), tmp_path)
    stems = ["truck-x", "truck-x_2", "truck-X_3", "truck", "truck-CON", "truck-a-b-c"]
    expected = {tmp_path / "gpx" / f"{stem}.gpx" for stem in [*stems, "truck-" + "北" * 31]}
    assert set(tmp_path.rglob("*.*")) == expected


def test_a_kml_balloon_shows_markup_as_text(tmp_path):
    kml.write(sample_rounds(fields={"<i>": "<b>&"}), tmp_path)
    balloon = ElementTree.parse(tmp_path / "plan.kml").findall(".//{*}description")[-1]
    assert "&lt;i&gt;: &lt;b&gt;&amp;<br/>" in balloon.text


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (pd.array([7, None], dtype="Int64"), [7, None]),
        (np.array([0.1, np.nan], dtype="float32"), [0.1, None]),
        (np.array([2**64 - 1, 0], dtype="uint64"), ["18446744073709551615", 0]),
        (pd.Categorical(["a", None]), ["a", None]),
        (pd.to_datetime(["2024-01-02", None]), ["2024-01-02T00:00:00", None]),
        (pd.to_timedelta(["1h", None]), ["0 days 01:00:00", None]),
        (["mixed", 3], ["mixed", 3]),
    ],
)
def test_columns_of_pandas_own_types_become_plain(tmp_path, column, expected):
    rounds = sample_rounds()
    rounds.skipped["own"] = column
    geojson.write(rounds, tmp_path)
    features = strict_json(tmp_path / "skipped.geojson")["features"]
    assert [feature["properties"]["own"] for feature in features] == expected


@pytest.mark.parametrize("module", [gpkg, shp], ids=module_name)
@pytest.mark.parametrize("name", ["go!", "old.zip!new"])
def test_a_folder_is_not_taken_for_an_archive(module, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rounds, folder = sample_rounds(), Path(name)
    folder.mkdir()
    module.write(rounds, folder)
    assert list(Path().iterdir()) == [folder]
    assert len(READERS[module](folder.rename("plain"), "stops")) == len(rounds.stops)


@pytest.mark.parametrize("module", [gpkg, shp], ids=module_name)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_full_disk_gets_a_plain_message(module, tmp_path):
    resource = pytest.importorskip("resource")
    rounds, limits = sample_rounds(sites_each=100), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(InputError, match=r"^Cannot write [\w. ]+: the disk .* is full"):
            module.write(rounds, tmp_path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
