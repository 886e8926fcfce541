"""Tables that Excel opens rightly."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path

from mprp_gis.exports.values import text

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NUMBER = re.compile(r"-\d+(\.\d+)?(e[+-]?\d+)?", re.IGNORECASE)


def write_rows(path: Path, rows: Iterable[Iterable[object]]) -> None:
    """Write a table in which no cell is a formula."""
    # The byte-order mark is what tells Excel that the text is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(map(_cell, row) for row in rows)


def _cell(value: object) -> str:
    words = text(value)
    return f"'{words}" if _FORMULA.match(words) and not _NUMBER.fullmatch(words) else words
