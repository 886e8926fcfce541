import bz2
import gzip
import json
import lzma

import pytest
import shapely

from mprp_gis.layers import limits, read_lines
from mprp_gis.support.errors import InputError
from tests.layers.samples import bins, read, save_xlsx, save_zip

pytestmark = pytest.mark.filterwarnings("ignore:.*(longer than 10|laundered|'crs' was not)")


def collection(*points, **members):
    features = [
        {"type": "Feature", "id": 70 + i, "properties": {"name": "Café", "from": "07:00"},
         "geometry": {"type": "Point", "coordinates": point}}
        for i, point in enumerate(points)
    ]  # fmt: skip
    document = {"type": "FeatureCollection", "features": features, **members}
    return json.dumps(document, ensure_ascii=False)


def test_geojson_with_a_legacy_crs_or_none(save):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
    sites = read(save(collection([121000, 487000], crs=crs), "a.geojson"))
    assert sites.crs.to_epsg() == 28992
    assert sites.table.geometry.x[0] == pytest.approx(4.888, abs=0.001)
    bare = save(collection([121000, 487000]), "b.geojson")
    with pytest.raises(InputError, match="--crs"):
        read(bare)
    assert read(bare, crs=28992).table.geometry[0] == sites.table.geometry[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_geojson_keeps_its_text_and_feature_ids(save, encoding):
    sites = read(save(collection([4.9, 52.3, 2]), "a.txt", encoding), id="id", opens="from")
    assert sites.fields.iloc[0].tolist() == ["Café", "07:00"]
    assert sites.table.loc[0, ["site_id", "opens"]].tolist() == ["70", 420]


def test_no_feature_of_sloppy_geojson_is_lost(save):
    features = [
        {"type": "feature", "geometry": {"type": "point", "coordinates": ["4.9", "52.3"]}},
        {"properties": {"n": 2**60 + 1}, "geometry": {"type": "Point", "coordinates": []}},
        {"properties": {"tags": ["a"], "cut": "\ud83d"}, "geometry": None},
        {"geometry": {"type": "Polygon", "coordinates": [[[4, 52], [5, 52], [5, 53]]]}},
    ]
    for content in (json.dumps({"features": features}), "\n".join(map(json.dumps, features))):
        sites = read(save(content, "a.geojson"), id="n")
        assert sites.table["reason"].tolist() == ["", "no location", "no location", ""]
        assert sites.table["site_id"][1] == str(2**60 + 1)
        assert sites.fields.loc[2, ["tags", "cut"]].tolist() == ['["a"]', "\ufffd"]


@pytest.mark.parametrize(
    "document",
    [
        [{"longitude": "4.9", "latitude": "52.3"}],
        {"type": "Point", "coordinates": [4.9, 52.3]},
        {
            "geometryType": "esriGeometryPoint",
            "spatialReference": {"wkid": 4326},
            "fields": [{"name": "n", "type": "esriFieldTypeInteger"}],
            "features": [{"attributes": {"n": 1}, "geometry": {"x": 4.9, "y": 52.3}}],
        },
    ],
)
def test_other_json(save, document):
    assert read(save(json.dumps(document), "a.json")).table.geometry[0] == shapely.Point(4.9, 52.3)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("zipped", [False, True])
def test_a_shapefile_without_its_parts(tmp_path, encoding, zipped):
    path = tmp_path / "bins.shp"
    bins(weight_in_kg=[5, 6], straße=["Große", "Köln"]).to_file(path, encoding=encoding)
    for suffix in (".shx", ".cpg", ".prj"):
        path.with_suffix(suffix).unlink()
    if zipped:
        path = save_zip(tmp_path / "bins.zip", list(tmp_path.iterdir()), "export/")
    before = set(tmp_path.iterdir())
    sites = read(path, quantity="weight_in_kg")
    assert sites.table["quantity"].tolist() == [5, 6]
    assert sites.fields["straße"].tolist() == ["Große", "Köln"]
    assert set(tmp_path.iterdir()) == before
    assert set(sites.files) == ({path} if zipped else before)


def test_names_cut_alike_are_not_guessed_between(tmp_path):
    bins(collection_kg=[5], collection_minutes=[2]).to_file(tmp_path / "bins.shp")
    with pytest.raises(InputError, match='"collection", "collecti_1"'):
        read(tmp_path / "bins.shp", quantity="collection_minutes")


def test_layers_of_a_geopackage(tmp_path):
    path = tmp_path / "city.gpkg"
    bins().to_file(path, layer="glass")
    street = shapely.LineString([(4.9, 52.3), (4.91, 52.3)])
    bins(name=["Dam"]).set_geometry([street], crs=4326).to_crs(28992).to_file(path, layer="streets")
    assert read(path, id="fid").table["site_id"].tolist() == ["1", "2", "3"]
    assert read_lines(path).geometry[0].equals_exact(street, 1e-6)
    bins(kg=[1]).to_file(path, layer="paper")
    with pytest.raises(InputError, match=r'"glass", "paper".*--layer'):
        read(path)
    with pytest.raises(InputError, match='Did you mean "paper"'):
        read(path, layer="papr")
    assert len(read(path, layer="paper").table) == 1


def test_a_folder_with_an_exclamation_mark(tmp_path):
    (tmp_path / "gis").mkdir()
    bins().to_file(tmp_path / "gis" / "bins.shp")
    folder = (tmp_path / "gis").rename(tmp_path / "!GIS")
    assert read(folder / "bins.shp", quantity="kg").table["quantity"].sum() == 60


def test_geodatabase_under_an_exclamation_mark(tmp_path):
    bins().astype({"kg": float}).to_file(tmp_path / "bins.gdb", driver="OpenFileGDB")
    path = (tmp_path / "bins.gdb").rename(tmp_path / "new!bins.gdb")
    assert read(path, quantity="kg").table["quantity"].sum() == 60


def test_points_are_no_streets():
    with pytest.raises(InputError, match="no lines"):
        read_lines(bins())


def test_kmz_with_folders_and_fields_in_descriptions(save, tmp_path):
    folders = "".join(
        f"<Folder><name>{name}</name><Placemark><description><![CDATA[<table><tr><td>kg</td>"
        f"<td>{kg}</td></tr></table>]]></description>"
        "<Point><coordinates>4.9,52.3,0</coordinates></Point></Placemark></Folder>"
        for name, kg in [("glass", 5), ("paper", 7)]
    )
    kml = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{folders}</Document></kml>'
    path = save_zip(tmp_path / "bins.kmz", [save(kml, "doc.kml")])
    assert read(path, quantity="kg").table["quantity"].tolist() == [5, 7]
    assert read(path, quantity="kg", where=["folder=paper"]).table["quantity"].tolist() == [7]
    assert read(path, quantity="kg", layer="glass").table["quantity"].tolist() == [5]


@pytest.mark.parametrize("name", ["a.geojson", "a.gpkg", "a.shp", "a.dbf", "a.kml", "a.xlsx"])
def test_cut_off_files(tmp_path, name):
    path = tmp_path / name
    if path.suffix == ".xlsx":
        save_xlsx(path, bins=[["lon", "lat"], [4.9, 52.3]])
    else:
        driver = "KML" if path.suffix == ".kml" else None
        bins(kg=range(40)).to_file(tmp_path / name.replace(".dbf", ".shp"), driver=driver)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(InputError, match=f"{name}.*cut off"):
        read(path)


def test_a_missing_file_and_an_empty_layer(save):
    path = save(collection(), "bins.geojson")
    with pytest.raises(InputError, match="has no rows"):
        read(path)
    with pytest.raises(InputError, match=r"does not exist. Did you mean .*bins.geojson"):
        read(path.with_name("bin.geojson"))


def test_limits_hold_for_what_is_packed_too(save, tmp_path, monkeypatch):
    path = save("lon,lat\n" + "4.9,52.3\n" * 500)
    packed = [save_zip(tmp_path / "a.zip", [path]), save(gzip.compress(path.read_bytes()), "a.gz")]
    assert [len(read(file).table) for file in packed] == [500, 500]
    monkeypatch.setattr(limits, "MAX_ROWS", 499)
    with pytest.raises(InputError, match="more than 499 rows"):
        read(path)
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    for file in [path, *packed]:
        with pytest.raises(InputError, match="MB, and the limit"):
            read(file)


def test_the_file_read_from_a_folder_is_known_as_an_input(save):
    path = save("lon,lat\n4.9,52.35\n", "stops.csv")
    assert read(path.parent).files == (path,)


def test_archives_within_archives(save, tmp_path):
    content = b"lon,lat\n4.9,52.35\n"
    inner = save(lzma.compress(bz2.compress(content)), "bins.csv.xz")
    assert len(read(save_zip(tmp_path / "all.zip", [inner, save("Notes", "a.md")])).table) == 1
    for _ in range(400):
        content = gzip.compress(content)
    with pytest.raises(InputError, match="packed more than 4 times"):
        read(save(content, "often.csv.gz"))


def test_a_layer_in_the_one_data_file_of_a_zip(save, tmp_path):
    for title, kg in [("glass", [1]), ("paper", [2])]:
        bins(kg=kg).to_file(tmp_path / "city.gpkg", layer=title)
    files = [tmp_path / "city.gpkg", save("Notes", "readme.txt"), save("", "~$open.xlsx")]
    path = save_zip(tmp_path / "city.zip", files)
    assert read(path, layer="paper", quantity="kg").table["quantity"][0] == 2


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("<table><tr><td>1</td></tr></table>", "a.xls", "web page"),
        ('<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>', "a.xls", "as xlsx"),
        ('<?xml version="1.0"?><ows:ExceptionReport/>', "a.csv", "server's error"),
        ("version https://git-lfs.github.com/spec/v1", "a.gpkg", "Git LFS"),
    ],
)
def test_what_is_no_data_is_called_what_it_is(save, content, name, message):
    with pytest.raises(InputError, match=message):
        read(save(content, name))
