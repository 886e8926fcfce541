"""The sources of streets: OpenStreetMap's files and servers, OSMnx graphs, and layers of lines."""

import re
from os import PathLike
from pathlib import Path

DOWNLOAD = "osm"
_ENDING = re.compile(r"\.(pbf|(?:osm|xml|graphml)(?:\.gz|\.bz2)?)$")


def is_line_layer(roads: object) -> bool:
    """Say whether `roads` is the path of a GIS layer, which `connect` takes as a GeoDataFrame."""
    return isinstance(roads, str | PathLike) and roads != DOWNLOAD and not format_of(Path(roads))


def format_of(path: Path) -> str:
    """Return the ending of an OSM or GraphML file, such as "osm.gz", and nothing for others."""
    found = _ENDING.search(path.name.lower())
    return found[1] if found else ""
