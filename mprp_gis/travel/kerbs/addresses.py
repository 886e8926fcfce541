"""Gather addresses into tasks, by block and kerb."""

import numpy as np
import pandas as pd
import shapely

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.travel.base import Driving
from mprp_gis.travel.graph import StreetGraph
from mprp_gis.travel.kerbs.tasks import ONE_PASS, Tasks, Work
from mprp_gis.travel.network import Access
from mprp_gis.travel.snapping import Snapper
from mprp_gis.travel.spots import SIDE_OF

# Over a longer gap between two addresses, a truck drives and does not collect.
_GAP_M = 150.0


def address_tasks(work: Work, rows: IntArray, graph: StreetGraph, driving: Driving) -> Tasks:
    """Return the tasks that serve the addresses in some rows of the work."""
    blocks, count = graph.blocks, len(rows)
    xy = blocks.plane.metres(shapely.get_coordinates(shapely.centroid(work.geometries[rows])))
    limits, sides = np.full(count, driving.max_snap_m, float), np.full(count, SIDE_OF[driving.side])
    snapper = Snapper(graph, xy, limits, sides)
    # Households bring their bins to the street, so that no truck need go up each driveway.
    driveways = blocks.streets.access.ravel() == Access.AVOIDED
    spots = snapper.spots(corners=np.zeros(count, np.bool_), shunned=driveways)
    spots = spots[np.unique(spots.point, return_index=True)[1]]
    lost = snapper.reasons(np.setdiff1d(np.arange(count), spots.point))

    block, against = np.divmod(spots.street, 2)
    columns = {"block": block, "way": ONE_PASS if driving.side == "any" else against}
    columns |= {
        "along": blocks.along(spots.street, spots.share).round(2),
        "geometry": rows[spots.point],
    }
    members = pd.DataFrame(columns).assign(
        along=lambda table: np.minimum(table["along"], blocks.metres[block]),
        group=work.group[rows[spots.point]],
        side=np.where(against, -spots.side, spots.side),
        snap_m=spots.metres,
        share=1.0,
        pass_=0,
    )
    members = members.sort_values(["block", "way", "along", "group"])
    # Groups take turns along a kerb: stretches that overlapped would need a pass each.
    begins = (members[["block", "way", "group"]].diff() != 0).any(axis=1)
    begins |= members["along"].diff() > _GAP_M
    members["task"] = _within_loads(begins.to_numpy(), work.load[members["geometry"]])
    stretches = members.groupby("task").agg(
        block=("block", "first"), way=("way", "first"), start=("along", "min"), end=("along", "max")
    )
    unserved = {int(rows[point]): reason for point, reason in lost.items()}
    return Tasks(stretches, members.drop(columns=["block", "way", "group"]), unserved, {})


def _within_loads(begins: BoolArray, loads: FloatArray) -> IntArray:
    """Number runs of addresses, and begin another wherever one would not fit in a truck."""
    tasks, task, held = [], -1, 0.0
    for is_first, load in zip(begins.tolist(), loads.tolist(), strict=True):
        if is_first or held + load > 1 + 1e-9:
            task, held = task + 1, 0.0
        held += load
        tasks.append(task)
    return np.array(tasks, np.int64)
