"""Delimited text: CSV, TSV and the like."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from mprp_gis.layers import limits
from mprp_gis.layers.cells import PADDING, text
from mprp_gis.layers.formats.encodings import decode
from mprp_gis.layers.formats.header import HEAD_ROWS, Row, filled_rows, to_layer
from mprp_gis.layers.formats.reading import Reading, warn_of_no_layers
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.positions.axis_names import axis_pairs
from mprp_gis.support.errors import InputError

_DELIMITERS = "\t;,|"
_HEAD_CHARACTERS = 500_000


def read_delimited(path: Path, name: str, reading: Reading) -> Layer:
    """Read CSV, TSV and the like."""
    warn_of_no_layers(name, reading)
    # Not every line is a row, but with twice the limit there is no need to look closer.
    limits.check_shape(name, _count_lines(path) // 2, 1)
    content = decode(path.read_bytes(), name, reading.encoding).rstrip("\x1a")
    if content.startswith("```"):  # As it is copied from a web page or a chat.
        content = re.sub(r"(?m)^```\w*(?=\r?$)", "", content)
    if "\x00" in content:  # Exports from fixed-width fields pad with these.
        content = re.sub(r'\x00++(?=[\t;,|"\r\n])', "", content)
    if "\x00" in content:
        raise InputError(f"{name} is not a text file, or is damaged. Save it again as CSV.")
    # An area's WKT is longer than the default limit of a cell.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
    declared = re.match(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', content, re.IGNORECASE)
    if declared:
        content = content[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(content[:_HEAD_CHARACTERS])
    if '="' in content:  # ="007" keeps a spreadsheet from dropping the zeros.
        edge = re.escape(delimiter) + r"\r\n"
        content = re.sub(
            rf'(?<![^{edge}])(?:=|"=")"([\w .+-]*)"(?:"")?(?![^{edge}])', r"\1", content
        )
    rows = filled_rows(_split(content, delimiter, name), name)
    if content[-1:] not in "\r\n" and _ends_early(rows):
        raise InputError(
            f"{name}, line {rows[-1][0]}: the file ends in the middle of a row, so it seems to be "
            "cut off. Fetch it again, or remove that line."
        )
    return to_layer(rows, name, delimiter)


def _count_lines(path: Path) -> int:
    with path.open("rb") as file:
        return sum(block.count(b"\n") for block in iter(lambda: file.read(1 << 24), b""))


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
        rows = [row for row in islice(reader, HEAD_ROWS) if len(row) > 1]
        if not rows:
            return False, 0, 0
        width, alike = Counter(map(len, rows)).most_common(1)[0]
        # Decimal commas split the rows alike too, but then the first of them holds coordinates.
        first = delimiter.join(next(row for row in rows if len(row) >= width - 1))
        return not re.search(r"\d[.,]\d{3}", first), alike, width

    best = max(_DELIMITERS, key=merit)
    is_spaced = not merit(best)[1] and any(axis_pairs(head.partition("\n")[0].split()))
    return " " if is_spaced else best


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
