"""Make tasks of lines: one for each block and pass, cut where it would not fit in a truck."""

import numpy as np
import pandas as pd
import shapely

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.travel.arrays import ranges
from mprp_gis.travel.base import Driving
from mprp_gis.travel.graph import StreetGraph
from mprp_gis.travel.kerbs.matching import REACH_M, match
from mprp_gis.travel.kerbs.tasks import AGAINST, ALONG, ONE_PASS, Tasks, Work

_STRETCH = ["block", "way", "start", "end"]
_SHORTEST_CUT_M = 5.0
# So much of a line may lie along no street without a word, as where it cuts a corner.
_ASTRAY_M = 20.0


def line_tasks(work: Work, rows: IntArray, graph: StreetGraph, driving: Driving) -> Tasks:
    """Return the tasks that serve the lines in some rows of the work."""
    lines = shapely.transform(work.geometries[rows], graph.blocks.plane.metres)
    reach = min(REACH_M, driving.max_snap_m)
    pieces, astray = match(lines, graph.blocks, reach)
    astray[astray <= _ASTRAY_M] = 0
    on_streets = 1 - astray / np.maximum(shapely.length(lines), _ASTRAY_M)
    passes = _passes(_split_at_ends(pieces), graph, driving.side, on_streets)
    served = passes[passes["drivable"]].assign(geometry=lambda table: rows[table["line"]])
    served = served.assign(group=work.group[served["geometry"]], snap_m=served["off"])

    task = served.groupby([*_STRETCH, "group"]).ngroup().to_numpy()
    stretches = served[_STRETCH].iloc[np.unique(task, return_index=True)[1]]
    load = np.bincount(task, served["share"] * work.load[served["geometry"]])
    most = np.maximum((stretches["end"] - stretches["start"]).to_numpy() // _SHORTEST_CUT_M, 1)
    cuts = np.clip(np.ceil(load - 1e-9), 1, most).astype(np.int64)
    member, cut_task = ranges((np.cumsum(cuts) - cuts)[task], cuts[task])
    members = served[["geometry", "share", "snap_m", "pass_"]].iloc[member]
    members = members.assign(task=cut_task, share=members["share"] / cuts[task[member]])

    reasons = _reasons(passes, astray, reach)
    has_task = set(served["line"])
    return Tasks(
        _cut(stretches, cuts),
        members,
        unserved={int(rows[line]): why for line, why in reasons.items() if line not in has_task},
        partly={int(rows[line]): why for line, why in reasons.items() if line in has_task},
    )


def _split_at_ends(pieces: pd.DataFrame) -> pd.DataFrame:
    """Split pieces where others on their block end, so that lines that overlap share a pass."""
    ends = np.column_stack([np.tile(pieces["block"], 2), np.append(pieces["start"], pieces["end"])])
    marks, mark = np.unique(ends, axis=0, return_inverse=True)
    first, last = mark.reshape(2, -1)
    piece, start = ranges(first, np.maximum(last - first, 1))
    end = np.minimum(start + 1, last[piece])
    return (
        pieces.iloc[piece].assign(start=marks[start, 1], end=marks[end, 1]).reset_index(drop=True)
    )


def _passes(
    pieces: pd.DataFrame, graph: StreetGraph, side: str, on_streets: FloatArray
) -> pd.DataFrame:
    """Return a row for each pass along each piece, with its `share` of its line's quantity."""
    metres = np.maximum(pieces["end"] - pieces["start"], 1e-6)
    share = metres / metres.groupby(pieces["line"]).transform("sum") * on_streets[pieces["line"]]
    twice = (graph.blocks.streets.speeds[pieces["block"]] > 0).all(axis=1) & (side != "any")
    pieces = pieces.assign(share=share / (1 + twice))
    passes = pd.concat(
        [
            pieces[~twice].assign(way=ONE_PASS),
            *(pieces[twice].assign(way=way) for way in (ALONG, AGAINST)),
        ],
        ignore_index=True,
    )
    way, drivable = passes["way"].to_numpy(), graph.drivable.reshape(-1, 2)[passes["block"]]
    return passes.assign(
        drivable=(drivable[:, 0] & (way != AGAINST)) | (drivable[:, 1] & (way != ALONG)),
        pass_=((way != ONE_PASS) & ((way == ALONG) != passes["forwards"])).astype(np.int64),
    )


def _cut(stretches: pd.DataFrame, cuts: IntArray) -> pd.DataFrame:
    """Cut each stretch into so many equal ones."""
    row, number = ranges(np.zeros(len(cuts), np.int64), cuts)
    parts = stretches.iloc[row]
    start, end = parts["start"].to_numpy(), parts["end"].to_numpy()
    at = [
        start * (1 - share) + end * share
        for share in (number / cuts[row], (number + 1) / cuts[row])
    ]
    return parts.assign(start=at[0], end=at[1])


def _reasons(passes: pd.DataFrame, astray: FloatArray, reach: float) -> dict[int, str]:
    """Say why lines, or parts of them, cannot be served."""
    nowhere = f"no street that trucks may use runs within {reach:g} m of"
    reasons = {
        line: f"{nowhere} {astray[line]:,.0f} m of it" for line in np.flatnonzero(astray).tolist()
    }
    for line in np.setdiff1d(np.arange(len(astray)), passes["line"]).tolist():
        reasons[line] = f"too far from a street: {nowhere} it, and along it"
    lost, has_task = passes[~passes["drivable"]], set(passes["line"][passes["drivable"]])
    for line, metres in (lost["end"] - lost["start"]).groupby(lost["line"]).sum().items():
        part = f"{metres:,.0f} m of its kerbs" if line in has_task else "it"
        cut_off = f"cut off: trucks cannot drive from the depot along {part} and back"
        reasons[line] = f"{reasons[line]}; {cut_off}" if line in reasons else cut_off
    return reasons
