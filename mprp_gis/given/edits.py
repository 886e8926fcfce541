"""Tell which rounds of a table were edited by hand, and which of their numbers are stale."""

import numpy as np
import pandas as pd

from mprp_gis.given.spelling import caseless

ROUND = ["vehicle", "day"]

Turns = list[tuple[str, str]]


def is_as_written(stops: pd.DataFrame) -> bool:
    """Say whether stops of ours show no sign of an edit."""
    return all(_is_intact(rows) for _, rows in stops.groupby(ROUND))


def with_edits_marked(stops: pd.DataFrame, before: pd.DataFrame | None) -> pd.DataFrame:
    """Return stops in driving order, with `edited` on all of a round that was, if only in part.

    A stop that has brought its `seq` from another round loses it.
    """
    is_ours = bool(stops["km"].notna().any())
    earlier = None if before is None else {k: _turns(rows) for k, rows in before.groupby(ROUND)}
    rounds = []
    for key, rows in stops.groupby(ROUND, sort=False):
        rows = rows.sort_values(["seq", "row"] if is_ours else _driving_order(rows))
        natives = None if earlier is None else earlier.get(key, [])
        if is_ours:
            edited = not _is_intact(rows) or natives not in (None, _turns(rows))
        else:
            edited = _is_disordered(rows)
        if edited:
            rows = rows.assign(seq=rows["seq"].mask(_displaced(rows, natives or [], is_ours)))
        rounds.append(rows.assign(edited=edited or rows["edited"].any()))
    return pd.concat(rounds, ignore_index=True) if rounds else stops


def _turns(rows: pd.DataFrame) -> Turns:
    names = rows["site_id"].where(rows["kind"] == "site", rows["place"])
    return list(zip(rows["kind"], map(caseless, names), strict=True))


def _is_intact(rows: pd.DataFrame) -> bool:
    """We count a round's stops from 0 at one depot to the other, and its km never fall."""
    counted = (rows["seq"] == np.arange(len(rows))).all()
    closed = len(rows) > 1 and (rows["kind"].iloc[[0, -1]] == "depot").all()
    return bool(counted and closed and rows["km"].is_monotonic_increasing)


def _driving_order(rows: pd.DataFrame) -> list[str]:
    """Others may count each trip from 1."""
    by_trip = rows["trip"].notna().all() and not rows.duplicated(["trip", "seq"]).any()
    return ["trip", "seq"] if by_trip and rows["seq"].duplicated().any() else ["seq", "row"]


def _is_disordered(rows: pd.DataFrame) -> bool:
    repeated = rows["seq"].duplicated().any() and _driving_order(rows) != ["trip", "seq"]
    squeezed_in = (rows["seq"] % 1 > 0).any() and not rows["time"].is_monotonic_increasing
    return bool(rows["seq"].hasnans or repeated or squeezed_in)


def _displaced(rows: pd.DataFrame, natives: Turns, is_ours: bool) -> pd.Series:
    """Mark the stops whose number is another's, or lies beyond the round's depots."""
    seq, depots = rows["seq"], rows.loc[rows["kind"] == "depot", "seq"]
    displaced = pd.Series(False, rows.index)
    if is_ours and depots.nunique() > 1:
        displaced = (seq < depots.min()) | (seq > depots.max())
    if _driving_order(rows) == ["trip", "seq"] and not is_ours:
        return displaced
    numbers = rows[~displaced].assign(turn=pd.Series(_turns(rows), rows.index)).groupby("seq")
    row_before, km_before = 0, 0.0
    for number, rivals in numbers:
        # The number is its who had it in the plan, or else who follows on from the stop before.
        native = natives[int(number)] if 0 <= number < len(natives) else None
        claims = [
            (
                row.turn != native,
                row.kind == "site",
                not row.km >= km_before,
                abs(row.row - row_before),
            )
            for row in rivals.itertuples()
        ]
        holder = rivals.index[claims.index(min(claims))]
        displaced[rivals.index.drop(holder)] = True
        row_before, km_before = rivals.at[holder, "row"], rivals.at[holder, "km"]
    return displaced
