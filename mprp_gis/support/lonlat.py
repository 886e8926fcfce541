"""Read a position as people type it, or as they copy it from a GIS or a web map."""

import math
import re
import unicodedata
from typing import NamedTuple

_WRAPPING = re.compile(r"(?i)^\s*(point)?\s*[(\[]|[)\]]\s*$")
_FIGURES = re.compile(r"([\d\s.,;:+°−-]|(?<=\d)[eE])*")
# In this order, so that a comma may be the decimal mark where something else parts the two.
_SEPARATORS = (";", r",?\s+", ",")

# Keyboards and word processors offer many look-alikes of the signs for degrees and minutes.
_SIGNS = str.maketrans("º˚ᵒ′’‘´`ʹ″”“¨ʺ−–,", "°°°" + "'" * 6 + '"' * 5 + "--.")
_NUMBER = r"\d{1,9}(?:\.\d*)?"
_ANGLE = re.compile(
    rf"""(?P<before>[NSEW])? \s? (?P<sign>[+-])? \s? (?P<degrees>{_NUMBER})
        (?: (?: \s?(?:°|deg|d|:|-)\s? | \s ) (?P<minutes>{_NUMBER})
            (?: \s?m\s? (?P<lettered>{_NUMBER}) \s?s
              | (?: \s?(?:'|:|-)\s? | \s ) (?P<seconds>{_NUMBER}) \s?"?
              | \s?['m] )?
          | \s?(?:°|deg|d) )?
        \s? (?P<after>[NSEW])?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_LONGEST_PAIR = 80


class Angle(NamedTuple):
    """Degrees, negative to the south and west, and the axis that their letter names, if any."""

    degrees: float
    axis: str = ""


def parse_angle(written: str) -> Angle | None:
    """Return the angle of `52°21'22"N`, `N 52 21.37`, `4d54m00sE` or `4:54:00 W`, if it is one."""
    signs = unicodedata.normalize("NFKC", written.translate(_SIGNS)).replace("''", '"')
    match = _ANGLE.fullmatch(" ".join(signs.split()))
    if not match or (match["before"] and match["after"]):
        return None
    parts = [part for part in match.group("degrees", "minutes", "lettered", "seconds") if part]
    numbers = [float(part) for part in parts]
    letter = (match["before"] or match["after"] or "").upper()
    if (
        any(number % 1 for number in numbers[:-1])
        or any(number > 60 for number in numbers[1:])  # Rounding makes 60 seconds of 59.996.
        or (match["sign"] == "-" and letter in ("N", "E"))
    ):
        return None
    size = sum(number / 60**place for place, number in enumerate(numbers))
    is_negative = match["sign"] == "-" or letter in ("S", "W")
    return Angle(-size if is_negative else size, letter and ("lat" if letter in "NS" else "lon"))


def lettered_pair(text: str) -> tuple[float, float] | None:
    """Return the longitude and latitude of `52°21'22"N 4°54'E`, whichever comes first."""
    if len(text) > _LONGEST_PAIR:
        return None
    for gap in re.finditer(r"\s*[,;/\s]\s*|(?<=[NSEW])(?=\d)", text):
        halves = parse_angle(text[: gap.start()]), parse_angle(text[gap.end() :])
        found = {half.axis: half.degrees for half in halves if half}
        if found.keys() == {"lon", "lat"}:
            return found["lon"], found["lat"]
    return None


def numbers_in(text: str) -> list[float] | None:
    """Return the numbers of `4.9,52.3`, `4,9;52,3`, `POINT (4.9 52.3)` or `52.3°N 4.9°E`.

    Figures that make no pair give an empty list, and other text, such as a file's name, None.
    """
    bare = _WRAPPING.sub("", text).strip()
    if pair := lettered_pair(bare):
        return list(pair)
    if not _FIGURES.fullmatch(bare):
        return None
    splits = (re.split(mark, bare) for mark in _SEPARATORS)
    parts = next((parts for parts in splits if len(parts) == 2), [])
    try:
        numbers = [float(part.replace(",", ".").replace("−", "-").strip("° ")) for part in parts]
    except ValueError:
        return []
    return numbers if all(map(math.isfinite, numbers)) else []
