"""Streets as the work: travel between stretches that are served along their length."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from mprp_gis.model.arrays import FloatArray
from mprp_gis.travel.arrays import matches
from mprp_gis.travel.base import Driving
from mprp_gis.travel.graph import street_graph
from mprp_gis.travel.kerbs.addresses import address_tasks
from mprp_gis.travel.kerbs.lines import line_tasks
from mprp_gis.travel.kerbs.tasks import Work
from mprp_gis.travel.network import Network
from mprp_gis.travel.places import Places
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.roads import Drive, Roads
from mprp_gis.travel.spots import EITHER, Spots, side_names
from mprp_gis.travel.stops import roads_fields, snap


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Kerbs(Roads):
    """Roads whose points are the depots and tips, and then tasks. A place is a way to drive one.

    `unserved` and `partly` say why a geometry of the work is in no task, or not all of it.
    """

    task_members: pd.DataFrame
    unserved: dict[int, str]
    partly: dict[int, str]

    @property
    def length_km(self) -> FloatArray:
        """The length of each place."""
        return self.paths.lengths

    @property
    def driving_minutes(self) -> FloatArray:
        """How long each place takes at the speed of its street."""
        kmh = self.graph.blocks.streets.speeds.ravel()[self._spots.street]
        return np.asarray(60 * self.length_km / kmh)

    @cached_property
    def members(self) -> pd.DataFrame:
        """What each `place` serves, in driving order.

        A row has the `geometry`, the `share` of its quantity, its `side` and its `snap_m`. The
        truck is at `lon` and `lat`, `along_km` into the place. `pass_` tells a line's kerbs apart.
        """
        blocks = self.graph.blocks
        place, row = matches(self.kept - self.anchors, self.task_members["task"].to_numpy(np.int64))
        members, spots = self.task_members.iloc[row], self._spots[place]
        against, metres = spots.street % 2 == 1, blocks.metres[spots.street // 2]
        along = members["along"].to_numpy(float) / metres
        # A line has no position of its own, and counts from where collecting begins.
        at = np.where(np.isnan(along), spots.share, np.where(against, 1 - along, along))
        lon, lat = blocks.degrees(spots.street, at).T
        side = members["side"].fillna(EITHER).to_numpy(np.int64) * np.where(against, -1, 1)
        table = members[["geometry", "share", "snap_m", "pass_"]].assign(
            place=place,
            along_km=(at - spots.share) * metres / 1000,
            side=side_names(side, self.kerb),
            lon=lon,
            lat=lat,
        )
        return table.sort_values(["place", "along_km"], ignore_index=True)

    def stretch(self, places: Sequence[int]) -> list[FloatArray]:
        """Return the line that is served at each place, as it is driven."""
        spots = self._spots[np.array(places, np.int64)]
        rows = zip(spots.street.tolist(), spots.share.tolist(), spots.until.tolist(), strict=True)
        return self._lines([Drive([street], start, end) for street, start, end in rows])

    @cached_property
    def _spots(self) -> Spots:
        return self.places.spots[self.places.first_rows[self.chosen]]


def on_kerbs(
    network: Network, anchors: FloatArray, work: Work, plane: Plane, driving: Driving
) -> Kerbs:
    """Make tasks of the lines and addresses that trucks can reach, and reasons for the rest."""
    graph = street_graph(network, plane, anchors[0], driving, np.empty(0, np.int64))
    is_line = (shapely.get_dimensions(work.geometries) == 1) & (shapely.length(work.geometries) > 0)
    tasks = line_tasks(work, np.flatnonzero(is_line), graph, driving)
    tasks += address_tasks(work, np.flatnonzero(~is_line), graph, driving)
    spots = tasks.spots(graph.blocks, len(anchors))
    one = spots[np.unique(spots.point, return_index=True)[1]]
    lonlat = np.vstack([anchors, graph.blocks.degrees(one.street, (one.share + one.until) / 2)])
    spots = snap(graph, anchors, len(anchors), driving)[0] + spots
    places = Places.at(spots, graph, undirected=np.arange(len(lonlat)) < len(anchors))
    return Kerbs(
        **roads_fields(graph, places, lonlat, len(anchors), driving),
        skipped={},
        task_members=tasks.members,
        unserved=tasks.unserved,
        partly=tasks.partly,
    )
