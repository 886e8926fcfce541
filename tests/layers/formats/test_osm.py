import gzip

import networkx as nx
import pytest

from mprp_gis.support.errors import InputError
from tests.layers.samples import read

OSM = """<?xml version="1.0"?><osm version="0.6">
<node id="1" lon="4.9" lat="52.35"><tag k="amenity" v="recycling"/></node>
<node id="2" lon="4.9" lat="52.36"/><node id="3" lon="4.91" lat="52.36"/>
<way id="7"><nd ref="1"/><nd ref="2"/><nd ref="99"/><tag k="highway" v="residential"/></way>
<way id="8"><nd ref="2"/><nd ref="3"/><tag k="highway" v="footway"/></way>
<way id="9"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="shop" v="bakery"/></way>
</osm>"""


def test_an_extracts_points_or_streets(save):
    path = save(gzip.compress(OSM.encode()), "Töölö.osm.gz")
    assert read(path, id="osm_id").table["site_id"].tolist() == ["node/1", "way/9"]
    assert list(read(path, where=["amenity=recycling"]).fields) == ["osm_id", "amenity"]
    streets = read(path, id="osm_id", lines=True).table
    assert streets["site_id"].tolist() == ["way/7"]
    assert streets["km"][0] == pytest.approx(1.113, abs=0.001)
    with pytest.raises(InputError, match="cut off"):
        read(save(OSM[:300], "cut.osm"))


def test_a_graphs_two_way_street_is_one_row(tmp_path):
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from((n, {"x": "4.9", "y": str(52.35 + n / 100)}) for n in range(3))
    graph.add_edges_from([(0, 1), (1, 0), (1, 2)], highway="residential")
    nx.write_graphml(graph, tmp_path / "town.graphml")
    table = read(tmp_path / "town.graphml", lines=True).table
    assert table["km"].tolist() == pytest.approx([1.113] * 2, abs=0.001)
