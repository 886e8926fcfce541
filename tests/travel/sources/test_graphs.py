import networkx as nx
import osmnx
import pytest

from mprp_gis.support.errors import InputError
from mprp_gis.travel import is_line_layer
from tests.travel.towns import (
    RING_POINTS,
    degrees,
    drive,
    elements,
    metres,
    minutes,
    table,
    way,
    write_osm,
)

POINTS = (0, 0), (1000, 0), (300, 310)


@pytest.fixture
def graph(tmp_path):
    """A one-way street, a two-way bow beside it, and a footway that OSMnx does not filter out."""
    ways = (
        way((-50, 0), (0, 0)),
        way((0, 0), (1000, 0), oneway="yes"),
        way((0, 0), (0, 300), (500, 300), maxspeed="20"),
        way((500, 300), (1000, 300), (1000, 0), maxspeed="40"),
        way((1000, 0), (1050, 0)),
        way((1000, 0), (500, -10), (0, 0), highway="footway"),
    )
    return osmnx.graph_from_xml(write_osm(tmp_path / "town.osm", elements(*ways)))


def check(roads):
    travel = drive(roads, *POINTS)
    assert table(travel) == [[0, 1000, 600], [1600, 0, 1000], [600, 1000, 0]]
    assert minutes(travel)[1, 0] == pytest.approx(60 * 1.6 / 20, abs=1e-3)
    assert metres(travel.legs([1, 2])[0]) == [[1000, 0], [1000, 300], [500, 300], [300, 300]]


def test_a_graph_in_degrees_or_projected(graph):
    check(graph)
    check(osmnx.project_graph(graph))


@pytest.mark.parametrize("name", ["town.graphml", "town.graphml.gz"])
def test_graphml(graph, tmp_path, name):
    osmnx.save_graphml(osmnx.project_graph(graph), tmp_path / name)
    assert not is_line_layer(tmp_path / name)
    check(tmp_path / name)


def test_the_users_own_speeds_come_first(graph):
    nx.set_edge_attributes(graph, 12, "speed_kph")
    assert minutes(drive(graph, *POINTS))[0, 1] == pytest.approx(5, abs=1e-3)


def test_a_graph_without_tags_is_driven_as_it_stands():
    graph = nx.cycle_graph(3, nx.DiGraph)
    for node, (x, y) in enumerate(degrees([(0, 0), (300, 0), (300, 400)])):
        graph.add_node(node, x=x, y=y)
    assert table(drive(graph, (0, 0), (300, 0))) == [[0, 300], [900, 0]]


def test_unusable_graphs(graph):
    mislabelled = osmnx.project_graph(graph)
    mislabelled.graph["crs"] = "EPSG:4326"
    for roads, cause in [
        (graph.to_undirected(), "undirected"),
        (nx.MultiDiGraph([(1, 2)]), "need x and y"),
        (nx.MultiDiGraph(), "no street"),
        (mislabelled, "do not fit its `crs`"),
        (42, "is of the type int"),
    ]:
        with pytest.raises(InputError, match=cause):
            drive(roads, *RING_POINTS)


@pytest.mark.parametrize("text", ["", "<graphml><graph", "<html></html>"])
def test_a_broken_file_is_an_error(tmp_path, text):
    (tmp_path / "a.graphml").write_text(text)
    with pytest.raises(InputError, match="cannot be read as GraphML"):
        drive(tmp_path / "a.graphml", *RING_POINTS)
