"""A number as people write it: `1234.5`, `1,234.5`, `1.234,5` or `1 234,5`."""

import re
import unicodedata
from decimal import Decimal
from functools import cache

import numpy as np
import pandas as pd

from mprp_gis.layers.cells import text, texts
from mprp_gis.support.errors import InputError

OTHER_MARK = {".": ",", ",": "."}
_STYLES = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{other} '’]\d{{3}})+)"
        rf"([{mark}]\d*)?(e[+-]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for mark, other in OTHER_MARK.items()
}
_LOOK_ALIKES = {"−": "-", "–": "-", "٫": "."}
_TO_PYTHON = {mark: str.maketrans(mark, ".", f"{other} '’") for mark, other in OTHER_MARK.items()}


def parse_number(value: object, mark: str = ".") -> float:
    """Return a cell's number if `mark` is the decimal mark, or NaN if it then is none."""
    if isinstance(value, float | Decimal):
        return float(value)
    written = text(value)
    if not written.isascii():
        # Raised digits and fractions stay as they are, or 5² would become 52.
        written = "".join(
            str(int(char)) if char.isdecimal() else char if char.isnumeric() else _unstyled(char)
            for char in written
        )
    if not _STYLES[mark].fullmatch(written):
        return np.nan
    return float(written.translate(_TO_PYTHON[mark]))


def _unstyled(char: str) -> str:
    return _LOOK_ALIKES.get(char) or unicodedata.normalize("NFKC", char)


def parse_typed(written: object, what: str, mark: str | None = None) -> float:
    """Return the number that was typed for an option, or NaN. `1,200` needs a known `mark`."""
    with_point, with_comma = parse_number(written), parse_number(written, ",")
    if np.isnan(with_point) or (mark == "," and "," in str(written) and not np.isnan(with_comma)):
        return with_comma
    if "," in str(written) and not np.isnan(with_comma) and mark is None:
        raise InputError(
            f"{what}: {written} could be {with_point:g} or {with_comma:g}. Give one of these."
        )
    return with_point


def parse_decimals(cells: pd.Series) -> pd.Series:
    """Return numbers in which a lone point or comma is the decimal mark, as in coordinates."""
    plain = _parse_plain(cells, ".,")
    if plain is not None:
        return plain
    with_comma = parse_column(cells, ",").where(texts(cells).str.contains(",", regex=False))
    return with_comma.fillna(parse_column(cells, ".")).fillna(parse_column(cells, ","))


def _parse_plain(cells: pd.Series, marks: str) -> pd.Series | None:
    """Return at once a column that is numbers, or bare digits and a decimal mark; else None."""
    if cells.dtype.kind in "iuf":
        return pd.Series(cells.to_numpy(float, na_value=np.nan, copy=True), cells.index)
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


def parse_column(cells: pd.Series, mark: str) -> pd.Series:
    """Return `parse_number` of each cell."""
    plain = _parse_plain(cells, mark)
    if plain is not None:
        return plain
    parse_text = cache(parse_number)
    numbers = [
        (parse_text if isinstance(cell, str) else parse_number)(cell, mark)
        for cell in cells.tolist()
    ]
    return pd.Series(numbers, cells.index, float)
