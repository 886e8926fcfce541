"""Names and types of fields, as strict file formats need them."""

from collections.abc import Iterable
from itertools import chain, count

import geopandas as gpd
import pandas as pd

from mprp_gis.exports.values import Plain, is_geometry, plain_columns, text

_HOLDS: dict[str, set[type]] = {"boolean": {bool}, "Int64": {int}, "float64": {int, float}}


def unique_names(
    names: Iterable[str], *, taken: Iterable[str] = (), max_bytes: int | None = None
) -> list[str]:
    """Cut and number names until they differ from one another and from `taken`, in any case."""
    used = {name.casefold() for name in taken}
    chosen = []
    for name in names:
        suffixes = chain([""], (f"_{number}" for number in count(2)))
        trials = (cut(name, max_bytes and max_bytes - len(end)) + end for end in suffixes)
        chosen.append(next(trial for trial in trials if trial and trial.casefold() not in used))
        used.add(chosen[-1].casefold())
    return chosen


def cut(words: str, max_bytes: int | None) -> str:
    """Shorten text to a number of UTF-8 bytes, never in the middle of a letter."""
    return words.encode()[:max_bytes].decode(errors="ignore")


def typed_fields(table: pd.DataFrame) -> pd.DataFrame:
    """Give each field one type that GDAL can store: a flag, a whole number, a real or text."""
    columns = plain_columns(table)
    kinds = [table.dtypes[name].kind for name in table if not is_geometry(table, name)]
    typed = map(_typed, columns.values(), kinds)
    return pd.DataFrame(dict(zip(columns, typed, strict=True)))


def editable_fields(table: gpd.GeoDataFrame, layer: str) -> pd.DataFrame:
    """Type the fields of a layer that a planner may edit, and put a stop at `seq` 7.5 in."""
    fields = typed_fields(table)
    return fields.astype({"seq": float}) if layer == "stops" else fields


def _typed(values: list[Plain], declared_kind: str) -> pd.Series:
    found: set[type] = {type(value) for value in values if value is not None}
    found = found or {{"b": bool, "i": int, "f": float}.get(declared_kind, str)}
    for dtype, types in _HOLDS.items():
        if found <= types:
            return pd.Series(values, dtype=dtype)
    return pd.Series([None if value is None else text(value) for value in values], dtype=object)
