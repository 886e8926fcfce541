"""Excel and OpenDocument workbooks."""

import logging
import zipfile
import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from mprp_gis.layers.cells import text
from mprp_gis.layers.formats.header import HEAD_ROWS, Row, filled_rows, holds_data, to_layer
from mprp_gis.layers.formats.reading import Reading, pick
from mprp_gis.layers.formats.stray_blanks import without_stray_blanks
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import plain
from mprp_gis.support.errors import InputError

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

logger = logging.getLogger(__name__)


def read_workbook(path: Path, name: str, reading: Reading) -> Layer:
    """Read one sheet of a workbook."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with CalamineWorkbook.from_filelike(without_stray_blanks(path.read_bytes())) as book:
            sheet = _sheet(book, name, reading)
            rows = filled_rows(_rows(sheet, name), name)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        if "limit exceeded" in str(error):
            raise InputError(
                f"{name}: a sheet has a cell far to the right of or below its table. Find it with "
                "Ctrl+End and delete its row or column, or save the table as CSV."
            ) from None
        raise InputError(
            f"{name} cannot be opened ({error}). It may be cut off or locked: save it again."
        ) from None
    return to_layer(rows, name, None)


def _sheet(book: "CalamineWorkbook", name: str, reading: Reading) -> "CalamineSheet":
    """Return the sheet that is meant. The others are loaded only if their content must tell."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    titles = [sheet.name for sheet in sheets]
    likely = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    load = cache(book.get_sheet_by_name)
    if reading.layer is None and not any(plain(title) in reading.usual_layers for title in titles):
        filled = [title for title in likely if load(title).height]
        tables = [title for title in filled if holds_data(load(title).to_python(nrows=HEAD_ROWS))]
        likely = tables or filled or likely[:1]
    return load(pick(name, titles, likely, reading))


def _rows(sheet: "CalamineSheet", name: str) -> Iterator[Row]:
    if not sheet.start:
        return
    # A cell that is merged down a column holds for each of its rows.
    merged: dict[int, list[int]] = {}
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right and 0 <= left - sheet.start[1] < sheet.width:
            for row in range(top + 1, min(bottom, sheet.start[0] + sheet.height) + 1):
                merged.setdefault(row, []).append(left - sheet.start[1])
    if merged:
        logger.warning("%s: cells merged over several rows count for each of them.", name)
    above: list[object] = [""] * sheet.width
    for row, found in enumerate(sheet.iter_rows()):
        cells: list[object] = [text(cell) if isinstance(cell, str) else cell for cell in found]
        for column in merged.get(row, ()) if cells.count("") < len(cells) else ():
            cells[column] = above[column]
        yield row + 1, cells
        above = cells
