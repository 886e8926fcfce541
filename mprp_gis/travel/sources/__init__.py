"""Read a street network from whatever the user brought. Each reader is imported when needed."""

import logging
import re
from os import PathLike
from pathlib import Path
from typing import Any

from mprp_gis.support.errors import InputError
from mprp_gis.travel.area import Area
from mprp_gis.travel.network import Network
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.sources.tags import Rules

logger = logging.getLogger(__name__)

_DOWNLOAD = "osm"
_ENDING = re.compile(r"\.(pbf|(?:osm|xml|graphml)(?:\.gz|\.bz2)?)$")


def is_line_layer(roads: object) -> bool:
    """Say whether `roads` is the path of a GIS layer, which `connect` takes as a GeoDataFrame."""
    return isinstance(roads, str | PathLike) and roads != _DOWNLOAD and not _format(Path(roads))


def read_network(roads: Any, area: Area, plane: Plane, rules: Rules, oneway: str | None) -> Network:
    """Return the streets of a source that the rules leave open."""
    if hasattr(roads, "geometry"):
        from mprp_gis.travel.sources.centrelines import read_centrelines

        network = read_centrelines(roads, plane, rules, oneway)
    else:
        if oneway is not None:
            logger.warning(
                "--oneway is ignored: OpenStreetMap's streets bring their own directions."
            )
        network = _read_openstreetmap(roads, area, rules)
    if not len(network.ends):
        name = roads if isinstance(roads, str | PathLike) else "--roads"
        raise InputError(
            f"{name} has no street that trucks may use near the sites. Check that it covers "
            "them, and that the truck's weight is in tonnes and its height in metres."
        )
    return network


def _read_openstreetmap(roads: Any, area: Area, rules: Rules) -> Network:
    if not isinstance(roads, str | PathLike):
        from mprp_gis.travel.sources.graphs import read_graph

        return read_graph(roads, rules)
    if roads == _DOWNLOAD:
        from mprp_gis.travel.sources.download import download

        return download(area, rules)
    path = Path(roads)
    if not path.is_file():
        raise InputError(f"{path} is not a file. Give --roads a street network's file, or osm.")
    if _format(path).startswith("graphml"):
        from mprp_gis.travel.sources.graphs import read_graphml

        return read_graphml(path, rules)
    from mprp_gis.travel.sources.extracts import read_extract

    return read_extract(path, _format(path), area, rules)


def _format(path: Path) -> str:
    """Return the ending of an OSM or GraphML file, such as "osm.gz", and nothing for others."""
    found = _ENDING.search(path.name.lower())
    return found[1] if found else ""
