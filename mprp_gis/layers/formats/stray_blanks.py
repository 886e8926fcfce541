"""Dropping blank cells far out in an xlsx sheet, up to which calamine would fill the memory."""

import io
import re
import zipfile

# From the 703rd column, or the 10,000th row.
_FAR_CELL = rb'<c r="(?:[A-Z]{3}\d+|[A-Z]+\d{5,})"'
_BLANK_TEXT = rb"<t\b[^>]*(?:/>|>(?:\s|\xc2\xa0)*</t>)"


def without_stray_blanks(workbook: bytes) -> io.BytesIO:
    """Return a workbook without those of its far cells that hold only spaces."""
    if not workbook.startswith(b"PK"):
        return io.BytesIO(workbook)
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        names = archive.namelist()
        stray = _stray(
            archive.read("xl/sharedStrings.xml") if "xl/sharedStrings.xml" in names else b""
        )
        sheets = [name for name in names if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name)]
        if not any(stray.search(archive.read(name)) for name in sheets):
            return io.BytesIO(workbook)
        cleaned = io.BytesIO()
        with zipfile.ZipFile(cleaned, "w") as copy:
            for name in names:
                part = archive.read(name)
                copy.writestr(name, stray.sub(b"", part) if name in sheets else part)
    return io.BytesIO(cleaned.getvalue())


def _stray(shared_strings: bytes) -> re.Pattern[bytes]:
    strings = re.findall(rb"<si\b(?:/>|>(.*?)</si>)", shared_strings, re.DOTALL)
    blanks = [b"%d" % n for n, string in enumerate(strings) if re.fullmatch(_BLANK_TEXT, string)]
    shared = rb'|[^>]* t="s"[^>]*><v>(?:%b)</v>' % b"|".join(blanks) if blanks else b""
    return re.compile(rb"%b(?:[^>]*><is>%b</is>%b)</c>" % (_FAR_CELL, _BLANK_TEXT, shared))
