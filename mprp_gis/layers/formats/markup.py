"""XML as GDAL needs it: in UTF-8, and whole, since it reads a broken file up to the break."""

import re
from pathlib import Path
from xml.parsers import expat

from mprp_gis.layers.formats.encodings import checked, decode
from mprp_gis.support.errors import InputError

_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']((?!utf)[\w.-]+)""", re.IGNORECASE)


def is_markup(head: bytes) -> bool:
    """Tell whether a file that starts so is XML."""
    return head.replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def rewrite_as_utf8(copy: Path, name: str, encoding: str | None) -> None:
    """Rewrite our copy of a file, or refuse it if it is not well formed."""
    data = copy.read_bytes()
    declared = _DECLARED.match(data)
    content = decode(data, name, encoding or (_known(declared[1].decode()) if declared else None))
    declaration = _DECLARATION.match(content)
    body = content[declaration.end() if declaration else 0 :]
    data = b'<?xml version="1.0" encoding="UTF-8"?>' + body.rstrip("\x00\x1a").encode()
    try:
        expat.ParserCreate().Parse(data, True)
    except expat.ExpatError as error:
        raise InputError(
            f"{name}, line {error.lineno}: the XML is cut off or broken "
            f"({expat.ErrorString(error.code)}). Fetch or save the file again."
        ) from None
    copy.write_bytes(data)


def _known(encoding: str) -> str | None:
    try:
        return checked(encoding)
    except InputError:
        return None
