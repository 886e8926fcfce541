"""Rows of cells as a table: finding the field names, and the rows that belong under them."""

import logging
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence

import pandas as pd

from mprp_gis.layers import limits
from mprp_gis.layers.cells import NULLS, text
from mprp_gis.layers.formats.odd_rows import ends_in_totals, units_in
from mprp_gis.layers.layer import Layer, numbered
from mprp_gis.layers.names import distinct, listed
from mprp_gis.layers.positions.axis_names import axis_pairs
from mprp_gis.layers.values.numerals import parse_number
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

Row = tuple[int, Sequence[object]]  # the line in the file, and its cells

HEAD_ROWS = 60


def holds_data(head: Sequence[Sequence[object]]) -> bool:
    """Tell a table from a sheet of notes: it has rows of several cells, some not prose."""
    return any(
        len(cells) - cells.count("") > 1
        and any(_is_number(cell) or "POINT" in text(cell) for cell in cells)
        for cells in head
    )


def _is_number(cell: object) -> bool:
    return any(math.isfinite(parse_number(cell, mark)) for mark in ".,")


def filled_rows(rows: Iterable[Row], name: str) -> list[Row]:
    """Return the rows that hold anything, and stop reading once they pass the limits."""
    filled = []
    for row in rows:
        if _width(row):
            filled.append(row)
            if len(filled) % 1000 == 0:
                limits.check_shape(name, len(filled) - HEAD_ROWS, len(row[1]))
    if not filled:
        raise InputError(f"{name} is empty. It needs a row of field names, and rows below that.")
    return filled


def _width(row: Row) -> int:
    return len(row[1]) - row[1].count("")


def _header_position(head: list[Row]) -> int:
    """Return where the field names are, which is surest when coordinates are among them."""
    usual = Counter(map(_width, head[len(head) // 2 :])).most_common(1)[0][0]
    for position, row in enumerate(head):
        pairs = axis_pairs([text(cell) for cell in row[1]])
        # E and N are no proof, as they may be the values of a row.
        if _width(row) >= usual - 1 and any(x.lower() != "e" for x, _ in pairs):
            return position
        if any(re.search(r"\d[.,]\d{3}", text(cell)) for cell in row[1]):
            break
    return _first_wide_row(head, usual)


def _first_wide_row(head: list[Row], usual: int) -> int:
    """Return the widest row before the data: titles and notes fill fewer cells than names do."""
    best = 0
    for position, row in enumerate(head):
        is_data = any(map(_is_number, row[1]))
        if is_data and _width(row) >= min(usual, 3) and position and _width(head[best]) > 1:
            break
        if _width(row) > _width(head[best]):
            best = position
        if _width(head[best]) >= usual:
            break
    return best


def _check_lengths(body: list[Row], width: int, name: str, delimiter: str | None) -> None:
    """Notice a separator too many or too few, which moves values under the wrong names."""
    lengths = Counter(len(cells) for _, cells in body)
    for line, cells in body:
        if any(cells[width:]):
            raise InputError(
                f"{name}, line {line} has {len(cells)} cells, but there are {width} field names. "
                f'Put quotation marks round any value that holds a "{delimiter}".'
            )
    odd = [line for line, cells in body if len(cells) not in (1, width)]
    if odd and lengths[width] >= len(odd):
        logger.warning(
            "%s, line %s: not as many cells as field names. Check that no value has slipped.",
            *(name, listed(odd, most=8, quote="")),
        )


def to_layer(rows: list[Row], name: str, delimiter: str | None) -> Layer:
    """Return the table in `rows`, without what stands above its field names."""
    start = _header_position(rows[:HEAD_ROWS])
    (header_line, header), body = rows[start], rows[start + 1 :]
    if start:
        logger.info("%s: the field names are taken from line %d.", name, header_line)
    names = [" ".join(text(cell).split()) for cell in header]
    if sum(abs(parse_number(cell.replace(",", "."))) % 1 > 0 for cell in names) >= 2:
        raise InputError(
            f"{name}, line {header_line} holds numbers where the field names should be. "
            "Add a first row that names the columns, such as id,lon,lat,kg."
        )
    _check_lengths(body, len(names), name, delimiter)
    # Pages of a report, and files joined end to end, repeat their header.
    body = [row for row in body if row[1] != header]
    units = units_in(body[0][1], header, [row[1] for row in body[1:HEAD_ROWS]]) if body else {}
    if units:
        logger.info("%s: line %d holds units, and is passed over.", name, body.pop(0)[0])
    if ends_in_totals([cells for _, cells in body]):
        logger.warning("%s: line %d holds totals, and is passed over.", name, body.pop()[0])
    width, padding = len(names), ("",) * len(names)
    even = [cells if len(cells) == width else (*cells, *padding)[:width] for _, cells in body]
    grid = pd.DataFrame(even, numbered(len(body)), range(width), dtype=object)
    grid = grid.mask(grid.isin(NULLS), "")
    used = [i for i, title in enumerate(names) if title or any(map(text, grid[i]))]
    titles = distinct(names[i] or f"column_{i + 1}" for i in used)
    repeats = {names[i]: title for i, title in zip(used, titles, strict=True) if names[i]}
    for old, new in repeats.items():
        if old != new:
            logger.warning('%s has "%s" more than once. The last is called "%s".', name, old, new)
    lines = pd.Series([line for line, _ in body], grid.index, dtype=int)
    fields = grid[used].set_axis(titles, axis="columns")
    named = {title: units[i] for i, title in zip(used, titles, strict=True) if i in units}
    return Layer(name=name, fields=fields, lines=lines, delimiter=delimiter, units=named)
