"""Numbers as people write them: `1234.5`, `1,234.5`, `1.234,5` or `1 234,5`."""

import logging
import re
import unicodedata
from functools import cache

import numpy as np
import pandas as pd

from mprp_gis.layers.cells import text, texts
from mprp_gis.layers.layer import Layer
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_OTHER_MARK = {".": ",", ",": "."}
_STYLES = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{other} '’]\d{{3}})+)"
        rf"([{mark}]\d*)?(e[+-]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for mark, other in _OTHER_MARK.items()
}
_TO_PYTHON = {mark: str.maketrans(mark, ".", f"{other} '’") for mark, other in _OTHER_MARK.items()}
_SAMPLE_ROWS = 200


def parse_number(value: object, mark: str = ".") -> float:
    """Return a cell's number if `mark` is the decimal mark, or NaN if it then is none."""
    if isinstance(value, float):
        return value
    written = text(value)
    if not written.isascii():
        written = unicodedata.normalize("NFKC", written).replace("−", "-")
    if not _STYLES[mark].fullmatch(written):
        return np.nan
    return float(written.translate(_TO_PYTHON[mark]))


def parse_decimals(cells: pd.Series) -> pd.Series:
    """Return numbers in which a lone point or comma is the decimal mark, as in coordinates."""
    plain = _parse_plain(cells, ".,")
    if plain is not None:
        return plain
    with_comma = _parse_all(cells, ",").where(texts(cells).str.contains(",", regex=False))
    return with_comma.fillna(_parse_all(cells, ".")).fillna(_parse_all(cells, ","))


def _parse_plain(cells: pd.Series, marks: str) -> pd.Series | None:
    """Return at once a column that is numbers, or bare digits and a decimal mark; else None."""
    if cells.dtype.kind in "iuf":
        return cells.astype(float).copy()
    if pd.api.types.infer_dtype(cells, skipna=False) != "string" or cells.hasnans:
        return None
    joined = "|".join(cells.tolist())
    if re.search(f"[^0-9|{marks}-]", joined) or joined.count("|") != len(cells) - 1:
        return None
    try:
        numbers = [float(cell or "nan") for cell in joined.replace(",", ".").split("|")]
    except ValueError:
        return None
    return pd.Series(numbers, cells.index, float)


def _parse_all(cells: pd.Series, mark: str) -> pd.Series:
    plain = _parse_plain(cells, mark)
    if plain is not None:
        return plain
    parse_text = cache(parse_number)
    numbers = [
        (parse_text if isinstance(cell, str) else parse_number)(cell, mark)
        for cell in cells.tolist()
    ]
    return pd.Series(numbers, cells.index, float)


def read_numbers(layer: Layer, column: str, remedy: str = "Correct it.") -> pd.Series:
    """Return a field's numbers, NaN where it is empty, and fault all but finite ones from 0 up."""
    cells = layer.fields[column]
    readings = {mark: _parse_all(cells, mark) for mark in _STYLES}
    values = readings["."].fillna(readings[","])
    unclear = readings["."].notna() & readings[","].notna() & (readings["."] != readings[","])
    if unclear.any():
        mark = layer.decimal or _decimal_mark(layer, column, unclear)
        if mark:
            values[unclear] = readings[mark][unclear]
        else:
            cause = "which could have decimals or thousands"
            settle = "Write it without a thousands separator"
            layer.fault(unclear, column, cause, f"{settle}, or give --decimal point or comma.")
    unread = ~np.isfinite(values)
    unread &= (texts(cells[unread]) != "").reindex(cells.index, fill_value=False)
    layer.fault(unread, column, "not a number", remedy)
    layer.fault(values < 0, column, "which is negative", "Give 0 or more.")
    return values


def _decimal_mark(layer: Layer, column: str, unclear: pd.Series) -> str | None:
    """Decide on `1,234`: by the rest of its column, else by the rest of the file, else not."""
    own = _marks_shown(layer.fields[column])
    if own:
        return own.pop() if len(own) == 1 else None
    doubtful = layer.take(unclear).text(column)
    example = doubtful.iloc[0]
    seen = "," if "," in example else "."
    if not all(seen in cell for cell in doubtful):
        return None
    sample = layer.fields.head(_SAMPLE_ROWS)
    elsewhere = set().union(*(_marks_shown(sample[name]) for name in sample))
    if seen == "." and "," not in elsewhere and layer.delimiter != ";":
        return "."
    # Beside 850, a 1,200 has thousands; if it had decimals, so would its neighbours.
    has_whole = any(re.fullmatch(r"[1-9]\d{0,2}", cell) for cell in layer.text(column))
    if elsewhere == {seen}:
        mark = seen
    elif seen not in elsewhere and (layer.delimiter == seen or (elsewhere and has_whole)):
        mark = _OTHER_MARK[seen]
    else:
        return None
    logger.warning(
        '%s: "%s" in "%s" is read as %g, going by the rest of the file. If not, give --decimal.',
        *(layer.name, example, column, parse_number(example, mark)),
    )
    return mark


def _marks_shown(cells: pd.Series) -> set[str]:
    """Return the decimal marks that some of `cells` can only be read with."""
    shown = set()
    for cell in {cell for cell in cells.tolist() if isinstance(cell, str)}:
        fitting = [mark for mark in _STYLES if not np.isnan(parse_number(cell, mark))]
        if len(fitting) == 1:
            shown.add(fitting[0])
    return shown


def read_field_or_value(layer: Layer, spec: object, option: str, example: int) -> pd.Series:
    """Return the numbers of an option that takes a field, or one value for all rows."""
    column = layer.lookup(spec) if isinstance(spec, str) else None
    if column is not None:
        remedy = f"Correct it, or give one value for all with {option} {example}."
        return read_numbers(layer, column, remedy).rename(column)
    value, with_comma = parse_number(spec), parse_number(spec, ",")
    if np.isnan(value):
        value = with_comma
    elif "," in str(spec) and not np.isnan(with_comma):
        raise InputError(
            f"{option} {spec} could be {value:g} or {with_comma:g}. Give one of these."
        )
    if np.isnan(value) and isinstance(spec, str):
        layer.require(spec, option)
    if not 0 <= value < np.inf:
        raise InputError(f"{option} is {spec}. Give a field, or a number of 0 or more.")
    return pd.Series(value, layer.fields.index)
