"""The matrices and legs against NetworkX, on graphs that are built apart from the product's."""

from collections import defaultdict
from itertools import pairwise

import geopandas as gpd
import networkx as nx
import numpy as np
import osmnx
import pytest
import shapely
from pyproj import Geod

from mprp_gis.travel import connect
from tests.travel.towns import degrees, km, minutes

GEOD = Geod(ellps="WGS84")


def km_of(line):
    return GEOD.line_length(*np.transpose(line)) / 1000


def compare(graph, roads, *, count=40, **options):
    """Stop at sampled nodes of a graph of positions, whose edges have `km` and `minutes`."""
    live = sorted(max(nx.strongly_connected_components(graph), key=len))
    chosen = np.random.default_rng(0).choice(len(live), min(count, len(live)), replace=False)
    nodes = [live[index] for index in chosen]
    travel = connect(
        nodes, anchors=1, roads=roads, **{"speed_kmh": None, "u_turns": "anywhere", **options}
    )
    assert not travel.skipped
    for row, source in enumerate(nodes[:8]):
        quickest, paths = nx.single_source_dijkstra(graph, source, weight="minutes")
        assert minutes(travel)[row] == pytest.approx([quickest[node] for node in nodes], abs=1e-3)
        lengths = [nx.path_weight(graph, paths[node], "km") for node in nodes]
        assert km(travel)[row] == pytest.approx(lengths, abs=1e-3)
    places = range(len(nodes))
    for ends, leg in zip(pairwise(places), travel.legs(places), strict=True):
        assert km_of(leg) == pytest.approx(km(travel)[ends], abs=1e-4)


def graph_of(lines, directions, speeds):
    graph = nx.DiGraph()
    for line, direction, kmh in zip(lines, directions, speeds, strict=True):
        for part in shapely.get_parts(line):
            for a, b in pairwise(part.coords):
                length = km_of([a, b])
                arcs = {"1": [(a, b)], "-1": [(b, a)]}.get(direction, [(a, b), (b, a)])
                graph.add_edges_from(arcs, km=length, minutes=60 * length / kmh)
    return graph


@pytest.mark.parametrize("seed", range(8))
def test_random_towns(seed):
    rng = np.random.default_rng(seed)
    corners = np.stack(np.mgrid[:7, :7], axis=-1) * 200 + rng.uniform(-40, 40, (7, 7, 2))
    blocks = [
        (corners[a], corners[b]) for a, b in nx.grid_2d_graph(7, 7).edges if rng.random() < 0.85
    ]
    lines = [
        shapely.LineString(degrees([a, *np.linspace(a, b, 5)[1:-1] + rng.normal(0, 5, (3, 2)), b]))
        for a, b in blocks
    ]
    directions = rng.choice(["0", "0", "1", "-1"], len(lines))
    speeds = rng.choice([10, 30, 70], len(lines))
    fields = {"highway": "residential", "oneway": directions, "maxspeed": speeds}
    roads = gpd.GeoDataFrame(fields, geometry=lines, crs=4326)
    compare(graph_of(lines, directions, speeds), roads, count=100)


def test_cambridge_centrelines(public_data):
    roads = gpd.read_file(public_data / "cities/cambridge-ma/TRANS_Centerlines.geojson")
    # To the centimetre, since some lines miss each other by less.
    roads.geometry = roads.geometry.transform(lambda lonlat: lonlat.round(7))
    graph = graph_of(roads.geometry, roads["Direction"], [30] * len(roads))
    compare(graph, roads, oneway="Direction")


def test_manhattan_graphml(public_data):
    path = public_data / "cities/new-york/manhattan_network.graphml"
    source = osmnx.load_graphml(path)
    lengths = defaultdict(list)
    for edge in osmnx.graph_to_gdfs(source, nodes=False).itertuples():
        classes, access = ({*np.ravel(tag)} for tag in (edge.highway, edge.access))
        if not access & {"no", "private"} and "busway" not in classes:
            line = edge.geometry.coords
            lengths[line[0], line[-1]].append(km_of(line))
    graph = nx.DiGraph(
        (*ends, {"km": min(kms), "minutes": 12 * min(kms)}) for ends, kms in lengths.items()
    )
    compare(graph, path, speed_kmh=5, road_rules=1)
