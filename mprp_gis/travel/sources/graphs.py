"""Read an OSMnx graph, from Python or from GraphML."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import ParseError

import networkx as nx
import numpy as np
import shapely
from pyproj import Transformer
from pyproj.exceptions import CRSError

from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError
from mprp_gis.travel.network import Access, Network, NetworkBuilder, Vertex
from mprp_gis.travel.sources.osm.keys import NODE_KEYS, as_tags
from mprp_gis.travel.sources.osm.rules import Rules


def read_graphml(path: Path, rules: Rules) -> Network:
    """Return the streets of a file that OSMnx saved."""
    # NetworkX alone reads it: OSMnx is slow to import, and converts attributes that are not needed.
    try:
        graph = nx.read_graphml(path, force_multigraph=True)
    except (
        ParseError,
        nx.NetworkXError,
        ValueError,
        KeyError,
        OSError,
        EOFError,
        zlib.error,
    ) as error:
        raise InputError(
            f"{path} cannot be read as GraphML ({error}). Save it with osmnx.save_graphml."
        ) from None
    return read_graph(graph, rules, name=str(path))


def read_graph(graph: object, rules: Rules, name: str = "The graph of --roads") -> Network:
    """Return the streets of a graph, whose edges each allow one direction."""
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f'`roads` is of the type {type(graph).__name__}. Give "osm", a file, an OSMnx graph '
            "or a GeoDataFrame of lines."
        )
    if not graph.is_directed():
        raise InputError(f"{name} is undirected, so it hides one-way streets. Give a directed one.")
    try:
        network = _collect(graph, rules)
        to_degrees = Transformer.from_crs(graph.graph.get("crs", WGS84), WGS84, always_xy=True)
    except (KeyError, TypeError, ValueError, CRSError, shapely.errors.ShapelyError) as error:
        raise InputError(
            f"{name} is not as OSMnx makes them ({error}). Its nodes need x and y, its `crs` "
            "must be known, and an edge's `geometry` must be a line."
        ) from None
    lonlat = np.column_stack(to_degrees.transform(*network.lonlat.T))
    if not (np.abs(lonlat) <= (180, 90)).all():
        raise InputError(f"{name} has positions that do not fit its `crs`. Set that attribute.")
    return replace(network, lonlat=lonlat)


def _collect(graph: nx.DiGraph, rules: Rules) -> Network:
    builder, positions = NetworkBuilder(), {}
    for node, data in graph.nodes(data=True):
        positions[node] = float(data["x"]), float(data["y"])
        if not NODE_KEYS.isdisjoint(data) and (access := rules.passage(as_tags(data))):
            builder.gates[node] = access
    for tail, head, data in graph.edges(data=True):
        tags = dict(as_tags(data))
        if float(data.get("speed_kph") or 0) > 0:
            tags["maxspeed"] = str(data["speed_kph"])
        street = rules.street(tags, oneway="no", km=float(data.get("length") or 0) / 1000)
        if street is None:
            continue
        way = int(str(data.get("reversed")) == "True")
        bends = _bends(data.get("geometry"), positions[tail], positions[head])
        # A two-way street is two edges, which must share their bends. Bridges must not.
        ends = frozenset((tail, head))
        vertices: list[Vertex] = [
            (tail, positions[tail]),
            *(((ends, *bend), bend) for bend in bends),
            (head, positions[head]),
        ]
        speed, access = (street.along, street.against)[way], street.access[way]
        builder.add(
            vertices, street._replace(along=speed, against=0, access=(access, Access.CLOSED))
        )
    return builder.build()


def _bends(geometry: object, start: Sequence[float], end: Sequence[float]) -> list[list[float]]:
    """Return the positions inside an edge's line, in driving order."""
    if isinstance(geometry, str):
        geometry = shapely.from_wkt(geometry)
    line: list[list[float]] = shapely.get_coordinates(geometry).tolist()
    if line and math.dist(line[0], end) < math.dist(line[0], start):
        line.reverse()
    return line[1:-1]
