"""Find the sites of given rounds in today's layer: by id, and by position where ids shift."""

import logging
import re
from collections import defaultdict

import numpy as np
import pandas as pd
import shapely

from mprp_gis.given.rounds import SAME_SPOT_DEGREES
from mprp_gis.given.spelling import caseless, positions_of
from mprp_gis.instance import Instance
from mprp_gis.layers.names import listed
from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.support import earth

logger = logging.getLogger(__name__)

NEAR_M = 30
_DRAGGED_M = 1
_REPEAT_MARK = re.compile(r"#\d+$")


def with_site_rows(
    instance: Instance, stops: pd.DataFrame, before: pd.DataFrame | None, *, mend: bool
) -> pd.DataFrame:
    """Return stops with each one's `site_row`, or -1. One that was dragged counts as `edited`."""
    ids = stops["site_id"].where(stops["kind"] == "site", "")
    known = instance.sites.table["site_id"].astype(str).tolist()
    found = positions_of(ids[ids != ""], known)
    found |= _followed(instance, stops if before is None else before, known, mend)
    rows = np.array([found.get(name, -1) for name in ids], np.int64)
    drawn = ((stops["kind"] == "site") & (ids == "") & stops["lon"].notna()).to_numpy()
    for stop in np.flatnonzero(drawn):
        rows[stop] = _nearest(instance, stops[["lon", "lat"]].iloc[stop].to_numpy(float), rows)
    metres = _metres_away(instance, stops[["lon", "lat"]].to_numpy(float), rows)
    if instance.is_line.any():
        metres = np.where(instance.is_line[rows], _metres_to_kerb(instance, stops, rows), metres)
    dragged = (metres > (_DRAGGED_M if stops["km"].notna().any() else NEAR_M)) & ~drawn
    if dragged.any():
        logger.warning(
            "Stops lie away from their sites, by up to %s m: %s. A site is served where the layer "
            "of sites has it. To move a site, move it there; to serve another, change site_id.",
            *(f"{metres[dragged].max():,.0f}", listed(ids[dragged].unique(), most=8)),
        )
    return stops.assign(site_row=rows, edited=dragged & stops["km"].notna())


def _followed(
    instance: Instance, stops: pd.DataFrame, known: list[str], mend: bool
) -> dict[str, int]:
    """Follow row numbers and repeated ids, which shift as rows come and go. -1 is a site gone."""
    table = instance.sites.table
    is_located = (stops["kind"] == "site") & (stops["site_id"] != "") & stops["lon"].notna()
    # A stop on a line is at a junction, which tells no line from the others that meet there.
    old = stops[is_located & ~(stops["collect_km"] > 0)].drop_duplicates("site_id")
    by_id = positions_of(old["site_id"], known)
    is_count = instance.scenario.id is None or (mend and table["site_id"].dtype.kind == "i")
    candidates = _at_the_same_spot(instance, old, known, any_id=is_count)
    if not candidates:  # The positions are not the layer's own, so they tell nothing.
        return {}
    followed = _claims(instance, old, candidates, by_id)
    shifted = sum(by_id.get(name) != row for name, row in followed.items())
    if shifted:
        logger.info("The ids of %s sites have shifted. They are found by position.", f"{shifted:,}")
    taken, repeats = set(followed.values()), table["given_id"].duplicated(keep=False).to_numpy()
    for name, row in by_id.items():
        may_shift = instance.scenario.id is None or repeats[row]
        if name not in followed and (row in taken or (may_shift and (mend or shifted))):
            followed[name] = -1
    return followed


def _at_the_same_spot(
    instance: Instance, old: pd.DataFrame, known: list[str], *, any_id: bool
) -> dict[str, list[int]]:
    spots = shapely.points(old[["lon", "lat"]].to_numpy(float))
    tree = shapely.STRtree(instance.sites.table.geometry.array)
    pairs = tree.query(spots, "dwithin", SAME_SPOT_DEGREES)
    names, candidates = old["site_id"].tolist(), defaultdict(list)
    for stop, row in sorted(zip(*pairs.tolist(), strict=True)):
        if any_id or names[stop] == known[row] or _stem(names[stop]) == _stem(known[row]):
            candidates[names[stop]].append(row)
    return candidates


def _stem(site_id: str) -> str:
    return caseless(_REPEAT_MARK.sub("", site_id))


def _claims(
    instance: Instance, old: pd.DataFrame, candidates: dict[str, list[int]], by_id: dict[str, int]
) -> dict[str, int]:
    """Share out each spot's sites. The same quantity has the first claim, and then the same id."""
    problem, held = instance.problem, instance.sites.table["quantity"].tolist()
    takes_all = not (problem.split or problem.growing or problem.per_day is not None)
    took = dict(
        zip(old["site_id"], old["quantity"].where(takes_all & old["quantity"].notna()), strict=True)
    )
    ranked = sorted(
        (not abs(took[name] - held[row]) < 1e-5, by_id.get(name) != row, number, row, name)
        for number, (name, rows) in enumerate(candidates.items())
        for row in rows
    )
    claims: dict[str, int] = {}
    taken = set()
    for *_, row, name in ranked:
        if name not in claims and row not in taken:
            claims[name] = row
            taken.add(row)
    return claims


def _metres_away(instance: Instance, lonlat: FloatArray, rows: IntArray) -> FloatArray:
    """Return how far positions are from the sites in these rows; NaN where either is unknown."""
    sites = instance.sites.table.geometry.array[rows]
    theirs = np.column_stack([shapely.get_x(sites), shapely.get_y(sites)])
    km = np.linalg.norm(earth.in_space(lonlat) - earth.in_space(theirs), axis=-1)
    return np.where(rows >= 0, km * 1000, np.nan)


def _metres_to_kerb(instance: Instance, stops: pd.DataFrame, rows: IntArray) -> FloatArray:
    """Return how far each stop is from the nearest point at which collecting its line may begin."""
    asked = pd.DataFrame({"row": rows, "x": stops["lon"].to_numpy(), "y": stops["lat"].to_numpy()})
    pairs = asked.reset_index().merge(instance.layout.members[["row", "lon", "lat"]], how="left")
    ends = [earth.in_space(pairs[axes].to_numpy(float)) for axes in (["x", "y"], ["lon", "lat"])]
    metres = pd.Series(np.linalg.norm(ends[0] - ends[1], axis=1) * 1000)
    return np.asarray(metres.groupby(pairs["index"]).min(), np.float64)


def _nearest(instance: Instance, lonlat: FloatArray, served: IntArray) -> int:
    """Return the site that a new point was drawn on. One that has no stop yet comes first."""
    every = np.arange(len(instance.sites.table))
    metres = _metres_away(instance, lonlat[None], every)
    near = every[metres <= NEAR_M].tolist()
    return int(min(near, key=lambda row: (row in served, metres[row]), default=-1))
