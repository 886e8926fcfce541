"""What a file of sites or streets holds, before anyone has said what to do with it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyproj
import shapely

from mprp_gis.layers.formats.sources import Source
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.likely_fields import likely_for_sites, likely_oneway
from mprp_gis.layers.names import shortened
from mprp_gis.layers.selecting import select
from mprp_gis.layers.site_ids import read_ids
from mprp_gis.layers.sites import locate_sites, open_sites
from mprp_gis.layers.values.amounts import Amounts
from mprp_gis.layers.values.numerals import parse_decimals
from mprp_gis.layers.values.opening_hours import names_days
from mprp_gis.layers.values.times import stamp_readings
from mprp_gis.layers.values.units import split_unit
from mprp_gis.travel import is_line_layer

_CLOCK_OR_DATE = re.compile(r"[:hm]|\d-\d|\d[./]\d+[./]", re.IGNORECASE)
_SAMPLE_VALUES = 200


class Field(NamedTuple):
    """A column. `kind` is number, time, date, text or empty; `examples` are its commonest."""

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
    km: float | None  # of its lines, if it is a file of streets
    crs: pyproj.CRS
    extent: tuple[float, ...]
    middle: tuple[float, float]
    fields: list[Field]
    likely: dict[str, str]  # a field for each option of `plan` that one seems meant for
    needs_date: bool
    amounts: pd.Series  # of the likely quantity, or else 1 for each usable site or km


def inspect_layer(
    source: Source,
    *,
    id: str | None = None,
    where: Sequence[str] = (),
    crs: object = None,
    x: str | None = None,
    y: str | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Inspection:
    """Read a file as `read_sites` would, and describe it. Doubts go to the log as usual."""
    is_osm = not is_line_layer(source) and isinstance(source, str)
    rows = open_sites(source, layer=layer, encoding=encoding, decimal=decimal, lines=is_osm)
    rows = select(rows, where)
    positions = locate_sites(rows, crs=crs, x=x, y=y, lines=True)
    usable = positions.reasons == ""
    has_streets = 2 * (positions.km > 0).sum() > usable.sum()
    lonlat = shapely.get_coordinates(positions.points[usable].to_numpy())
    everything = np.vstack([lonlat, shapely.get_coordinates(positions.lines[usable].to_numpy())])
    lon, lat = lonlat[np.abs(lonlat - np.median(lonlat, axis=0)).sum(axis=1).argmin()]
    if has_streets:
        oneway = None if is_osm else likely_oneway(rows)
        likely, amounts = {"oneway": oneway} if oneway else {}, positions.km
    else:
        likely = likely_for_sites(rows)
        amounts = Amounts(rows.on_trial()).read(likely.get("quantity", 1), "--quantity")
    if id is not None:
        likely["id"] = id
    read_ids(rows, likely.get("id"))  # For its errors and its doubts.
    return Inspection(
        rows=len(usable),
        usable=len(lonlat),
        km=positions.km[usable].sum() if has_streets else None,
        crs=positions.crs,
        extent=(*everything.min(axis=0), *everything.max(axis=0)),
        middle=(lon, lat),
        fields=[_field(rows, name) for name in rows.fields],
        likely=likely,
        needs_date="opening_hours" in likely and names_days(rows, likely["opening_hours"]),
        amounts=amounts[usable].fillna(0),
    )


def _field(rows: Layer, name: str) -> Field:
    cells = rows.text(name)
    counts = cells[cells != ""].value_counts()
    sample = rows.take(cells.isin(counts.index[:_SAMPLE_VALUES]) & ~cells.duplicated())
    kind = "empty" if counts.empty else _kind(sample, name)
    examples = " | ".join(shortened(cell, 20) for cell in counts.index[:3])
    return Field(name, kind, int(counts.sum()), len(counts), examples)


def _kind(sample: Layer, name: str) -> str:
    cells = sample.text(name)
    stamps = list(stamp_readings(sample, name)[0].values())
    if all(stamps) and cells.str.contains(_CLOCK_OR_DATE).any():
        return "date" if any(stamp and stamp.date for stamp in stamps) else "time"
    numbers = parse_decimals(cells.map(lambda cell: split_unit(cell)[0]))
    return "number" if numbers.notna().all() else "text"
