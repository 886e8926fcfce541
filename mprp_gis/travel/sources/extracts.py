"""Read OpenStreetMap's own files, XML or PBF, keeping only the sites' area."""

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import osmium

from mprp_gis.support.errors import InputError
from mprp_gis.travel.area import Area
from mprp_gis.travel.network import Network, NetworkBuilder
from mprp_gis.travel.sources.tags import CLASS_KMH, Rules

# Room for the way round a river or a railway.
_MARGIN_KM = 5.0
# A way that starts this far outside is passed over without a look at its other nodes.
_LONGEST_WAY_KM = 30.0
# The positions of a larger file's nodes are kept on disk, since a country has very many.
_IN_MEMORY_BYTES = 50_000_000

Vertex = tuple[int, tuple[float, float]]


def read_extract(path: Path, file_format: str, area: Area, rules: Rules) -> Network:
    """Return the streets of a file that lie in or near an area."""
    kept = area.widened(max(_MARGIN_KM, max(area.sides_km) / 4))
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            large = path.stat().st_size > _IN_MEMORY_BYTES
            index = f"sparse_file_array,{Path(folder, 'nodes')}" if large else "flex_mem"
            return _Extract(osmium.io.File(str(path.resolve()), file_format), index).read(
                kept, rules
            )
    except (RuntimeError, ValueError, OSError, osmium.InvalidLocationError) as error:
        raise InputError(
            f"{path} cannot be read as OpenStreetMap data ({error}). "
            "If it was cut off, fetch it again."
        ) from None


class _Extract:
    """A file that is read twice, nodes and then ways, because not every tool writes them so."""

    def __init__(self, file: Any, index: str) -> None:
        self._file = file
        self._index = osmium.index.create_map(index)
        self._locator = osmium.NodeLocationsForWays(self._index)
        self._locator.ignore_errors()

    def read(self, area: Area, rules: Rules) -> Network:
        builder = NetworkBuilder()
        for node in self._objects(osmium.osm.NODE, osmium.filter.KeyFilter("barrier")):
            inside = node.location.valid() and area.holds(node.lon, node.lat)
            if inside and rules.blocked_by(dict(node.tags)):
                builder.barriers.add(node.id)
        vicinity = area.widened(_LONGEST_WAY_KM)
        streets = osmium.filter.TagFilter(*(("highway", name) for name in CLASS_KMH))
        for way in self._objects(osmium.osm.WAY, streets):
            start = self._position(way.nodes[0]) if len(way.nodes) else None
            if start and not vicinity.holds(*start):
                continue
            runs = [run for run in self._runs(way) if any(area.holds(*at) for _, at in run)]
            if runs and (street := rules.street(dict(way.tags))):
                for run in runs:
                    builder.add(run, street)
        return builder.build()

    def _objects(self, kind: Any, wanted: Any) -> Any:
        """Iterate over nodes or ways. The locator sees all nodes, but only the wanted ways."""
        reader = osmium.FileProcessor(self._file, kind)
        if kind == osmium.osm.NODE:
            return reader.with_filter(self._locator).with_filter(wanted)
        return reader.with_filter(wanted).with_filter(self._locator)

    def _runs(self, way: Any) -> Iterator[list[Vertex]]:
        """Yield a way's stretches between the nodes that were clipped out of the file."""
        vertices: list[Any] = [(node.ref, self._position(node)) for node in way.nodes]
        for known, run in groupby(vertices, key=lambda vertex: vertex[1] is not None):
            if known:
                yield list(run)

    def _position(self, node: Any) -> tuple[float, float] | None:
        location = node.location
        if location.valid():
            return location.lon, location.lat
        return self._drawn_nodes.get(node.ref) if node.ref < 0 else None

    @cached_property
    def _drawn_nodes(self) -> dict[int, tuple[float, float]]:
        """Editors give negative ids to the nodes that a user adds, and the index omits those."""
        nodes: Any = osmium.FileProcessor(self._file, osmium.osm.NODE)
        return {node.id: (node.lon, node.lat) for node in nodes if node.id < 0}
