"""What the columns of the tables have in common."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from mprp_gis.instance import Instance
from mprp_gis.rounds.rounds import Measure
from mprp_gis.support.clock import format_time

# Amounts and distances keep this many decimals in tables, and times are kept to the second.
DECIMALS = 6

# These are ours even in a plan that lacks them, so that a user's field has one name in all plans.
_ALWAYS_OURS = (
    "vehicle trip seq kind site_id place time quantity load minutes km opens closes snap_m "
    "reason certain required geometry"
)


def clock_times(minutes: ArrayLike) -> NDArray[np.object_]:
    """Spell times as HH:MM:SS. A day has few seconds, so each is spelt once."""
    seconds, which = np.unique(np.rint(np.maximum(minutes, 0) * 60), return_inverse=True)
    return np.array([format_time(s / 60, seconds=True) for s in seconds.tolist()], object)[which]


def measures_of(instance: Instance) -> list[Measure]:
    """Name the columns of the further measures. The quantity is the first, so they count from 2."""
    return [
        Measure(field, f"qty_{number}", f"load_{number}", f"cap_{number}")
        for number, (field, _) in enumerate(instance.scenario.measures, 2)
    ]


def taken(table: pd.DataFrame, rows: ArrayLike) -> pd.DataFrame:
    """Return these rows, empty where one is -1. Whole numbers and flags keep their kind."""
    nullable = {"i": "Int64", "u": "UInt64", "b": "boolean"}
    types = {name: nullable[t.kind] for name, t in table.dtypes.items() if t.kind in nullable}
    return table.astype(types).reindex(np.asarray(rows)).reset_index(drop=True)


def own_fields(fields: pd.DataFrame, in_use: Iterable[str]) -> pd.DataFrame:
    """Number the user's fields that clash with ours. Many formats ignore the case of a name."""
    ours = {*_ALWAYS_OURS.split(), *in_use}
    used = ours | {str(name).casefold() for name in fields.columns}
    names = []
    for name in map(str, fields.columns):
        if name.casefold() in ours:
            numbered = (f"{name}_{number}" for number in range(2, len(used) + 2))
            name = next(other for other in numbered if other.casefold() not in used)
            used.add(name.casefold())
        names.append(name)
    return pd.DataFrame(fields).set_axis(names, axis=1)
