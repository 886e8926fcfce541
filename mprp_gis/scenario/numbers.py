"""Read the options that are numbers, in the spellings of any country."""

import math
import re
from collections.abc import Callable
from numbers import Real

from mprp_gis.scenario.refusal import refusal

# Far above any real amount, yet low enough for products of amounts to stay finite.
LARGEST = 1e15
# A mark for thousands and one for decimals, where the text can be read in no other way. A lone
# comma before three digits may be either.
_SPELLINGS = (
    (r"-?\d{1,3}([ '’]\d{3})+([.,]\d+)?", " '’"),
    (r"-?\d{1,3}(,\d{3})+(,\d{3}|\.\d+)", ","),
    (r"-?\d{1,3}(\.\d{3})+(\.\d{3}|,\d+)", "."),
    (r"-?(0,\d+|\d+,(\d{1,2}|\d{4,}))", ""),
)


def as_number(value: object) -> float | None:
    """Return the number that a value is or spells, if any. True and false are no numbers."""
    if isinstance(value, bool) or not isinstance(value, str | Real):
        return None
    try:
        return float(value)
    except ValueError:
        return None
    except OverflowError:
        return math.inf


def _typed_number(value: object) -> float | None:
    """Return the number that a value spells in any country's way."""
    if not isinstance(value, str):
        return as_number(value)
    typed = " ".join(value.split()).replace("−", "-")
    for pattern, thousands in _SPELLINGS:
        if re.fullmatch(pattern, typed):
            return float("".join(c for c in typed if c not in thousands).replace(",", "."))
    return as_number(typed)


def amount(value: object) -> float:
    """Read a finite number, 0 or more."""
    number = _typed_number(value)
    if number is None or not 0 <= number <= LARGEST:
        raise refusal(value, f"a number, 0 or more, {_example(value)}")
    return number


def positive(value: object) -> float:
    """Read a finite number above 0."""
    number = _typed_number(value)
    if number is None or not 0 < number <= LARGEST:
        raise refusal(value, f"a number above 0, {_example(value)}")
    return number


def hours(value: object) -> float:
    """Read a length of time in hours, as 7.5 or 7:30."""
    parts = re.fullmatch(r"\s*(\d{1,3})[:h]([0-5]\d)(?::00)?\s*", str(value))
    return positive(int(parts[1]) + int(parts[2]) / 60 if parts else value)


def whole(least: int, most: int) -> Callable[[object], int]:
    """Return a reader of whole numbers in a range."""

    def read(value: object) -> int:
        number = _typed_number(value)
        if number is None or not least <= number <= most or not number.is_integer():
            raise refusal(value, f"a whole number from {least} to {most:,}")
        return int(number)

    return read


def _example(value: object) -> str:
    has_comma = isinstance(value, str) and "," in value
    return "without commas, such as 1500 or 1.5" if has_comma else "such as 2.5"
