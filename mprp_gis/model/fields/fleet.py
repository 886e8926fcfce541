"""What the fleet says of the places: which are sites, and which measures count."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import BoolArray, FloatArray
from mprp_gis.model.fields.numbers import numbers_of, refuse_places, sealed
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.support.errors import InputError


def site_mask(size: int, vehicles: Sequence[Vehicle], tips: Sequence[int]) -> BoolArray:
    """Return whether each place is neither a depot nor a tip."""
    listed = isinstance(vehicles, Sequence) and all(isinstance(v, Vehicle) for v in vehicles)
    if not listed or not vehicles:
        raise InputError("`vehicles` must be a list, such as [Vehicle(capacity=100)] * 3.")
    if not isinstance(tips, Collection):
        raise InputError("`tips` must be a list of places, such as [3].")
    is_site = np.ones(size, np.bool_)
    for place in {*tips, *(v.start for v in vehicles), *(v.end for v in vehicles)}:
        if not isinstance(place, int | np.integer) or not 0 <= place < size:
            raise InputError(f"A depot or tip is at place {place!r}. Give one of 0 to {size - 1}.")
        is_site[place] = False
    return is_site


def further_loads(
    loads: ArrayLike | None, vehicles: Sequence[Vehicle], is_site: BoolArray
) -> FloatArray:
    """Return a row per place and a column per measure. One measure may come as a plain list."""
    table = np.zeros((len(is_site), 0)) if loads is None else numbers_of("loads", loads)
    table = table[:, None] if table.ndim == 1 else table
    if table.ndim != 2 or len(table) != len(is_site):
        raise InputError(
            f"`loads` has the shape {table.shape}. Give a row per place, and a column per measure."
        )
    table = np.where(is_site[:, None], table, 0.0)
    is_sound = np.isfinite(table) & (table >= 0)
    refuse_places(np.any(~is_sound, 1), "`loads` is negative or not finite. Give 0 or more.")
    for number, truck in enumerate(vehicles):
        if len(truck.capacities) != table.shape[1]:
            raise InputError(
                f"Vehicle {truck.name or number} has {len(truck.capacities)} `capacities`, and "
                f"`loads` has {table.shape[1]} measure(s). Give a capacity for each."
            )
    return sealed(table)
