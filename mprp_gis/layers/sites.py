"""A layer of sites as the clean table that planning starts from."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyproj
import shapely

from mprp_gis.layers.cells import texts, typed
from mprp_gis.layers.formats.reading import SITES, Reading
from mprp_gis.layers.formats.sources import Source, read_layer
from mprp_gis.layers.layer import Layer, rows_named
from mprp_gis.layers.positions.locating import Positions, locate
from mprp_gis.layers.positions.outliers import stray_reasons
from mprp_gis.layers.selecting import select
from mprp_gis.layers.site_amounts import read_amounts, read_loads
from mprp_gis.layers.site_ids import read_ids
from mprp_gis.layers.values import opening_hours as hours
from mprp_gis.layers.values.amounts import Amounts
from mprp_gis.layers.values.days import Calendar, days_named, read_days
from mprp_gis.layers.values.opens_closes import read_windows
from mprp_gis.layers.values.windows import Horizon, only_on, window_table
from mprp_gis.layers.values.yes_no import read_yes_no
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

NOT_ITS_DAY = "none of its days is planned"


@dataclass(frozen=True, kw_only=True)
class Sites:
    """The selected rows of a layer, usable or not. `table` has these columns:

    - `site_id`, which is unique; `given_id`, as it is written; `label`; and the layer's `row`;
    - `quantity`, `price`, `service`, `initial`, `required`, and `per_day` and `visits`, which are
      NaN unless they are asked for. Otherwise only a skipped row has a NaN;
    - `windows`, on its `on_days` only, and the `opens` and `closes` of the longest;
    - `served_by`, the names of trucks, or none for any;
    - a point in WGS84 or None; the `line` that it lies on, if lines are kept; and a line's `km`;
    - `reason`: empty, or why the row is certainly skipped.

    `loads` has the further measures of the same rows, and `fields` the user's own columns. `crs`
    is the one that they came in.
    """

    table: gpd.GeoDataFrame
    loads: pd.DataFrame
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
    label: str | None = None,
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
    served_by: str | None = None,
    loads: Sequence[str] = (),
    lines: bool = False,
    days: int | None = None,
    per_day: str | float | None = None,
    visits: str | float | None = None,
    on_days: str | None = None,
) -> Sites:
    """Read sites. The options are those of `mprp-gis plan`; `horizon` spans all the shifts."""
    calendar = Calendar.of(days, date)
    rows = open_sites(source, layer=layer, encoding=encoding, decimal=decimal, lines=lines)
    rows = select(rows, where)
    positions = locate_sites(rows, crs=crs, x=x, y=y, lines=lines)
    amounts = Amounts(rows, positions.km if positions.km.any() else None)
    specs = {"quantity": quantity, "price": price, "service": service_minutes, "initial": initial}
    numbers = read_amounts(amounts, specs | {"per_day": per_day, "visits": visits}, calendar.days)
    _warn_of_skips(rows, numbers["reason"])
    near = positions.points[positions.reasons == ""].iloc[0]
    if opening_hours is None:
        windows = read_windows(rows, opens, closes, horizon, calendar, near)
    elif opens is None and closes is None:
        windows = _opening_hours(rows, opening_hours, calendar, horizon, near)
    else:
        raise InputError("Give either --opening-hours, or --opens and --closes.")
    windows = _on_days(rows, on_days, windows, calendar, horizon)
    is_required, measures = _required(rows, required), read_loads(amounts, loads)
    rows.raise_faults()

    reasons = positions.reasons
    for other in (numbers.pop("reason"), windows.pop("reason")):
        reasons = reasons.mask(reasons == "", other)
    table = pd.concat([read_ids(rows, id), numbers, windows], axis="columns").assign(
        row=rows.fields.index,
        label=rows.text(rows.require(label, "--label")) if label else "",
        required=is_required,
        served_by=_names(rows, served_by),
        line=positions.lines if lines else None,
        km=positions.km,
        reason=reasons,
    )
    return Sites(
        table=gpd.GeoDataFrame(table, geometry=positions.points).reset_index(drop=True),
        loads=measures.reset_index(drop=True),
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
    lines: bool = False,
) -> Layer:
    """Return all rows of a source, which `read_sites` can then take many times over."""
    reading = Reading(
        layer=layer,
        encoding=encoding,
        usual_layers=(SITES,),
        shape="Either" if lines else "Point",
        remedy="Choose one with --layer.",
    )
    return read_layer(source, reading).with_decimal(decimal)


def locate_sites(
    rows: Layer, *, crs: object, x: str | None, y: str | None, lines: bool = False
) -> Positions:
    """Return where the sites are, with a reason and a warning for those nowhere or astray."""
    positions = locate(rows, crs=crs, x=x, y=y, keeps_lines=lines)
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


def _opening_hours(
    rows: Layer, name: str, calendar: Calendar, horizon: Horizon, near: shapely.Point
) -> pd.DataFrame:
    column = rows.require(name, "--opening-hours")
    if calendar.first is None and hours.names_days(rows, column):
        if calendar.days == 1:
            raise InputError(f'{rows.name}: "{column}" differs by day. Give --date YYYY-MM-DD.')
        logger.warning("%s: without --date, day 1 is a Monday of an ordinary week.", rows.name)
    first = calendar.first or hours.ORDINARY_MONDAY
    windows = hours.read_hours(rows, column, first, calendar.days, horizon, near)
    # Every real extract has a few slips, but a field of nothing else is the wrong field.
    unread = windows["reason"].str.startswith(hours.NOT_UNDERSTOOD)
    if unread.sum() == (rows.text(column) != "").sum():
        hours.fault_hours(rows, column, windows)
    else:
        rows.doubt(unread, f"skipped, {hours.NOT_UNDERSTOOD}.")
    return windows


def _on_days(
    rows: Layer, name: str | None, windows: pd.DataFrame, calendar: Calendar, horizon: Horizon
) -> pd.DataFrame:
    """Add each site's `on_days`, and keep its windows to them."""
    if name is None:
        return windows.assign(on_days=[calendar.every_day] * len(windows))
    if rows.lookup(name) is None and (of_all := days_named(name, calendar)) is not None:
        days = pd.Series([of_all] * len(windows), windows.index, object)
    else:
        days = read_days(rows, rows.require(name, "--on-days"), calendar)
    kept = pd.Series(list(map(cache(only_on), windows["windows"], days)), days.index, object)
    table = window_table(kept, horizon)
    reasons = windows["reason"].mask(windows["reason"] == "", table["reason"])
    return table.assign(on_days=days, reason=reasons.mask(days.map(len) == 0, NOT_ITS_DAY))


def _required(rows: Layer, spec: str | None) -> pd.Series:
    if spec is None or spec.lower() == "all":
        return pd.Series(spec is not None, rows.fields.index)
    return read_yes_no(rows, rows.require(spec, "--required"))


def _names(rows: Layer, name: str | None) -> list[tuple[str, ...]]:
    if name is None:
        return [()] * len(rows.fields)
    cells = rows.text(rows.require(name, "--served-by"))
    return [tuple(filter(None, map(str.strip, cell.split(";")))) for cell in cells]


def _own_fields(rows: Layer, id_name: str | None) -> pd.DataFrame:
    """Return the user's columns; those of a table, which has no types, as numbers if they are."""
    if rows.sparse:
        return rows.fields.dropna(axis="columns", how="all")
    if rows.lines is None:
        return rows.fields
    id_column = id_name and rows.lookup(id_name)
    return pd.DataFrame(
        {
            name: texts(cells) if name == id_column else typed(cells)
            for name, cells in rows.fields.items()
        }
    )
