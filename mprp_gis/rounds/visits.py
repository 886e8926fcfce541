"""Share out the calls among the user's rows, which door to door are several to a call."""

import numpy as np
import pandas as pd

from mprp_gis.instance import Instance
from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.rounds.levels import Levels

_SAME_KM, _SAME_MINUTE = 1e-5, 1e-6


def visits_of(instance: Instance, calls: pd.DataFrame, levels: Levels | None) -> pd.DataFrame:
    """Return the calls with a line for each `row` that they serve, which is -1 if they serve none.

    `call` numbers the calls, and `stop` the rows of the table of stops: a line that is collected
    along several blocks in one go is one stop. `part` is the share of the row's quantity taken.
    """
    is_site = (calls["kind"] == "site").to_numpy()
    at_sites = np.flatnonzero(is_site)
    which, members = instance.layout.members_of(calls["place"].to_numpy()[at_sites])
    served = _at_members(instance, calls.iloc[at_sites[which]], members, levels)
    others = calls[~is_site].assign(row=-1, part=0.0)
    others[["lon", "lat"]] = instance.lonlat[others["place"]]
    visits = pd.concat([served, others]).sort_index(kind="stable").reset_index(names="call")
    visits["stop"] = (~_goes_on(visits)).cumsum() - 1
    visits["seq"] = visits["stop"] - visits.groupby("route")["stop"].transform("first")
    return visits


def _at_members(
    instance: Instance, calls: pd.DataFrame, members: pd.DataFrame, levels: Levels | None
) -> pd.DataFrame:
    """Give each member its own time, distance and amount. `calls` repeats each for its members."""
    table, call, row = instance.sites.table, calls.index.to_numpy(), members["row"].to_numpy()
    share, full = members["share"].to_numpy(), table["quantity"].to_numpy()[row]
    there = full * share if levels is None else levels.of_members(members, calls["day"].to_numpy())
    quantity = calls["quantity"].to_numpy() * _shares(there, call)
    # The time of collecting is between addresses, but is part of the stop at a line.
    is_line = instance.is_line[row] & ~calls.index.duplicated(keep="last")
    collecting = instance.layout.collecting_minutes[calls["place"]] * is_line
    at_members = calls.assign(
        time=calls["time"] + members["along_minutes"].to_numpy(),
        km=calls["km"] + members["along_km"].to_numpy(),
        minutes=table["service"].to_numpy()[row] * share + collecting,
        quantity=quantity,
        part=np.where(full > 0, quantity / np.where(full > 0, full, 1.0), share),
    )
    own = members.drop(columns=["place", "share"]).set_axis(calls.index)
    return pd.concat([at_members, own], axis=1)


def _shares(weights: FloatArray, groups: IntArray) -> FloatArray:
    totals = np.bincount(groups, weights)[groups]
    return np.asarray(weights / np.where(totals > 0, totals, 1.0))


def _goes_on(visits: pd.DataFrame) -> pd.Series:
    """Return whether each visit carries on along the kerb of the one before it, with no pause."""
    if "pass_" not in visits:
        return pd.Series(False, visits.index)
    before = visits.shift()
    pause = visits["time"] - before["time"] - before["minutes"] - visits["drive_minutes"]
    same_kerb = (visits["row"] == before["row"]) & (visits["pass_"] == before["pass_"])
    # Where lines overlap, a call serves several, and stays apart so that they stay together.
    alone = ~visits["call"].duplicated(keep=False)
    same_kerb &= alone & alone.shift(fill_value=False)
    return same_kerb & (visits["drive_km"] < _SAME_KM) & (pause < _SAME_MINUTE)
