"""Travel on streets: the quickest paths between places, as numbers, as lines and as turns."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from geopandas import GeoDataFrame
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.paths import Paths
from mprp_gis.travel.area import Area
from mprp_gis.travel.background import streets_in
from mprp_gis.travel.base import Manoeuvre, Travel, TravelArguments
from mprp_gis.travel.graph import StreetGraph
from mprp_gis.travel.manoeuvres import Guide
from mprp_gis.travel.places import Places
from mprp_gis.travel.spots import EITHER, side_names

# Up to this many places, matrices of all pairs are small, and quicker to search with than Paths.
_MATRIX_PLACES = 2_500
_BACKGROUND_MARGIN_KM = 1.0


class Drive(NamedTuple):
    """Directed streets in a row, from a share of the first to a share of the last."""

    streets: list[int]
    start: float
    end: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Roads(Travel):
    """Quickest paths on a street network, between the places `chosen` of `places`.

    The first `anchors` points are depots and tips. `kerb` is the side that stands for a point
    that lies on neither.
    """

    graph: StreetGraph
    places: Places
    chosen: IntArray
    paths: Paths
    anchors: int
    kerb: str
    area: Area
    _matrices: list[FloatArray] = field(default_factory=list, init=False)
    # Each leg of a plan is asked for three times: as a line, as turns and for its side.
    _traced: dict[tuple[int, int], Drive] = field(default_factory=dict, init=False)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_matrices": [], "_traced": {}}

    def problem_arguments(self) -> TravelArguments:
        """Return the coordinates, and two matrices or else the paths."""
        if len(self.paths) > _MATRIX_PLACES:
            return {"coordinates": self.coordinates, "distances": self.paths}
        self._matrices[:] = km, minutes = self._matrices or self.paths.matrices()
        return {"coordinates": self.coordinates, "distances": km, "durations": minutes}

    def taking(self, places: ArrayLike) -> Self:
        """Return the travel between some of the places, which may repeat."""
        chosen = self.chosen[np.asarray(places, np.int64)]
        return replace(super().taking(places), chosen=chosen, paths=self.paths.take(places))

    def legs(self, places: Sequence[int]) -> list[FloatArray]:
        """Return lines along the streets, from where each stop ends to where the next begins."""
        return self._lines(self._drives(places))

    def sides(self, places: Sequence[int]) -> list[str]:
        """Return the side on which each place but the first lies as the truck arrives."""
        spots, sides = self.places.spots, []
        for place, drive in zip(places[1:], self._drives(places), strict=True):
            rows = slice(*np.searchsorted(self.places.place, self.chosen[place] + np.arange(2)))
            side = spots.side[rows][spots.street[rows] == drive.streets[-1]]
            sides.append(side[0] if len(side) else EITHER)
        return list(side_names(np.array(sides, np.int64), self.kerb))

    def manoeuvres(self, places: Sequence[int]) -> list[tuple[Manoeuvre, ...]]:
        """Return what the driver does between each place and the next."""
        drives, guide = self._drives(places), self._guide
        told, arrived = [], None
        for place, drive, (lon, lat) in zip(
            places, drives, self._ends(drives)[0].tolist(), strict=False
        ):
            first = drive.streets[0]
            if arrived is None or self.kept[place] < self.anchors:
                turn = "depart"
            else:
                turn = "" if arrived == first else guide.turn(arrived, first)
            at_stop = [Manoeuvre(turn, guide.name(first), 0.0, lon, lat)] if turn else []
            told.append((*at_stop, *guide.along(drive.streets, drive.start)))
            arrived = drive.streets[-1]
        return told

    def streets(self) -> GeoDataFrame:
        """Return the streets around the places, with `major` and `name`."""
        return streets_in(self.graph.blocks, self.area.widened(_BACKGROUND_MARGIN_KM))

    @cached_property
    def _guide(self) -> Guide:
        return Guide(self.graph.blocks)

    def _drives(self, places: Sequence[int]) -> list[Drive]:
        pairs = list(pairwise(places))
        if new := [pair for pair in pairs if pair not in self._traced]:
            for pair, leg in zip(new, self.paths.legs(*np.transpose(new)), strict=True):
                streets = self.graph.street[leg.links].tolist()
                self._traced[pair] = Drive(streets, leg.start, leg.end)
        return [self._traced[pair] for pair in pairs]

    def _ends(self, drives: list[Drive]) -> tuple[FloatArray, FloatArray]:
        """Return where each drive starts and where it ends."""
        first, last = (
            np.array([drive.streets[at] for drive in drives], np.int64) for at in (0, -1)
        )
        starts, ends = np.array([drive[1:] for drive in drives]).reshape(-1, 2).T
        return self.graph.blocks.degrees(first, starts), self.graph.blocks.degrees(last, ends)

    def _lines(self, drives: list[Drive]) -> list[FloatArray]:
        blocks, lines = self.graph.blocks, []
        for (streets, start, end), first, last in zip(drives, *self._ends(drives), strict=True):
            starts, ends = [start, *[0.0] * (len(streets) - 1)], [*[1.0] * (len(streets) - 1), end]
            line = np.vstack([first, *map(blocks.line, streets, starts, ends), last])
            moves = np.append(True, np.abs(np.diff(line, axis=0)).max(axis=1) > 1e-9)
            # Even a leg that goes nowhere needs two positions to be a line.
            lines.append(line[moves] if moves.sum() > 1 else line[[0, 0]])
        return lines
