"""Excel and OpenDocument workbooks."""

from pathlib import Path

from mprp_gis.layers import limits
from mprp_gis.layers.cells import text
from mprp_gis.layers.formats.header import HEAD_ROWS, filled_rows, holds_data, to_layer
from mprp_gis.layers.formats.reading import Reading, pick
from mprp_gis.layers.layer import Layer
from mprp_gis.support.errors import InputError


def read_workbook(path: Path, name: str, reading: Reading) -> Layer:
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
    likely = [title for title in shown if holds_data(sheets[title].to_python(nrows=HEAD_ROWS))]
    likely = likely or [title for title in shown if sheets[title].height] or shown[:1]
    sheet = sheets[pick(name, list(sheets), likely, reading)]
    limits.check_shape(name, sheet.height - 1, sheet.width)
    grid = sheet.to_python(skip_empty_area=False)
    rows = (
        (line, [text(cell) if isinstance(cell, str) else cell for cell in cells])
        for line, cells in enumerate(grid, start=1)
    )
    return to_layer(filled_rows(rows, name), name, None)
