"""What a file of sites holds, before anyone has said what to do with it."""

import logging
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyproj
import shapely

from mprp_gis.layers.formats.sources import Source
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import plain, shortened
from mprp_gis.layers.positions.locating import LINES
from mprp_gis.layers.selecting import select
from mprp_gis.layers.site_ids import read_ids
from mprp_gis.layers.sites import locate_sites, open_sites
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.times import read_times

logger = logging.getLogger(__name__)

_QUANTITY = """quantity qty weight kg weightkg amount demand load litres liters volume tonnes menge
    gewicht poids quantite peso cantidad quantita hoeveelheid maara"""
_CLOCK_MARK = re.compile("[:hm]", re.IGNORECASE)
_UNIT = re.compile(r"[(\[].*")


class Field(NamedTuple):
    """A column: `kind` is "number", "time", "text" or "empty"; `examples` are its commonest."""

    name: str
    kind: str
    filled: int
    distinct: int
    examples: str


@dataclass(frozen=True, kw_only=True)
class Inspection:
    """How a file is understood. `extent` and `middle` are in degrees, and of usable rows only."""

    rows: int
    usable: int
    crs: pyproj.CRS
    extent: tuple[float, ...]
    middle: tuple[float, float]
    fields: list[Field]
    likely: dict[str, str]  # a field for each option of `plan` that one seems meant for
    amounts: pd.Series  # of the likely quantity, or else 1 for each usable row


def inspect_sites(
    source: Source,
    *,
    id: str | None = None,
    where: tuple[str, ...] = (),
    crs: object = None,
    x: str | None = None,
    y: str | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Inspection:
    """Read a file as `read_sites` would, and describe it. Doubts go to the log as usual."""
    rows = select(open_sites(source, layer=layer, encoding=encoding, decimal=decimal), where)
    positions = locate_sites(rows, crs=crs, x=x, y=y)
    if rows.geometry is not None and rows.geometry.geom_type.isin(LINES).all():
        logger.warning("%s holds lines. If they are streets, give it to --roads.", rows.name)
    usable = positions.reasons == ""
    lonlat = shapely.get_coordinates(positions.points[usable].to_numpy())
    fields = [_field(rows, name) for name in rows.fields]
    likely = _likely(rows, fields)
    if id is not None:
        read_ids(rows, id)  # For its errors and its doubts.
        likely["id"] = id
    amounts = read_numbers(rows, likely["quantity"]) if "quantity" in likely else usable * 1.0
    lon, lat = lonlat[np.abs(lonlat - np.median(lonlat, axis=0)).sum(axis=1).argmin()]
    return Inspection(
        rows=len(usable),
        usable=len(lonlat),
        crs=positions.crs,
        extent=(*lonlat.min(axis=0), *lonlat.max(axis=0)),
        middle=(lon, lat),
        fields=fields,
        likely=likely,
        amounts=amounts[usable].fillna(0),
    )


def _field(rows: Layer, name: str) -> Field:
    cells = rows.text(name)
    counts = cells[cells != ""].value_counts()
    sample = counts.index[:200]
    trial = replace(rows.take(cells.isin(sample) & ~cells.duplicated()), decimal=".")
    if counts.empty:
        kind = "empty"
    elif read_numbers(replace(trial, faults=[]), name).notna().all():
        kind = "number"
    else:
        is_time = any(_CLOCK_MARK.search(cell) for cell in sample)
        is_time = is_time and read_times(replace(trial, faults=[]), name).notna().all()
        kind = "time" if is_time else "text"
    examples = " | ".join(shortened(cell, 20) for cell in counts.index[:3])
    return Field(name, kind, int(counts.sum()), len(counts), examples)


def _likely(rows: Layer, fields: list[Field]) -> dict[str, str]:
    """Suggest only fields that `plan` will accept."""
    keys = [
        field.name
        for field in fields
        if field.distinct == len(rows.fields) and plain(field.name).endswith("id")
    ]
    likely = {"id": min(keys, key=len)} if keys else {}
    usual = {
        "quantity": (_QUANTITY, read_numbers),
        "price": ("price", read_numbers),
        "opens": ("opens", read_times),
        "closes": ("closes", read_times),
    }
    unitless = {plain(_UNIT.sub("", field.name)): field.name for field in reversed(fields)}
    for option, (names, read) in usual.items():
        with_unit = (unitless[name] for name in names.split() if name in unitless)
        column, trial = rows.find(names.split()) or next(with_unit, None), replace(rows, faults=[])
        if column and read(trial, column).notna().any() and not trial.faults:
            likely[option] = column
        for fault in trial.faults:
            logger.warning("%s", fault)
    return likely
