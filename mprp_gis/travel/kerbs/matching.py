"""Find the stretches of street that a layer of lines means, also where it was drawn apart."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.travel.arrays import first_by
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.network import Access, Geometries, Trait

# A line is matched in steps of this length, to streets this near that run within 45° of it.
_STEP_M, REACH_M, _PARALLEL_COSINE = 10.0, 30.0, 0.7
# A line that keeps this near to the streets is one of them. Others may be off by the second figure.
_EXACT_M, _SLACK_M = 0.6, 12.0


@dataclass(frozen=True, eq=False)
class Steps:
    """Short straight steps along lines. `outer` marks the first and the last of each part."""

    line: IntArray
    middle: FloatArray
    vector: FloatArray
    outer: BoolArray

    @classmethod
    def along(cls, lines: Geometries) -> "Steps":
        """Cut lines on the plane into steps."""
        parts, line = shapely.get_parts(lines, return_index=True)
        xy, part = shapely.get_coordinates(shapely.segmentize(parts, _STEP_M), return_index=True)
        vector = np.diff(xy, axis=0)
        real = np.flatnonzero((part[:-1] == part[1:]) & vector.any(axis=1))
        outer = (np.diff(part[real], prepend=-1) != 0) | (np.diff(part[real], append=-1) != 0)
        return cls(line[part[real]], xy[real] + vector[real] / 2, vector[real], outer)


def match(lines: Geometries, blocks: Blocks, reach_m: float) -> tuple[pd.DataFrame, FloatArray]:
    """Return the pieces of blocks that lines run along, and each line's metres along none.

    A piece has its `line`, its `block`, the metres along that to its `start` and `end`, whether the
    line runs `forwards` there, and how far `off` it lies.
    """
    steps = Steps.along(lines)
    near = _candidates(steps, blocks, reach_m)
    chosen = _nearest(near, near["off"])
    apart = chosen.groupby("line")["off"].max().reindex(range(len(lines))).to_numpy() > _EXACT_M
    near["slack"] = np.where(apart[near["line"]], _SLACK_M, _EXACT_M)
    chosen = _nearest(near, near["off"] + apart[near["line"]] * _doubt(near, chosen, blocks))
    lost = np.setdiff1d(np.arange(len(steps.line)), chosen["step"])
    astray = np.bincount(steps.line[lost], np.hypot(*steps.vector[lost].T), len(lines))
    chosen = pd.concat([chosen, _other_halves(near[apart[near["line"]]], chosen, blocks)])
    return _abutting(_pieces(chosen, blocks), blocks), np.asarray(astray, np.float64)


def _candidates(steps: Steps, blocks: Blocks, reach_m: float) -> pd.DataFrame:
    """Return a row for each step and each block that it may lie on."""
    points = shapely.points(steps.middle)
    step, block = shapely.STRtree(blocks.lines).query(points, "dwithin", reach_m)
    along = blocks.locate(block, points[step])
    offset, heading = (
        steps.middle[step] - blocks.position(block, along),
        blocks.heading(block, along),
    )
    metres = np.hypot(*steps.vector[step].T)
    cosine = (heading * steps.vector[step]).sum(axis=1) / metres
    (dx, dy), off = steps.vector[step].T, np.hypot(*offset.T)
    rows = {"step": step, "line": steps.line[step], "block": block, "along": along, "off": off}
    rows |= {"metres": metres, "forwards": cosine > 0, "outer": steps.outer[step]}
    rows["on_left"] = dx * offset[:, 1] < dy * offset[:, 0]
    # A tiny step on its street need not be parallel to it as the street runs over a metre.
    fits = (np.abs(cosine) >= _PARALLEL_COSINE) | ((off < 0.01) & (metres < 2))
    return pd.DataFrame(rows)[fits & (blocks.streets.access[block] != Access.FERRY).all(axis=1)]


def _nearest(near: pd.DataFrame, cost: pd.Series) -> pd.DataFrame:
    return near.iloc[first_by(near["step"].to_numpy(), cost.to_numpy())]


def _doubt(near: pd.DataFrame, chosen: pd.DataFrame, blocks: Blocks) -> FloatArray:
    """Return the metres to hold against tunnels, and against blocks that a line only brushes."""
    pair = pd.MultiIndex.from_frame(near[["line", "block"]])
    shared = chosen.groupby(["line", "block"])["metres"].sum().reindex(pair, fill_value=0)
    whole = np.minimum(
        blocks.metres[near["block"]], chosen.groupby("line")["metres"].sum()[near["line"]]
    )
    unlikely = blocks.streets.have(Trait.NO_STOPPING)[near["block"]]
    return np.asarray(
        _SLACK_M * (1 - np.minimum(shared.to_numpy() / np.asarray(whole), 1) + unlikely)
    )


def _other_halves(near: pd.DataFrame, chosen: pd.DataFrame, blocks: Blocks) -> pd.DataFrame:
    """Return the rows for the far half of a divided road, where one line runs between the two."""

    def traffic(rows: pd.DataFrame) -> IntArray:
        """Return 1 where it only goes the way of the line, -1 where against, and 0 where both."""
        along, against = (blocks.streets.speeds[rows["block"]] > 0).T.astype(np.int64)
        return np.asarray((along - against) * np.where(rows["forwards"], 1, -1))

    first = chosen.set_index("step").loc[near["step"]]
    opposite = (traffic(near) * traffic(first) == -1) & (
        near["on_left"] != first["on_left"].to_numpy()
    )
    same_name = blocks.streets.names[near["block"]] == blocks.streets.names[first["block"]]
    halves = near[
        opposite & same_name & (near["off"] <= 2 * first["off"].to_numpy() + _SLACK_M / 2)
    ]
    halves = _nearest(halves, halves["off"])
    # A half that has a line of its own is left to that.
    owned = halves.merge(
        chosen[["block", "line"]].drop_duplicates(), on="block", suffixes=("", "_of")
    )
    return halves[~halves["step"].isin(owned["step"][owned["line"] != owned["line_of"]])]


def _pieces(chosen: pd.DataFrame, blocks: Blocks) -> pd.DataFrame:
    """Join the steps of a line that follow each other on a block."""
    rows = chosen.sort_values(["line", "block", "along"])
    rows = rows.assign(
        start=rows["along"] - rows["metres"] / 2, end=rows["along"] + rows["metres"] / 2
    )
    same = (rows[["line", "block"]].diff() == 0).all(axis=1)
    begins = ~same | (rows["start"] - rows["end"].shift() > 2 * rows["slack"])
    pieces = rows.groupby(begins.cumsum().to_numpy()).agg(
        **{name: (name, "first") for name in ("line", "block", "forwards", "slack")},
        start=("start", "min"),
        end=("end", "max"),
        off=("off", "mean"),
        from_outer=("outer", "first"),
        to_outer=("outer", "last"),
    )
    # Where a line goes on into another block, its steps may fall short of the junction.
    length, reach = blocks.metres[pieces["block"]], _STEP_M / 2 + pieces["slack"]
    from_junction = ~pieces.pop("from_outer") & (pieces["start"] <= reach)
    to_junction = ~pieces.pop("to_outer") & (pieces["end"] >= length - reach)
    return pieces.assign(
        start=np.where(from_junction, 0, pieces["start"].clip(0, length)),
        end=np.where(to_junction, length, pieces["end"].clip(0, length)),
    )


def _abutting(pieces: pd.DataFrame, blocks: Blocks) -> pd.DataFrame:
    """Make ends that nearly meet on a block the same. An overlap would cost a drive round it."""
    block, at = np.tile(pieces["block"], 2), np.append(pieces["start"], pieces["end"])
    length = blocks.metres[block]
    slack = np.minimum(np.tile(pieces["slack"], 2), length / 3)
    at = np.select([at <= slack, at >= length - slack], [0, length], at)
    order = np.lexsort((at, block))
    begins = (np.diff(block[order], prepend=-1) != 0) | (
        np.diff(at[order], prepend=0) > slack[order]
    )
    at[order] = pd.Series(at[order]).groupby(np.cumsum(begins)).transform("first")
    pieces = pieces.assign(start=at[: len(pieces)], end=at[len(pieces) :])
    # What is left of no length was a line's overshoot, unless it is all that there is of the line.
    metres = pieces["end"] - pieces["start"]
    is_all = (metres.groupby(pieces["line"]).transform("max") == 0) & ~pieces["line"].duplicated()
    return pieces[(metres > 0) | is_all].drop(columns="slack").reset_index(drop=True)
