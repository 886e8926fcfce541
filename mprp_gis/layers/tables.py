"""Delimited text and spreadsheets: finding the separator, the header and the rows."""

import csv
import io
import logging
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

import pandas as pd

from mprp_gis.errors import InputError
from mprp_gis.layers import limits
from mprp_gis.layers.cells import PADDING, text
from mprp_gis.layers.encodings import decode
from mprp_gis.layers.layer import Layer, numbered
from mprp_gis.layers.names import distinct, listed
from mprp_gis.layers.numbers import parse_number
from mprp_gis.layers.picking import Reading, pick

logger = logging.getLogger(__name__)

Row = tuple[int, Sequence[object]]  # the line in the file, and its cells

_DELIMITERS = "\t;,|"
_HEAD_ROWS = 60
_HEAD_CHARACTERS = 500_000


def read_delimited(path: Path, name: str, reading: Reading) -> Layer:
    """Read CSV, TSV and the like."""
    content = decode(path.read_bytes(), name, reading.encoding).rstrip("\x1a")
    if "\x00" in content:
        raise InputError(f"{name} is not a text file, or is damaged. Save it again as CSV.")
    # An area's WKT is longer than the default limit of a cell.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
    declared = re.match(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', content, re.IGNORECASE)
    if declared:
        content = content[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(content[:_HEAD_CHARACTERS])
    rows = _filled(_split(content, delimiter, name), name)
    if content[-1] not in "\r\n" and _ends_early(rows):
        raise InputError(
            f"{name}, line {rows[-1][0]}: the file ends in the middle of a row, so it seems to be "
            "cut off. Fetch it again, or remove that line."
        )
    return _table(rows, name, delimiter)


def _ends_early(rows: list[Row]) -> bool:
    """Tell whether the last row is shorter than all before it, and is no footnote."""
    last = rows[-1][1]
    if len(rows) < 3 or (len(last) == 1 and " " in text(last[0])):
        return False
    return all(len(last) < len(cells) for _, cells in rows[1:][-10:-1])


def _delimiter(head: str) -> str:
    """Return the separator that splits most of the first lines alike, the header among them."""

    def merit(delimiter: str) -> tuple[bool, int, int]:
        reader = csv.reader(io.StringIO(head, newline=""), delimiter=delimiter)
        rows = [row for row in islice(reader, _HEAD_ROWS) if len(row) > 1]
        if not rows:
            return False, 0, 0
        width, alike = Counter(map(len, rows)).most_common(1)[0]
        # Decimal commas split the rows alike too, but then the first of them holds coordinates.
        first = delimiter.join(next(row for row in rows if len(row) >= width - 1))
        return not re.search(r"\d[.,]\d{3}", first), alike, width

    return max(_DELIMITERS, key=merit)


def _split(content: str, delimiter: str, name: str) -> Iterator[Row]:
    # A last line of our own shows whether a quotation mark swallowed the end of the file.
    lines = io.TextIOWrapper(io.BytesIO(content.encode() + b"\n\x00"), "utf-8", newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in reader:
        if cells == ["\x00"]:
            return
        if cells and cells[-1].endswith("\x00"):
            raise InputError(
                f'{name}, line {line}: a quotation mark (") is never closed, so the file may be '
                "cut off. Close it, or fetch the file again."
            )
        yield line, tuple([cell.strip(PADDING) for cell in cells])
        line = reader.line_num + 1


def read_spreadsheet(path: Path, name: str, reading: Reading) -> Layer:
    """Read one sheet of an Excel or OpenDocument workbook."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            shown = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
            sheets = {title: book.get_sheet_by_name(title) for title in book.sheet_names}
    except CalamineError as error:
        raise InputError(
            f"{name} cannot be opened ({error}). It may be cut off or locked: save it again."
        ) from None
    likely = [title for title in shown if _holds_data(sheets[title].to_python(nrows=_HEAD_ROWS))]
    likely = likely or [title for title in shown if sheets[title].height] or shown[:1]
    sheet = sheets[pick(name, list(sheets), likely, reading)]
    limits.check_shape(name, sheet.height - 1, sheet.width)
    grid = sheet.to_python(skip_empty_area=False)
    rows = (
        (line, [text(cell) if isinstance(cell, str) else cell for cell in cells])
        for line, cells in enumerate(grid, start=1)
    )
    return _table(_filled(rows, name), name, None)


def _holds_data(head: Sequence[Sequence[object]]) -> bool:
    """Tell a table from a sheet of notes: it has rows of several cells, some not prose."""
    return any(
        len(cells) - cells.count("") > 1
        and any(_is_number(cell) or "POINT" in text(cell) for cell in cells)
        for cells in head
    )


def _is_number(cell: object) -> bool:
    return any(math.isfinite(parse_number(cell, mark)) for mark in ".,")


def _filled(rows: Iterable[Row], name: str) -> list[Row]:
    """Return the rows that hold anything, and stop reading once they pass the limits."""
    filled = []
    for row in rows:
        if _width(row):
            filled.append(row)
            if len(filled) % 1000 == 0:
                limits.check_shape(name, len(filled) - _HEAD_ROWS, len(row[1]))
    if not filled:
        raise InputError(f"{name} is empty. It needs a row of field names, and rows below that.")
    return filled


def _width(row: Row) -> int:
    return len(row[1]) - row[1].count("")


def _header_position(head: list[Row]) -> int:
    """Return where the field names are: titles and notes above them fill fewer cells."""
    usual = Counter(map(_width, head[len(head) // 2 :])).most_common(1)[0][0]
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


def _table(rows: list[Row], name: str, delimiter: str | None) -> Layer:
    start = _header_position(rows[:_HEAD_ROWS])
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
    grid = pd.DataFrame([cells[: len(names)] for _, cells in body], dtype=object)
    grid = grid.reindex(columns=range(len(names))).astype(object)
    grid.index = numbered(len(body))
    used = [i for i, title in enumerate(names) if title or any(map(text, grid[i]))]
    titles = distinct(names[i] or f"column_{i + 1}" for i in used)
    repeats = {names[i]: title for i, title in zip(used, titles, strict=True) if names[i]}
    for old, new in repeats.items():
        if old != new:
            logger.warning('%s has "%s" more than once. The last is called "%s".', name, old, new)
    lines = pd.Series([line for line, _ in body], grid.index, dtype=int)
    fields = grid[used].set_axis(titles, axis="columns")
    return Layer(name=name, fields=fields, lines=lines, delimiter=delimiter)
