"""A file's rows as they were found, and the means to ask for a field and to fault its values."""

import logging
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from mprp_gis.layers.cells import texts
from mprp_gis.layers.names import choices, listed, plain, shortened
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_SHAPEFILE_NAME_BYTES = 10
_FAULTS_SHOWN = 8
_DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True, kw_only=True)
class Layer:
    """Rows of any source. Every index is the row's number, from 1, without header and empty rows.

    Faults are gathered by `fault` and raised together by `raise_faults`, so that one run tells the
    user all that there is to mend.
    """

    name: str
    fields: pd.DataFrame
    geometry: gpd.GeoSeries | None = None
    files: tuple[Path, ...] = ()
    lines: pd.Series | None = None  # where a table's rows stand in an editor or a spreadsheet
    feature_ids: pd.Series | None = None  # the format's own key, which GDAL keeps out of the fields
    delimiter: str | None = None
    decimal: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)  # from a row of them under the header
    cut_names: bool = False
    sparse: bool = False  # the fields are tags, of which each row has a few
    before: pd.DataFrame | None = None  # the fields as they were before any row was left out
    faults: list[str] = field(default_factory=list)

    @property
    def has_geometry(self) -> bool:
        """Whether any row has a shape. A table saved as GeoJSON has a null one in every row."""
        return self.geometry is not None and bool(self.geometry.notna().any())

    @property
    def all_fields(self) -> pd.DataFrame:
        """The fields with the rows that were left out, which still show how a file is written."""
        return self.fields if self.before is None else self.before

    @property
    def crs(self) -> object:
        """The coordinate system that the source names, if any."""
        return None if self.geometry is None else self.geometry.crs

    def with_decimal(self, option: str | None) -> "Layer":
        """Return the layer with the user's word on what the mark in `1,234` or `1.234` is."""
        return self if option is None else replace(self, decimal=_DECIMAL_MARKS[option])

    def lookup(self, name: str) -> str | None:
        """Return the field that `name` means: as typed, else in any case, else as cut short."""
        columns: list[str] = list(self.fields.columns)
        if name in columns:
            return name
        matches = [column for column in columns if column.casefold() == name.strip().casefold()]
        if not matches and any(map(str.isalpha, name)):
            matches = [column for column in columns if plain(column) == plain(name)]
        if not matches and self.cut_names:
            matches = [column for column in columns if _may_be_cut_from(column, name)]
        if len(matches) > 1:
            raise InputError(
                f'{self.name}: "{name}" could be any of {listed(matches)}. Give one as it is spelt.'
            )
        return matches[0] if matches else None

    def require(self, name: str, option: str) -> str:
        """Return the field that `name` means, or refuse the `option` that asked for it."""
        column = self.lookup(name)
        if column is None:
            hint = choices(name, self.fields.columns, "fields")
            raise InputError(f'{self.name} has no field "{name}" for {option}. {hint}')
        return column

    def find(self, usual_names: Iterable[str]) -> str | None:
        """Return the field that has the first of some plain names, maybe before a unit."""
        backwards = list(reversed(self.fields.columns))
        columns = {plain(re.sub(r"[(\[].*", "", column)): column for column in backwards}
        columns |= {plain(column): column for column in backwards}
        return next((columns[name] for name in usual_names if name in columns), None)

    def text(self, column: str) -> pd.Series:
        """Return a field as trimmed text, empty where it has no value."""
        return texts(self.fields[column])

    def take(self, keep: pd.Series) -> "Layer":
        """Return the rows that `keep` marks, under their old numbers."""
        geometry = None if self.geometry is None else self.geometry[keep]
        return replace(self, fields=self.fields[keep], geometry=geometry, before=self.all_fields)

    def on_trial(self) -> "Layer":
        """Return the layer with faults of its own, to try a reading that may come to nothing."""
        return replace(self, faults=[])

    def fault(self, bad: pd.Series, column: str | pd.Series, cause: str, remedy: str) -> None:
        """Note that a field, or named values worked out from fields, are unusable where `bad`."""
        rows = bad.index[bad]
        if rows.empty:
            return
        cells = self.fields[column] if isinstance(column, str) else column
        shown = texts(cells[bad.to_numpy()].iloc[:_FAULTS_SHOWN])
        report = [
            f'{self.name}, row {row}: "{cells.name}" is '
            + (f'"{shortened(value)}"' if value else "empty")
            + f", {cause}."
            for row, value in shown.items()
        ]
        if len(rows) > _FAULTS_SHOWN:
            report.append(f"The same goes for {rows_named(rows[_FAULTS_SHOWN:])}.")
        self.faults.append("\n".join(report) + f" {remedy}{self.line_of(rows[0])}")

    def doubt(self, marked: pd.Series, remark: str) -> None:
        """Warn about the rows that `marked` marks, if there are any."""
        if marked.any():
            logger.warning("%s, %s: %s", self.name, rows_named(marked.index[marked]), remark)

    def line_of(self, row: int) -> str:
        """Return a remark that helps to find a table's row, whose line has another number."""
        return "" if self.lines is None else f" (Row {row} is line {self.lines[row]} of the file.)"

    def raise_faults(self) -> None:
        """Raise all the faults noted so far as one error."""
        if self.faults:
            raise InputError("\n".join(dict.fromkeys(self.faults)))


def rows_named(rows: Collection[int]) -> str:
    """Return `row 4` or `rows 4, 9 and 12 more`."""
    return f"row{'s' if len(rows) > 1 else ''} {listed(rows, most=_FAULTS_SHOWN, quote='')}"


def numbered(count: int) -> pd.Index:
    """Return the index of a layer of `count` rows."""
    return pd.Index(np.arange(1, count + 1))


def _may_be_cut_from(column: str, name: str) -> bool:
    """Tell whether a shapefile could hold `name` as `column`; GDAL ends clashing names in _1."""
    cut, whole = column.casefold().encode(), name.casefold().encode()
    if len(whole) <= _SHAPEFILE_NAME_BYTES:
        return False
    numbered_twin = cut[:8] == whole[:8] and cut[8:9] == b"_" and cut[9:].isdigit()
    return numbered_twin or cut == whole[:_SHAPEFILE_NAME_BYTES].strip()
