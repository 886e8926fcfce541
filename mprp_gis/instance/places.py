"""The link between the user's rows and the numbered places of a Problem.

A site of the problem is a row of the layer or, door to door, a stretch of kerb with the rows along
it. It has a place for each way of driving to it and each of its windows.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from mprp_gis.layers import Place, Sites, Window
from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.travel import Travel
from mprp_gis.travel.arrays import ranges


@dataclass(frozen=True, kw_only=True, eq=False)
class Places:
    """The places of a problem: first its `anchors`, which are depots and tips, and then the sites'.

    `members` lists what each `place` serves, in that order: the `row`, its `share` of that row's
    quantity, its `lon` and `lat`, and the `along_km` and `along_minutes` after which its turn
    comes. `unserved` says why a row has no place, and `partly` why some of a line has none.
    `windows` has one for each place of a site.
    """

    travel: Travel
    anchors: int
    members: pd.DataFrame
    length_km: FloatArray
    collecting_minutes: FloatArray
    unserved: dict[int, str]
    partly: dict[int, str] = field(default_factory=dict)
    windows: Sequence[Window] = ()

    def __len__(self) -> int:
        return len(self.travel.kept)

    @cached_property
    def counts(self) -> IntArray:
        """How many members each place has."""
        return np.bincount(self.members["place"], minlength=len(self))

    @cached_property
    def rows(self) -> IntArray:
        """The first row that each place serves; -1 for depots and tips."""
        rows = np.full(len(self), -1)
        rows[self.anchors :] = self.members["row"].to_numpy()[self._starts[self.anchors :]]
        return rows

    @cached_property
    def site_of(self) -> IntArray:
        """The first place of each place's site."""
        return np.searchsorted(self.travel.kept, self.travel.kept)

    @cached_property
    def _starts(self) -> IntArray:
        return np.searchsorted(self.members["place"].to_numpy(), np.arange(len(self)))

    def members_of(self, places: ArrayLike) -> tuple[IntArray, pd.DataFrame]:
        """Return the members of places one after another, each with the number of its place."""
        chosen = np.asarray(places, np.int64)
        which, members = ranges(self._starts[chosen], self.counts[chosen])
        return which, self.members.iloc[members].reset_index(drop=True)

    def total(self, of_rows: ArrayLike) -> FloatArray:
        """Add up each place's shares of an amount. A site's places agree to the last digit."""
        shares = np.asarray(of_rows, np.float64)[self.members["row"]] * self.members["share"]
        return np.bincount(self.members["place"], shares, len(self))[self.site_of].astype(float)

    def alternatives(self) -> list[list[int]]:
        """List the places of each site that has several."""
        firsts, sizes = np.unique(self.site_of, return_counts=True)
        several = zip(firsts[sizes > 1].tolist(), sizes[sizes > 1].tolist(), strict=True)
        return [list(range(first, first + size)) for first, size in several]


def usable_rows(sites: Sites) -> IntArray:
    """Return the rows in which the layer's reading found no fault."""
    return np.flatnonzero(sites.table["reason"] == "")


def points_of(anchors: Sequence[Place], sites: Sites) -> FloatArray:
    """Return the longitude and latitude of depots and tips, and then of the usable rows."""
    usable = sites.table.geometry.array[usable_rows(sites)]
    return np.vstack([[(p.lon, p.lat) for p in anchors], shapely.get_coordinates(usable)])


def at_points(travel: Travel, points: FloatArray, anchors: int, sites: Sites) -> Places:
    """Make each usable row a site of its own."""
    rows, kept = usable_rows(sites), travel.kept[anchors:]
    members = {
        "place": np.arange(anchors, len(travel.kept)),
        "row": rows[kept - anchors],
        "share": 1.0,
        "lon": points[kept, 0],
        "lat": points[kept, 1],
        "along_km": 0.0,
        "along_minutes": 0.0,
    }
    return Places(
        travel=travel,
        anchors=anchors,
        members=pd.DataFrame(members),
        length_km=np.zeros(len(travel.kept)),
        collecting_minutes=np.zeros(len(travel.kept)),
        unserved={int(rows[point - anchors]): why for point, why in travel.skipped.items()},
    )


def by_window(
    places: Places,
    windows_of_rows: Sequence[Sequence[Window]],
    taking: Callable[[Travel, IntArray], Travel],
) -> Places:
    """Repeat each place for each window of its site. `taking` repeats the travel."""
    windows = [windows_of_rows[row] for row in places.rows[places.anchors :].tolist()]
    chosen = np.repeat(np.arange(len(places)), [*[1] * places.anchors, *map(len, windows)])
    places = replace(places, windows=list(chain.from_iterable(windows)))
    if len(chosen) == len(places):
        return places
    which, members = places.members_of(chosen)
    return replace(
        places,
        travel=taking(places.travel, chosen),
        members=members.assign(place=which),
        length_km=places.length_km[chosen],
        collecting_minutes=places.collecting_minutes[chosen],
    )
