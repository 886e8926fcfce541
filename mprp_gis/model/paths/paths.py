"""Travel between places on streets, measured when it is asked for."""

import copy
import hashlib

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.paths.depths import depths, in_km, in_minutes
from mprp_gis.model.paths.graph import Access, Graph, Links, Ways
from mprp_gis.model.paths.legs import Leg, Tracer
from mprp_gis.model.paths.lookup import Scratch, measure_pairs, new_scratch
from mprp_gis.model.paths.neighbours import all_weights, nearest_places, place_graph
from mprp_gis.model.paths.streets import PathTables, Streets
from mprp_gis.support import compiling


class Paths:
    """The quickest paths between places, and of equally quick ones the shortest.

    A place is reached by any of its ways in and left by any of its ways out. Its own length, as of
    a street that is served, counts in the distance from it, but takes no time. Where no path leads,
    distance and duration are infinite.
    """

    def __init__(
        self, links: Links, ways_in: Ways, ways_out: Ways, lengths: ArrayLike = 0.0
    ) -> None:
        places = int(np.append(ways_in.place, ways_out.place).max(initial=-1)) + 1
        self._streets = streets = Streets(links, places)
        self._ins = Access.of(ways_in, places, streets.links, streets.ticks)
        self._outs = Access.of(ways_out, places, streets.links, streets.ticks)
        self.lengths: FloatArray = np.broadcast_to(lengths, places).astype(np.float64)
        # Allocating scratch would take longer than a few lookups. Threads each pop their own.
        self._spare: list[Scratch] = []

    def __len__(self) -> int:
        return len(self.lengths)

    def __repr__(self) -> str:
        return f"<Paths: {len(self)} places on {self._streets.forward.nodes} links>"

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_spare": []}

    @property
    def tables(self) -> PathTables:
        """What kernels need to call `between`. The first use builds the labels."""
        streets = self._streets
        graphs, ways = (streets.forward, streets.backward), (self._ins, self._outs)
        return PathTables(*graphs, *streets.labels, *ways, self.lengths, *streets.ticks)

    def take(self, places: ArrayLike) -> "Paths":
        """Return the paths between some of the places, which may repeat. Labels are shared."""
        chosen, taken = self._places(places), copy.copy(self)
        taken._ins, taken._outs = self._ins.take(chosen), self._outs.take(chosen)
        taken.lengths = self.lengths[chosen]
        return taken

    def measure(self, origin: ArrayLike, destination: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """Return the km and the minutes between places; arrays of places broadcast."""
        origins, destinations = np.broadcast_arrays(self._places(origin), self._places(destination))
        km, minutes, tables = np.empty(origins.shape), np.empty(origins.shape), self.tables
        pairs = (origins.flatten(), destinations.flatten(), km.reshape(-1), minutes.reshape(-1))
        try:
            scratch = self._spare.pop()
        except IndexError:
            scratch = new_scratch(tables)
            compiling.load("the road router", measure_pairs, tables, scratch, *pairs)
        measure_pairs(tables, scratch, *pairs)
        self._spare.append(scratch)
        return km, minutes

    def distance(self, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
        """Return the km between places; arrays of places broadcast."""
        return self.measure(origin, destination)[0]

    def duration(self, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
        """Return the minutes between places; arrays of places broadcast."""
        return self.measure(origin, destination)[1]

    def matrices(self) -> tuple[FloatArray, FloatArray]:
        """Return the km and the minutes from each place to each other, read-only."""
        km, minutes = self._streets.ticks.unpack(all_weights(self._graph(), len(self)))
        km += self.lengths[:, None]
        for matrix in (km, minutes):
            np.fill_diagonal(matrix, 0)
            matrix.flags.writeable = False
        return km, minutes

    def nearest(
        self, count: int, among: ArrayLike | None = None, inbound: bool = False
    ) -> tuple[IntArray, FloatArray, FloatArray]:
        """Return a row for each place: the others that it reaches soonest, the km and the minutes.

        With `inbound`, they are those that reach it soonest. Only places `among` these are listed.
        Rows begin with the nearest. Where too few can be reached, they end in -1 and infinity.
        """
        found, weights = nearest_places(self._graph(), self._marked(among), count, inbound)
        km, minutes = self._streets.ticks.unpack(weights)
        km += self.lengths[found] if inbound else self.lengths[:, None]
        return found, km, minutes

    def nearest_by_distance(
        self, count: int, among: ArrayLike | None = None, inbound: bool = False
    ) -> tuple[IntArray, FloatArray]:
        """As `nearest`, by the shortest paths. No place left out has a `distance` below these."""
        tick = self._streets.ticks.km
        graph = in_km(self._graph(), self.lengths / tick)
        found, ticks = nearest_places(graph, self._marked(among), count, inbound)
        return found, np.where(found >= 0, ticks * tick, np.inf)

    def depths(self, anchors: ArrayLike, inbound: bool = False) -> tuple[FloatArray, FloatArray]:
        """Return the least km, and the least minutes, of any chain of legs from an anchor.

        With `inbound`, the chains lead from each place to an anchor.
        """
        graph, ticks, marked = self._graph(), self._streets.ticks, self._marked(anchors)
        km = depths(in_km(graph, self.lengths / ticks.km), marked, inbound)
        return km * ticks.km, depths(in_minutes(graph), marked, inbound) * ticks.minutes

    def legs(self, origins: ArrayLike, destinations: ArrayLike) -> list[Leg]:
        """Return the path that `measure` measures, from each origin's way out to its way in."""
        tracer = Tracer(self._streets.forward, self._outs, self._ins)
        ends = zip(self._places(origins).tolist(), self._places(destinations).tolist(), strict=True)
        return [tracer.leg(*pair) for pair in ends]

    def fingerprint(self) -> bytes:
        """Return a digest that is the same for the same streets and places."""
        digest = hashlib.sha256()
        for array in (*self._streets.links, *self._ins, *self._outs, self.lengths):
            digest.update(array.tobytes())
        return digest.digest()

    def _graph(self) -> Graph:
        return place_graph(self._streets, self._ins, self._outs)

    def _marked(self, places: ArrayLike | None) -> BoolArray:
        marked = np.zeros(len(self), np.bool_)
        marked[slice(None) if places is None else self._places(places)] = True
        return marked

    def _places(self, places: ArrayLike) -> IntArray:
        """Return places as an array, checked because kernels do not check their indices."""
        numbers = np.asarray(places, np.int64)
        if numbers.size and not 0 <= numbers.min() <= numbers.max() < len(self):
            raise IndexError(f"Places are numbered from 0 to {len(self) - 1}.")
        return numbers
