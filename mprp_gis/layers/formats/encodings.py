"""Bytes as text, in whichever encoding they were saved."""

import codecs
import logging
import re
from itertools import islice

from mprp_gis.layers.formats.code_pages import likeliest
from mprp_gis.layers.names import shortened
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_WORDS = 5000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes, name: str, encoding: str | None) -> str:
    """Return the text of a file, without its byte-order mark."""
    is_given, encoding = bool(encoding), checked(encoding) if encoding else detect(data, name)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding == "utf-8" and not is_given and "end of data" not in str(error):
            logger.warning("%s, line %d: what is not UTF-8 is read as cp1252.", name, line)
            return _STRAY_BYTE.sub(_as_western, data.decode("utf-8-sig", "surrogateescape"))
        raise InputError(
            f"{name}, line {line}: the text is not {encoding}, or is cut off. Save the file as "
            "UTF-8, or give its code page, such as --encoding cp1252."
        ) from None


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def checked(encoding: str) -> str:
    """Return the standard name of the encoding that a user gave."""
    try:
        "a".encode(encoding)
    except (LookupError, UnicodeError):
        raise InputError(
            f'--encoding "{encoding}" is unknown. Give a name such as utf-8, cp1252 or shift_jis.'
        ) from None
    return codecs.lookup(encoding).name


def detect(data: bytes, name: str) -> str:
    """Return the encoding that `data` shows, or else the likeliest code page, with a warning."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii() or data.startswith(codecs.BOM_UTF8) or _is_utf8(data):
        return "utf-8"
    words = dict.fromkeys(word for word in re.split(rb"[\x00-\x2f;]+", data) if not word.isascii())
    sample = b" ".join(islice(words, _SAMPLE_WORDS))
    encoding = likeliest(sample)
    logger.warning(
        '%s is not UTF-8 and is read as %s, as in "%s". If that looks wrong, give --encoding.',
        *(name, encoding, shortened(sample.decode(encoding, "replace"), 40)),
    )
    return encoding


def _is_utf8(data: bytes) -> bool:
    """Tell UTF-8, also with a few broken characters, from a code page, in which most are broken."""
    beyond_ascii = len(data.translate(None, bytes(range(128))))
    broken = len(data) - len(data.decode("utf-8", "ignore").encode())
    return broken <= beyond_ascii / 10
