import json

import pytest

from mprp_gis.support.errors import InputError
from tests.layers.samples import read

POINT = {"type": "Point", "coordinates": [4.9, 52.35]}
ROW = {"kg": 10, "lon": 4.9, "lat": 52.35}
FEATURE = {"type": "Feature", "properties": {"kg": 10}, "geometry": POINT}


def read_json(save, document, **options):
    return read(save(json.dumps(document), "bins.json"), quantity="kg", **options).table


@pytest.mark.parametrize(
    "document",
    [
        {"total_count": 1, "results": [ROW]},
        {"success": True, "result": {"fields": [{"id": "kg"}], "records": [ROW], "total": 1}},
        {"containers": [ROW], "version": 2},
        {"sites": [ROW], "fleet": [{"capacity": 5}]},
        {"data": {"type": "FeatureCollection", "features": [FEATURE]}},
        [{"type": "FeatureCollection", "features": [FEATURE]}],
        {"columns": ["kg", "lon", "lat"], "index": [0], "data": [[10, 4.9, 52.35]]},
        {"records": [{"fields": {"kg": 10, "geo_point_2d": [52.35, 4.9]}, "geometry": POINT}]},
        {"elements": [{"type": "way", "center": {"lat": 52.35, "lon": 4.9}, "tags": {"kg": "10"}}]},
        {"features": [{"attributes": {"kg": 10}, "geometry": {"x": 4.9, "y": 52.35}}]},
        [{"kg": 10, "geometry": POINT}],
        [{"kg": 10, "the_geom": POINT, "properties": "lid"}],
        [{"kg": 10, **POINT}],
        [{"kg": 10, "coordinates": [4.9, 52.35]}],
        [{"kg": 10, "coordinates": "52.35, 4.9"}],
        [{"kg": 10, "coordinates": {"latitude": "52.35", "longitude": "4.9"}}],
        [{"kg": 10, "geometry": "POINT (4.9 52.35)"}],
        ROW,
        {"kg": {"0": 10}, "lon": {"0": 4.9}, "lat": {"0": 52.35}},
        {"kg": [10], "lon": [4.9], "lat": [52.35]},
        [["kg", "lon", "lat"], [10, 4.9, 52.35]],
        {"range": "A1:C2", "values": [["kg", "lon", "lat"], ["10", "4.9", "52.35"]]},
    ],
)
def test_records_however_they_are_wrapped(save, document, caplog):
    table = read_json(save, document)
    assert [*table["quantity"], *table.geometry.x, *table.geometry.y] == [10, 4.9, 52.35]
    assert "only part" not in caplog.text


@pytest.mark.parametrize(
    "members",
    [
        {"exceededTransferLimit": True},
        {"properties": {"exceededTransferLimit": True}},
        {"numberMatched": 2, "numberReturned": 1},
        {"totalFeatures": 5000},
        {"numberMatched": "40"},
        {"meta": {"total_count": 7}},
        {"links": [{"rel": "next", "href": "page2"}]},
        {"remark": "runtime error: Query timed out"},
    ],
)
def test_a_download_that_was_cut_short_says_so(save, members, caplog):
    read_json(save, {"features": [FEATURE], **members})
    assert "holds only part of the layer" in caplog.text


def test_records_by_their_keys(save):
    table = read_json(save, {"A7": ROW, "B2": {**ROW, "kg": 5}}, id="key")
    assert dict(zip(table["site_id"], table["quantity"], strict=True)) == {"A7": 10, "B2": 5}


def test_several_lists_and_a_servers_error(save):
    both = {"glass": [ROW], "paper": [ROW, ROW]}
    assert len(read_json(save, both, layer="paper")) == 2
    with pytest.raises(InputError, match=r'"glass", "paper".*--layer'):
        read_json(save, both)
    with pytest.raises(InputError, match="Token Required"):
        read_json(save, {"error": {"code": 499, "message": "Token Required", "details": []}})


@pytest.mark.parametrize(
    "content", ["[" * 100_000, '[{"kg": ' + "1" * 5000 + "}]", "[1, 2]"], ids=range(3)
)
def test_json_that_is_no_layer(save, content):
    with pytest.raises(InputError, match=r"bins\.json"):
        read(save(content, "bins.json"))
