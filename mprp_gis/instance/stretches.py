"""Door to door: what decides how lines and addresses are made into stretches of kerb."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mprp_gis.instance.places import Places, usable_rows
from mprp_gis.layers import Sites, Truck
from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.scenario.scenario import Scenario

if TYPE_CHECKING:
    from mprp_gis.travel.kerbs import Kerbs

# A stretch is served whole, so with blocks as large as a truck, trucks would go to the tip half
# empty. A line is the user's own unit of work, and is cut only if it must be.
_BLOCKS_A_TRUCK = 4


class Work(NamedTuple):
    """The usable rows, as `connect_streets` takes them."""

    geometries: NDArray[np.object_]
    loads: FloatArray
    groups: IntArray


def work_of(scenario: Scenario, sites: Sites, trucks: Sequence[Truck]) -> Work:
    """Return each row's line or point, its share of what a stretch may hold, and its group."""
    rows = usable_rows(sites)
    table = sites.table.iloc[rows]
    is_line = table["line"].notna().to_numpy()
    amounts = np.column_stack([table["quantity"], sites.loads.to_numpy(np.float64)[rows]])
    smallest = np.min([(min(t.capacity, t.max_load), *t.capacities) for t in trucks], axis=0)
    return Work(
        geometries=np.where(is_line, table["line"].to_numpy(), table.geometry.to_numpy()),
        loads=(amounts / smallest).max(axis=1) * np.where(is_line, 1, _BLOCKS_A_TRUCK),
        groups=_groups(scenario, table),
    )


def along_kerbs(kerbs: "Kerbs", anchors: int, sites: Sites, collect_kmh: float | None) -> Places:
    """Make each stretch a site. A truck collects no faster than it may drive."""
    rows, members = usable_rows(sites), kerbs.members
    row = rows[members["geometry"].to_numpy(np.int64)]
    points, is_line = sites.table.geometry.array[row], sites.table["line"].notna().to_numpy()[row]
    at_that_speed = 60 * kerbs.length_km / collect_kmh if collect_kmh else 0.0
    minutes = np.maximum(kerbs.driving_minutes, at_that_speed)
    pace = minutes / np.where(kerbs.length_km > 0, kerbs.length_km, 1.0)
    stays = members["share"] * sites.table["service"].to_numpy()[row]
    stays_before = stays.groupby(members["place"]).cumsum() - stays
    members = members.drop(columns="geometry").assign(
        row=row,
        stretch=pd.Series(kerbs.kept[members["place"]]).groupby(row).rank("dense").astype(int),
        lon=np.where(is_line, members["lon"], points.x),
        lat=np.where(is_line, members["lat"], points.y),
        along_minutes=members["along_km"] * pace[members["place"]] + stays_before,
    )
    return Places(
        travel=kerbs,
        anchors=anchors,
        members=members,
        length_km=kerbs.length_km,
        collecting_minutes=minutes,
        unserved={int(rows[geometry]): why for geometry, why in kerbs.unserved.items()},
        partly={int(rows[geometry]): why for geometry, why in kerbs.partly.items()},
    )


def _groups(scenario: Scenario, table: pd.DataFrame) -> IntArray:
    """Number the addresses that ask the same of a visit, and so can be served in one."""
    asks = [table["windows"], table["served_by"], table["visits"], table["price"] < 0]
    if scenario.per_day is not None:
        # Those that fill in as many days, and are as many days from full, have the same patterns.
        full, initial = table["quantity"], table["initial"]
        rooms = [full, full - initial, np.maximum(initial, full / 2), full / 2 - initial]
        for room in rooms if scenario.starts_from_levels else rooms[:1]:
            asks.append(np.floor(room / table["per_day"] * (1 + 1e-9)).clip(-1, scenario.days))
        asks.append(table["required"])
    codes = np.column_stack([pd.factorize(ask)[0] for ask in asks])
    return np.asarray(np.unique(codes, axis=0, return_inverse=True)[1], np.int64)
