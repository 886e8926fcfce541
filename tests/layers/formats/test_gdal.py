import shutil
import sqlite3
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pandas as pd
import pytest

from mprp_gis.support.errors import InputError
from tests.layers.samples import bins, read

GML = """<?xml version="1.0"?>
<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs" xmlns:c="urn:bins"
 xmlns:gml="http://www.opengis.net/gml" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" {}>
<gml:featureMember><c:bins><c:geometry><gml:Point srsName="EPSG:4326">
<gml:coordinates>4.9,52.35</gml:coordinates></gml:Point></c:geometry><c:kg>5</c:kg></c:bins>
</gml:featureMember></wfs:FeatureCollection>"""


@pytest.fixture
def server():
    """Yield the address of a server of our own, and the paths that it is asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

    with HTTPServer(("127.0.0.1", 0), Handler) as httpd:
        threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{httpd.server_port}", asked
        httpd.shutdown()


def test_gml_is_read_without_writing_or_asking(save, server):
    address, asked = server
    query = "SERVICE=WFS&amp;VERSION=1.0.0&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=c:bins"
    path = save(GML.format(f'xsi:schemaLocation="urn:bins {address}/wfs?{query}"'), "bins.gml")
    assert read(path, quantity="kg").table["quantity"].tolist() == [5]
    assert list(path.parent.iterdir()) == [path]
    save(
        f'<schema><include schemaLocation="{address}/a.xsd"/></schema>',
        "bins.xsd",
    )
    assert read(path, quantity="kg").table["quantity"].tolist() == [5]
    assert asked == []


@pytest.mark.parametrize("name", ["bins.xml", "bins.gpkg", "bins.kml"])
def test_a_file_that_points_elsewhere_is_not_followed(save, server, name):
    address, asked = server
    layer = f'<OGRVRTLayer name="a"><SrcDataSource>{address}/a.json</SrcDataSource></OGRVRTLayer>'
    with pytest.raises(InputError, match="only points to"):
        read(save(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>", name))
    assert asked == []


def test_a_page_of_gml_says_so(save, caplog):
    read(save(GML.format('numberMatched="9" numberReturned="1"'), "bins.gml"))
    assert "only part" in caplog.text


@pytest.mark.parametrize("suffix", [".gpkg", ".fgb", ".shp"])
def test_values_beside_nulls_stay_what_they_are(tmp_path, suffix):
    chips = pd.array([900000000000000001, None, 900000000000000002], "Int64")
    layer = bins(chip=chips, kg=np.float32([0.1, 1, 2]), due=pd.array([True, None, False]))
    path = tmp_path / f"bins{suffix}"
    layer.to_file(path, **{"SPATIAL_INDEX": "NO"} if suffix == ".fgb" else {})
    table = read(path, id="chip", quantity="kg").table
    assert table["site_id"].tolist() == ["900000000000000001", "row 2", "900000000000000002"]
    assert table["quantity"][0] == pytest.approx(0.1, abs=1e-8 if suffix == ".shp" else 0)
    assert len(read(path, where=["due=true"]).table) == 1


@pytest.mark.parametrize("name", ["bins;march.fgb", "a;b/bins.gpkg", "no. #1/bins;2.tab"])
def test_signs_in_a_path(tmp_path, name):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    bins(kg=[1.0, 2.0]).to_file(tmp_path / f"plain{path.suffix}")
    for part in tmp_path.glob("plain.*"):
        shutil.move(part, path.with_suffix(part.suffix))
    assert read(path, quantity="kg").table["quantity"].sum() == 3


def test_edits_that_are_still_in_a_geopackages_log_are_read(tmp_path):
    path = tmp_path / "bins.gpkg"
    bins().to_file(path, SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path)) as editor:
        editor.executescript("PRAGMA journal_mode=WAL; UPDATE bins SET kg = 7;")
        before = {file: file.read_bytes() for file in tmp_path.glob("*[gl]")}
        assert read(path, quantity="kg").table["quantity"].tolist() == [7, 7, 7]
        assert {file: file.read_bytes() for file in tmp_path.glob("*[gl]")} == before


def test_kml_folders_of_one_name(save):
    glass = "<Folder><name>Glass</name><Placemark><Point><coordinates>4.9,52.3</coordinates></Point></Placemark></Folder>"  # noqa: E501
    districts = "".join(f"<Folder><name>{name}</name>{glass}</Folder>" for name in "NS")
    kml = '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{}</Document></kml>'
    path = save(kml.format(districts), "bins.kml")
    assert (
        len(read(path, where=["folder=Glass"]).table) == len(read(path, layer="glass").table) == 2
    )
    with pytest.raises(InputError, match="only links"):
        read(save(kml.format("<NetworkLink><name>Map</name></NetworkLink>"), "link.kml"))


def test_a_dbf_table_on_its_own(tmp_path):
    bins(lon=[4.9], lat=[52.35]).to_file(tmp_path / "all.shp")
    assert read((tmp_path / "all.dbf").rename(tmp_path / "bins.dbf")).table.geometry.y[0] == 52.35


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_xml_in_another_encoding_and_cut_off(save, encoding):
    content = GML.format("").replace("<c:kg>", "<c:name>Café</c:name><c:kg>")
    assert read(save(content, "bins.gml", encoding)).fields["name"][0] == "Café"
    with pytest.raises(InputError, match=r"line 6.*cut off"):
        read(save(content.removesuffix("</wfs:FeatureCollection>"), "bins.gml", encoding))


def test_a_prj_with_an_accent(tmp_path):
    bins().to_crs(2154).to_file(tmp_path / "bins.shp")
    prj = tmp_path / "bins.prj"
    prj.write_bytes(prj.read_bytes().replace(b'PROJCS["', b'PROJCS["R\xe9seau '))
    assert read(tmp_path / "bins.shp").table.geometry.x[0] == pytest.approx(4.9)
