"""Tasks: stretches of street that are served in one pass, and the rows that they serve."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.network import Geometries
from mprp_gis.travel.spots import EITHER, Spots

ALONG, AGAINST, ONE_PASS = 0, 1, -1


class Work(NamedTuple):
    """Lines and addresses in degrees, each with its `load` as a share of what a task may hold.

    Only those of one `group` share a task.
    """

    geometries: Geometries
    load: FloatArray
    group: IntArray


@dataclass(frozen=True, eq=False)
class Tasks:
    """Tasks, numbered by their rows in `stretches`, and what they serve.

    A stretch has a `block`, the metres along it to its `start` and `end`, and the `way` in which it
    is driven: ALONG the block, AGAINST it, or either in ONE_PASS. A row of `members` has a `task`,
    a `geometry`, its `share` of that one's quantity, its `snap_m` and its `pass_`. An address also
    has the metres `along` the block and its `side` for a truck that drives along it.

    `unserved` and `partly` say why a geometry is in no task, or not all of it.
    """

    stretches: pd.DataFrame
    members: pd.DataFrame
    unserved: dict[int, str]
    partly: dict[int, str]

    def __add__(self, other: "Tasks") -> "Tasks":
        later = other.members.assign(task=other.members["task"] + len(self.stretches))
        return Tasks(
            pd.concat([self.stretches, other.stretches], ignore_index=True),
            pd.concat([self.members, later], ignore_index=True),
            self.unserved | other.unserved,
            self.partly | other.partly,
        )

    def spots(self, blocks: Blocks, first_point: int) -> Spots:
        """Return each way of driving each task, as spots of points from the given number on."""
        block, way = (self.stretches[name].to_numpy(np.int64) for name in ("block", "way"))
        start, end = (
            self.stretches[name].to_numpy(float) / blocks.metres[block] for name in ("start", "end")
        )
        point, sides = first_point + np.arange(len(block)), np.full(len(block), EITHER)
        forwards = Spots(point, 2 * block, start, end, np.zeros(len(block)), sides)
        spots = forwards[way != AGAINST] + forwards[way != ALONG].reversed()
        return spots[np.argsort(spots.point, kind="stable")]
