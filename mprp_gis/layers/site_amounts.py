"""The numbers of each site: what it holds and earns, and how long it takes."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.values.amounts import Amounts
from mprp_gis.layers.values.units import MINUTES
from mprp_gis.support.errors import InputError

# A site is skipped if one of these is empty. The other amounts are then 0.
_NEEDED = ("quantity", "price", "per_day", "visits")


def read_amounts(
    amounts: Amounts, specs: Mapping[str, str | float | None], days: int
) -> pd.DataFrame:
    """Return a column for each option in `specs`, and a `reason` where a needed one is empty."""
    rows = amounts.layer
    numbers = {
        key: amounts.read(
            spec,
            "--service-minutes" if key == "service" else f"--{key.replace('_', '-')}",
            signed=key == "price",
            scale=MINUTES if key == "service" else None,
        )
        for key, spec in specs.items()
        if spec is not None
    }
    if "per_day" not in numbers:  # A sensor may well read more than full.
        _check_initial(rows, numbers, specs)
    if "visits" in numbers:
        _check_visits(rows, numbers["visits"], days)
    reasons = pd.Series("", rows.fields.index, object)
    for key, values in reversed(numbers.items()):
        if key in _NEEDED and not rows.faults:
            reasons[values.isna()] = f'no {key.replace("_", " ")}: "{values.name}" is empty'
        elif not rows.faults:
            numbers[key] = _zero_if_empty(rows, values)
    table = pd.DataFrame({key: numbers.get(key, np.nan) for key in specs}, rows.fields.index)
    if "per_day" in numbers:
        rows.doubt(
            table["initial"] > table["quantity"], "--initial is more than full, and taken as full."
        )
    initial = table["initial"].clip(upper=table["quantity"])
    return table.assign(initial=initial, price=table["price"].fillna(0.0), reason=reasons)


def read_loads(amounts: Amounts, names: Sequence[str]) -> pd.DataFrame:
    """Return a column for each further measure."""
    rows = amounts.layer
    columns = {name: _zero_if_empty(rows, amounts.read(name, "--load")) for name in names}
    return pd.DataFrame(columns, rows.fields.index)


def _zero_if_empty(rows: Layer, values: pd.Series) -> pd.Series:
    if not rows.faults:
        rows.doubt(values.isna(), f'"{values.name}" is empty, and taken as 0.')
    return values.fillna(0.0)


def _check_initial(
    rows: Layer, numbers: Mapping[str, pd.Series], specs: Mapping[str, object]
) -> None:
    initial, quantity = numbers["initial"], numbers["quantity"]
    excess = (initial > quantity) & (quantity > 0)
    remedy = "A site grows from --initial at opening to --quantity at closing."
    if initial.name:
        rows.fault(excess, initial, "more than the site's quantity", remedy)
    elif quantity.name:
        rows.fault(excess, quantity, f"less than --initial {specs['initial']}", remedy)
    elif excess.any():
        raise InputError(
            f"--initial {specs['initial']} is more than --quantity {specs['quantity']}. {remedy}"
        )


def _check_visits(rows: Layer, visits: pd.Series, days: int) -> None:
    unusable = (visits % 1 > 0) | (visits > days)
    remedy = f"Give a whole number up to the {days} of --days."
    if visits.name:
        rows.fault(unusable, visits, "which does not fit the days", remedy)
    elif unusable.any():
        raise InputError(f"--visits is {visits.iloc[0]:g}. {remedy}")
