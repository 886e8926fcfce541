"""Read OpenStreetMap's own files, XML or PBF, keeping only the sites' area."""

import mmap
import sys
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import osmium

from mprp_gis.support.errors import InputError
from mprp_gis.travel.area import Area
from mprp_gis.travel.network import Network
from mprp_gis.travel.sources.osm.elements import Elements, Position
from mprp_gis.travel.sources.osm.keys import NODE_KEYS
from mprp_gis.travel.sources.osm.rules import CLASS_KMH, FERRIES, Rules

# Room for the way round a river or a railway.
_MARGIN_KM = 5.0
# A way that starts this far outside is passed over without a look at its other nodes.
_LONGEST_WAY_KM = 30.0
# The positions of a larger file's nodes are kept on disk, since a country has very many.
_IN_MEMORY_BYTES = 50_000_000
# There libosmium opens files by the system's code page, and so misses a name that is not ASCII.
_NARROW_PATHS = sys.platform == "win32"


def read_extract(path: Path, file_format: str, area: Area, rules: Rules) -> Network:
    """Return the streets of a file that lie in or near an area."""
    kept = area.widened(max(_MARGIN_KM, max(area.sides_km) / 4))
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            nodes = str(Path(folder, "nodes"))
            on_disk = (
                path.stat().st_size > _IN_MEMORY_BYTES and _can_open(nodes) and "," not in nodes
            )
            index = f"sparse_file_array,{nodes}" if on_disk else "flex_mem"
            return _Extract(_opened(path, file_format), index).read(kept, rules)
    except (RuntimeError, ValueError, OSError, osmium.InvalidLocationError) as error:
        raise InputError(
            f"{path} cannot be read as OpenStreetMap data ({error}). "
            "If it was cut off, fetch it again."
        ) from None


def _can_open(name: str) -> bool:
    return name.isascii() or not _NARROW_PATHS


def _opened(path: Path, file_format: str) -> osmium.io.File | osmium.io.FileBuffer:
    """Give libosmium the file by its name, or else as memory that Python has mapped."""
    if _can_open(name := str(path.resolve())):
        return osmium.io.File(name, file_format)
    with path.open("rb") as file:
        return osmium.io.FileBuffer(
            mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), file_format
        )


class _Extract:
    """A file that is read once for each kind of element, since not every tool sorts them."""

    def __init__(self, file: osmium.io.File | osmium.io.FileBuffer, index: str) -> None:
        self._file = file
        self._index = osmium.index.create_map(index)
        self._locator = osmium.NodeLocationsForWays(self._index)
        self._locator.ignore_errors()

    def read(self, area: Area, rules: Rules) -> Network:
        elements, vicinity = Elements(rules), area.widened(_LONGEST_WAY_KM)
        # The locator sees all nodes, but only the wanted ways.
        nodes = osmium.FileProcessor(self._file, osmium.osm.NODE).with_filter(self._locator)
        for node in nodes.with_filter(osmium.filter.KeyFilter(*NODE_KEYS)):
            if node.location.valid() and area.holds(node.lon, node.lat):
                elements.add_node(node.id, dict(node.tags))
        wanted = [
            *(("highway", name) for name in CLASS_KMH),
            *(("route", name) for name in FERRIES),
        ]
        ways = osmium.FileProcessor(self._file, osmium.osm.WAY)
        for way in ways.with_filter(osmium.filter.TagFilter(*wanted)).with_filter(self._locator):
            start = self._position(way.nodes[0]) if len(way.nodes) else None
            if start and not vicinity.holds(*start):
                continue
            line = [(node.ref, self._position(node)) for node in way.nodes]
            if any(at and area.holds(*at) for _, at in line):
                elements.add_way(way.id, line, dict(way.tags))
        relations = osmium.FileProcessor(self._file, osmium.osm.RELATION)
        for relation in relations.with_filter(osmium.filter.KeyFilter("type")):
            if relation.tags["type"].startswith("restriction"):
                members = ((member.type, member.ref, member.role) for member in relation.members)
                elements.add_relation(members, dict(relation.tags))
        return elements.network()

    def _position(self, node: osmium.osm.NodeRef) -> Position | None:
        location = node.location
        if location.valid():
            return location.lon, location.lat
        return self._drawn_nodes.get(node.ref) if node.ref < 0 else None

    @cached_property
    def _drawn_nodes(self) -> dict[int, Position]:
        """Editors give negative ids to the nodes that a user adds, and the index omits those."""
        nodes = osmium.FileProcessor(self._file, osmium.osm.NODE)
        return {node.id: (node.lon, node.lat) for node in nodes if node.id < 0}
