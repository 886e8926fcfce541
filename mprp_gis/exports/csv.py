"""The three layers as tables that Excel opens rightly."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from mprp_gis.exports.tables import DECIMALS, GEOMETRY_TYPES, layers, positions, unique_names
from mprp_gis.exports.values import plain_columns, text
from mprp_gis.rounds import Rounds

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NUMBER = re.compile(r"-\d+(\.\d+)?(e[+-]?\d+)?", re.IGNORECASE)


def write(rounds: Rounds, folder: Path) -> None:
    """Write routes.csv, stops.csv and skipped.csv; points have their `lon` and `lat` at the end."""
    for name, table in layers(rounds).items():
        columns = plain_columns(table)
        header, values = list(columns), list(columns.values())
        if GEOMETRY_TYPES[name] == "Point":
            # Ours keep their names, so that the table can be read back as a layer.
            header = [*unique_names(header, taken=["lon", "lat"]), "lon", "lat"]
            values += positions(table).round(DECIMALS).T.tolist()
        write_rows(folder / f"{name}.csv", [header, *zip(*values, strict=True)])


def write_rows(path: Path, rows: Iterable[Iterable[Any]]) -> None:
    """Write a table in which no cell is a formula."""
    # The byte-order mark is what tells Excel that the text is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(map(_cell, row) for row in rows)


def _cell(value: Any) -> str:
    words = text(value)
    return f"'{words}" if _FORMULA.match(words) and not _NUMBER.fullmatch(words) else words
