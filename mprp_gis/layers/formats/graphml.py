"""The streets of a graph that OSMnx saved, as a layer of lines."""

from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import ParseError

import geopandas as gpd
import shapely

from mprp_gis.layers.formats.frames import from_frame
from mprp_gis.layers.formats.reading import Reading, warn_of_no_layers
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.positions.crs import parse_crs
from mprp_gis.support.errors import InputError


def read_graphml(path: Path, name: str, reading: Reading) -> Layer:
    """Read a row for each street. The graph has one that runs both ways twice."""
    import networkx as nx

    warn_of_no_layers(name, reading)
    streets: dict[bytes, dict[str, object]] = {}
    try:
        graph = nx.read_graphml(path, force_multigraph=True)
        for start, end, tags in graph.edges(data=True):
            ends = [[float(graph.nodes[node][axis]) for axis in "xy"] for node in (start, end)]
            bends = tags.get("geometry")
            line = shapely.from_wkt(bends) if bends else shapely.LineString(ends)
            streets.setdefault(line.normalize().wkb, {**tags, "geometry": line})
    except (ParseError, nx.NetworkXError, LookupError, ValueError, shapely.errors.ShapelyError):
        raise InputError(
            f"{name} is cut off, or is no graph of streets. Save it again with OSMnx."
        ) from None
    crs = parse_crs(graph.graph["crs"]) if "crs" in graph.graph else None
    frame = gpd.GeoDataFrame(list(streets.values()), crs=crs) if streets else gpd.GeoDataFrame()
    return replace(from_frame(frame, name), sparse=True)
