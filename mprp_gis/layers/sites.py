"""A layer of sites as the clean table that planning starts from."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyproj

from mprp_gis.layers.cells import texts, typed
from mprp_gis.layers.formats.reading import SITES, Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import Layer, rows_named
from mprp_gis.layers.names import distinct, listed, plain
from mprp_gis.layers.positions.locating import Positions, locate
from mprp_gis.layers.positions.outliers import stray_reasons
from mprp_gis.layers.values import opening_hours as hours
from mprp_gis.layers.values.numbers import read_field_or_value
from mprp_gis.layers.values.windows import Horizon, read_windows
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_YES = (
    "1 1.0 -1 true t yes y x ✓ ja j oui si sim tak ano kylla wahr vrai waar verdadero vero required"
)
_NO = "0 0.0 false f no n nein nee nej nei non nao nie ne ei falsch faux onwaar falso optional"


@dataclass(frozen=True, kw_only=True)
class Sites:
    """The selected rows of a layer, usable or not.

    `table` has `site_id`, `quantity`, `price`, `opens`, `closes`, `service`, `initial`, `required`,
    `reason` (empty, or why the row is certainly skipped) and a point in WGS84 or None. `fields` has
    the user's own columns for the same rows, and `crs` is the one that they came in. Only a skipped
    row's `quantity` can be NaN.
    """

    table: gpd.GeoDataFrame
    fields: pd.DataFrame
    crs: pyproj.CRS
    name: str
    files: tuple[Path, ...]


def read_sites(
    source: Source,
    *,
    horizon: Horizon,
    quantity: str | float,
    id: str | None = None,
    where: Sequence[str] = (),
    layer: str | None = None,
    crs: object = None,
    x: str | None = None,
    y: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    price: str | float = 1,
    opens: object = None,
    closes: object = None,
    opening_hours: str | None = None,
    date: str | None = None,
    service_minutes: str | float = 0,
    required: str | None = None,
    initial: str | float = 0,
) -> Sites:
    """Read sites. The options are those of `mprp-gis plan`; `horizon` spans all the shifts."""
    rows = open_sites(source, layer=layer, encoding=encoding, decimal=decimal).select(where)
    amounts = _amounts(rows, quantity, price, service_minutes, initial)
    positions = locate_sites(rows, crs=crs, x=x, y=y)
    if opening_hours is None:
        windows = read_windows(rows, opens, closes, horizon)
    elif opens is None and closes is None:
        windows = _opening_hours(rows, opening_hours, date, horizon, positions)
    else:
        raise InputError("Give either --opening-hours, or --opens and --closes.")
    is_required = _required(rows, required)
    rows.raise_faults()

    reasons = positions.reasons
    for other in (amounts.pop("reason"), windows.pop("reason")):
        reasons = reasons.mask(reasons == "", other)
    table = pd.concat([site_ids(rows, id).rename("site_id"), amounts, windows], axis="columns")
    table = table.assign(required=is_required, reason=reasons)
    return Sites(
        table=gpd.GeoDataFrame(table, geometry=positions.points).reset_index(drop=True),
        fields=_own_fields(rows, id).reset_index(drop=True),
        crs=positions.crs,
        name=rows.name,
        files=rows.files,
    )


def open_sites(
    source: Source,
    *,
    layer: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Layer:
    """Return all rows of a source, which `read_sites` can then take many times over."""
    reading = Reading(
        layer=layer, encoding=encoding, usual_layers=(SITES,), remedy="Choose one with --layer."
    )
    return read_layer(source, reading).with_decimal(decimal)


def locate_sites(rows: Layer, *, crs: object, x: str | None, y: str | None) -> Positions:
    """Return where the sites are, with a reason and a warning for those nowhere or astray."""
    positions = locate(rows, crs=crs, x=x, y=y)
    if positions.points.isna().all():
        raise InputError(
            f"{rows.name}: no row has a usable position. Check its coordinates and --crs."
        )
    reasons = positions.reasons + stray_reasons(positions.points)
    _warn_of_skips(rows, reasons.str.replace(r": [\d,]+ km away", "", regex=True))
    return replace(positions, reasons=reasons)


def _warn_of_skips(rows: Layer, reasons: pd.Series) -> None:
    for reason, group in reasons[reasons != ""].groupby(reasons):
        logger.warning("%s, %s: skipped, %s.", rows.name, rows_named(group.index), reason)


def _amounts(
    rows: Layer, quantity: object, price: object, service: object, initial: object
) -> pd.DataFrame:
    """Return the numbers of each site, and a `reason` where one that it needs is empty."""
    numbers = {
        "quantity": read_field_or_value(rows, quantity, "--quantity", 40),
        "price": read_field_or_value(rows, price, "--price", 1),
        "service": read_field_or_value(rows, service, "--service-minutes", 2),
        "initial": read_field_or_value(rows, initial, "--initial", 0),
    }
    excess = (numbers["initial"] > numbers["quantity"]) & (numbers["quantity"] > 0)
    remedy = "A site grows from --initial at opening to --quantity at closing."
    if numbers["initial"].name:
        rows.fault(excess, numbers["initial"].name, "more than the site's quantity", remedy)
    elif numbers["quantity"].name:
        rows.fault(excess, numbers["quantity"].name, f"less than --initial {initial}", remedy)
    elif excess.any():
        raise InputError(f"--initial {initial} is more than --quantity {quantity}. {remedy}")

    reasons = pd.Series("", rows.fields.index, object)
    for key, values in reversed(numbers.items()):
        empty = values.isna()
        if rows.faults or not empty.any():
            continue
        if key in ("quantity", "price"):
            reasons[empty] = f'no {key}: "{values.name}" is empty'
        else:
            named = rows_named(empty.index[empty])
            logger.warning('%s, %s: "%s" is empty, and taken as 0.', rows.name, named, values.name)
    _warn_of_skips(rows, reasons)
    table = pd.DataFrame(numbers).fillna(dict.fromkeys(("price", "service", "initial"), 0.0))
    return table.assign(initial=table["initial"].clip(upper=table["quantity"]), reason=reasons)


def _opening_hours(
    rows: Layer, name: str, date: str | None, horizon: Horizon, positions: Positions
) -> pd.DataFrame:
    column, day = rows.require(name, "--opening-hours"), hours.parse_date(date)
    if day is None and hours.names_days(rows, column):
        raise InputError(f'{rows.name}: "{column}" differs by day. Give --date YYYY-MM-DD.')
    near = positions.points[positions.reasons == ""].iloc[0]
    windows = hours.read_hours(rows, column, day or hours.ORDINARY_WEDNESDAY, horizon, near)
    # Every real extract has a few slips, but a field of nothing else is the wrong field.
    unread = windows["reason"].str.startswith(hours.NOT_UNDERSTOOD)
    if unread.sum() == (rows.text(column) != "").sum():
        hours.fault_hours(rows, column, windows)
    else:
        _warn_of_skips(rows, unread.map({True: hours.NOT_UNDERSTOOD, False: ""}))
    return windows


def _required(rows: Layer, spec: str | None) -> pd.Series:
    if spec is None or spec.lower() == "all":
        return pd.Series(spec is not None, rows.fields.index)
    column = rows.require(spec, "--required")
    cells = rows.text(column)
    words = cells.map({cell: plain(cell) if cell.isalpha() else cell for cell in set(cells)})
    yes = words.isin(_YES.split())
    unclear = ~yes & ~words.isin(["", *_NO.split()])
    rows.fault(unclear, column, "neither yes nor no", "Write yes or no, or 1 or 0.")
    return yes


def site_ids(rows: Layer, name: str | None) -> pd.Series:
    """Return a unique id for each row: its number, or its text with `#2` on a repeat."""
    index, keys = rows.fields.index, rows.feature_ids
    if name is None:
        return pd.Series(index, index)
    if not rows.lookup(name) and keys is not None and plain(str(keys.name or "")) == plain(name):
        ids = texts(keys[index])
    else:
        ids = rows.text(rows.require(name, "--id"))
    empty = ids == ""
    if empty.any():
        ids[empty] = [f"row {row}" for row in index[empty]]
        named = rows_named(index[empty])
        logger.warning('%s, %s: "%s" is empty, so the row is the id.', rows.name, named, name)
    repeated = ids[ids.duplicated()].unique()
    if len(repeated):
        logger.warning(
            '%s: "%s" repeats %s. Each row stays a site of its own, with #2, #3 … after its id.',
            *(rows.name, name, listed(repeated, most=3)),
        )
    return pd.Series(distinct(ids.tolist(), "{}#{}"), index, object)


def _own_fields(rows: Layer, id_name: str | None) -> pd.DataFrame:
    """Return the user's columns; those of a table, which has no types, as numbers if they are."""
    if rows.lines is None:
        return rows.fields
    id_column = id_name and rows.lookup(id_name)
    return pd.DataFrame(
        {
            name: texts(cells) if name == id_column else typed(cells)
            for name, cells in rows.fields.items()
        }
    )
