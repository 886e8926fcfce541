"""Which truck had each site in the rounds that a plan started from, and on which day."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from mprp_gis.rounds.summary import Changes


class Compared(NamedTuple):
    """The columns `was` and `was_day` of stops and of skipped sites, and what they add up to."""

    of_stops: pd.DataFrame
    of_skipped: pd.DataFrame
    counts: Changes


def compare(earlier: pd.DataFrame, stops: pd.DataFrame, left: pd.Index, *, days: bool) -> Compared:
    """Set a plan's stops, and the rows that it has `left`, against the earlier calls at sites.

    Both tables have a `row`, which is -1 for no site of today, a `vehicle`, and a `day` from 0.
    """
    before = earlier.rename(columns={"vehicle": "was", "day": "was_day"})
    now = stops.loc[stops["row"] >= 0, ["row", "vehicle", "day"]]
    pairs = now.reset_index().merge(before, on="row")
    # Of several earlier visits, the most alike is the one that this visit continues.
    unlike = 2 * (pairs["day"] != pairs["was_day"]) + (pairs["vehicle"] != pairs["was"])
    pairs = pairs.assign(unlike=unlike).sort_values("unlike", kind="stable")
    pairs = pairs.drop_duplicates("index").set_index("index")
    known, moved = pairs["row"].nunique(), pairs.loc[pairs["unlike"] > 0, "row"].nunique()
    counts = Changes(
        kept=known - moved,
        moved=moved,
        new=now["row"].nunique() - known,
        dropped=before.loc[~before["row"].isin(now["row"]), "site_id"].nunique(),
    )
    of_skipped = before.drop_duplicates("row").set_index("row").reindex(left)
    return Compared(_columns(pairs.reindex(stops.index), days), _columns(of_skipped, days), counts)


def _columns(was: pd.DataFrame, days: bool) -> pd.DataFrame:
    columns = {"was": np.where(was["was"].isna(), np.array(None), was["was"].to_numpy(object))}
    if days:
        columns["was_day"] = (was["was_day"] + 1).astype("Int64").array
    return pd.DataFrame(columns)
