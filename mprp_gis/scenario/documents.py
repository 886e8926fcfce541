"""Read what a scenario file or a plan.json states, however an editor has saved it."""

import json
import re
import tomllib
from collections.abc import Callable
from pathlib import Path

from mprp_gis.support.errors import InputError
from mprp_gis.support.files import decoded

Document = dict[str, object]

DEEPEST = 20
_TOO_DEEP = f"It nests lists or tables more than {DEEPEST} deep. No option needs more than 2."
# The parser's time grows with the square of a dotted key's length.
_LONG_KEY = re.compile(rf"""^[ \t[]*(?:[\w"'-]+[ \t]*\.[ \t]*){{{DEEPEST}}}""", re.MULTILINE)
_TYPOGRAPHY = str.maketrans("“”„«»‘’\xa0−", '"""""\'\' -')
_QUOTED = re.compile(r"""'[^'\n]*'|#.*|"((?:[^"\\\n]|\\.)*)"|"([^"\n]*)\"""")
_TRUE_ESCAPES = re.compile(r'(?:[^\\]|\\[\\"]|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8})*')
_CAPITAL_SWITCH = re.compile(r"(?im)^(\s*[\w-]+\s*=\s*)(true|false|yes|no)(?=\s*(#|$))")


def read_toml(path: Path) -> Document:
    """Return a scenario file's keys and values."""
    text = re.sub(r"\r\n?", "\n", text_of(path)).rstrip("\x1a\0")
    if _LONG_KEY.search(text):
        raise InputError(_TOO_DEEP)
    try:
        return _parsed(tomllib.loads, _with_plain_backslashes(text))
    except tomllib.TOMLDecodeError:
        text = _CAPITAL_SWITCH.sub(r'\1"\2"', text.translate(_TYPOGRAPHY))
    try:
        return _parsed(tomllib.loads, _with_plain_backslashes(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{error}. Write one line per option, with text in quotes, as in shift = "06:00-14:00",'
            " a point in decimals, and several values in [brackets]."
        ) from None


def read_json(path: Path) -> Document:
    """Return a JSON object; an empty one for any other JSON."""
    try:
        return _parsed(json.loads, text_of(path))
    except json.JSONDecodeError as error:
        raise InputError(
            f"It holds no settings that can be read: line {error.lineno} is not JSON. "
            "Give a plan.json as it was written."
        ) from None


def start_of(path: Path) -> str:
    """Return the first few characters of a file, without blanks."""
    return "".join(decoded(_bytes(path, 200), "ignore").split())


def text_of(path: Path) -> str:
    """Return a file's text. Notepad and its kind may have saved it in a code page."""
    data = _bytes(path)
    try:
        if "\0" not in (text := decoded(data, "strict")).rstrip("\0"):
            return text.lstrip("\ufeff")
    except UnicodeDecodeError:
        pass
    from mprp_gis.layers.formats.encodings import decode

    return decode(data, path.name, None)


def _bytes(path: Path, size: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise InputError(f"{error.strerror}. Check the file's name and folder.") from None


def _with_plain_backslashes(text: str) -> str:
    r"""Keep "data\bins.csv" from holding a backspace: no option has use for control characters."""

    def mended(match: re.Match[str]) -> str:
        content = match[1] or match[2] or ""
        if _TRUE_ESCAPES.fullmatch(content):
            return match[0]
        return '"{}"'.format(content.replace("\\", "\\\\"))

    return _QUOTED.sub(mended, text)


def _parsed(parse: Callable[[str], object], text: str) -> Document:
    try:
        document = parse(text)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except (json.JSONDecodeError, tomllib.TOMLDecodeError):
        raise
    except ValueError:  # Python refuses to convert thousands of digits.
        raise InputError("It holds a number that is far too long. Correct it.") from None
    level = [document]
    for _ in range(DEEPEST + 1):
        level = [inner for value in level for inner in _parts(value)]
    if level:
        raise InputError(_TOO_DEEP)
    return document if isinstance(document, dict) else {}


def _parts(value: object) -> list[object]:
    return (
        [*value.values()] if isinstance(value, dict) else value if isinstance(value, list) else []
    )
