"""Check one option's value, be it a flag's text, a TOML value or a Python object.

A reader returns the value in its plain form, or raises InputError with what is wrong with it. Its
caller adds where the value came from. Files come back as paths, so that they can be told apart.
"""

import datetime
import math
import os
from collections.abc import Callable, Collection
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias, TypeVar

from mprp_gis.support import clock, lonlat
from mprp_gis.support.errors import InputError

if TYPE_CHECKING:
    from networkx import MultiDiGraph
    from pandas import DataFrame

Value = TypeVar("Value")
Word = TypeVar("Word", bound=str)

# What a caller may pass for a table, and what the readers make of it.
Source: TypeAlias = "str | os.PathLike[str] | DataFrame"
Table: TypeAlias = "Path | DataFrame"

IN_MEMORY = "<in memory>"
# Far above any real amount, yet low enough for products of amounts to stay finite.
_LARGEST = 1e15


class HasStops(Protocol):
    """A Plan, which this layer cannot import."""

    @property
    def stops(self) -> "DataFrame":
        """A row for each stop."""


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


def amount(value: object) -> float:
    """Read a finite number, 0 or more."""
    number = as_number(value)
    if number is None or not 0 <= number <= _LARGEST:
        raise _refusal(value, f"a number, 0 or more, {_example(value)}")
    return number


def positive(value: object) -> float:
    """Read a finite number above 0."""
    number = as_number(value)
    if number is None or not 0 < number <= _LARGEST:
        raise _refusal(value, f"a number above 0, {_example(value)}")
    return number


def whole(least: int, most: int) -> Callable[[object], int]:
    """Return a reader of whole numbers in a range."""

    def read(value: object) -> int:
        number = as_number(value)
        if number is None or not least <= number <= most or not number.is_integer():
            raise _refusal(value, f"a whole number from {least} to {most:,}")
        return int(number)

    return read


def switch(value: object) -> bool:
    """Read yes or no."""
    word = str(value).strip().lower()
    if word not in ("true", "yes", "1", "false", "no", "0"):
        raise _refusal(value, "true or false")
    return word in ("true", "yes", "1")


def text(value: object) -> str:
    """Read a name."""
    if not isinstance(value, str) or not value.strip():
        raise _refusal(value, "a name, as text")
    return value


def one_of(*choices: Word) -> Callable[[object], Word]:
    """Return a reader of one of a few words."""

    def read(value: object) -> Word:
        for choice in choices:
            if isinstance(value, str) and value.lower() == choice:
                return choice
        raise _refusal(value, f"one of {', '.join(choices)}")

    return read


def several(read: Callable[[object], Value]) -> Callable[[object], tuple[Value, ...]]:
    """Return a reader of a list of values, or of one alone."""

    def read_all(value: object) -> tuple[Value, ...]:
        # Two numbers are one place, where two of anything else are two values.
        if isinstance(value, list | tuple) and all(as_number(item) is None for item in value):
            return tuple(map(read, value))
        return (read(value),)

    return read_all


def field_or_amount(value: object) -> str | float:
    """Read a field's name or an amount. Text stays text, because a field may be called 2024."""
    if isinstance(value, str) and as_number(value) is None:
        return text(value)
    if as_number(value) is None:
        raise _refusal(value, "the name of a field, or one number for all sites")
    number = amount(value)
    return value if isinstance(value, str) else number


def field_or_time(value: object) -> str:
    """Read a field's name or a time of day."""
    if isinstance(value, datetime.time):
        return value.isoformat("seconds")
    if not isinstance(value, str):
        raise _refusal(value, 'the name of a field, or a time as text, such as "07:30"')
    return text(value)


def field_or_all(value: object) -> str | None:
    """Read a field's name or "all". True means all, and false none."""
    if value is None or isinstance(value, bool):
        return "all" if value else None
    return text(value)


def condition(value: object) -> str:
    """Read FIELD=VALUE."""
    if not isinstance(value, str) or "=" not in value[1:]:
        raise _refusal(value, "FIELD=VALUE, such as OWNER=city")
    return value


def date(value: object) -> str:
    """Read a day."""
    try:
        return datetime.datetime.fromisoformat(str(value)).date().isoformat()
    except ValueError:
        raise _refusal(value, "a day as YYYY-MM-DD") from None


def span(value: object) -> str:
    """Read HH:MM-HH:MM, or the two times as a pair."""
    if isinstance(value, list | tuple) and len(value) == 2:
        value = "-".join(map(str, value))
    if not isinstance(value, str):
        raise _refusal(value, 'two times, such as "06:00-14:00"')
    clock.parse_span(value)
    return value


def rest(value: object) -> str:
    """Read a break as MINUTES@HH:MM-HH:MM. Whether it suits a shift is for the fleet to say."""
    if not isinstance(value, str) or "@" not in value:
        raise _refusal(value, 'its minutes and when it may start, such as "30@11:00-13:00"')
    return value


def crs(value: object) -> str:
    """Read a coordinate system: its text, its EPSG code or a pyproj object."""
    if isinstance(value, int) and not isinstance(value, bool):
        return f"EPSG:{value}"
    return text(value.to_string() if hasattr(value, "to_string") else value)


def path(value: object) -> Path:
    """Read the name of a file or folder."""
    if value == IN_MEMORY:
        raise InputError("It was an object in Python. Save it as a file, and name that.")
    if not isinstance(value, str | os.PathLike) or not str(value).strip() or "\0" in str(value):
        raise _refusal(value, "the name of a file or folder")
    return Path(os.path.expanduser(value))  # noqa: PTH111 (Path's own raises on "~lock.csv")


def table(value: object) -> Table:
    """Read a file's name, or take a table as it is."""
    if hasattr(value, "columns"):
        return value
    if hasattr(value, "total_bounds") and hasattr(value, "to_frame"):  # A GeoSeries.
        return value.to_frame("geometry")
    if not isinstance(value, str | os.PathLike):
        raise _refusal(value, "the name of a file, or a GeoDataFrame")
    return path(value)


def rounds(value: object) -> Table:
    """Read a table of rounds, or take the stops of a Plan."""
    return table(value if hasattr(value, "columns") else getattr(value, "stops", value))


def network(value: object) -> "Literal['osm'] | Table | MultiDiGraph":
    """Read "osm" or a file's name, or take a graph or a table of lines as it is."""
    if isinstance(value, str) and value.lower() == "osm":
        return "osm"
    return value if hasattr(value, "edges") else table(value)


def place(value: object) -> "tuple[float, float] | Table":
    """Read LON,LAT, a pair, a point or a layer."""
    if any(hasattr(value, mark) for mark in ("columns", "total_bounds", "__fspath__")):
        return table(value)
    parts = value
    if isinstance(value, str):
        parts = lonlat.numbers_in(value)
        if parts is None:
            return path(value)
    elif getattr(value, "geom_type", None) == "Point" and hasattr(value, "coords"):
        parts = [figure for position in value.coords for figure in position[:2]]
    match [as_number(part) for part in parts] if isinstance(parts, Collection) else []:
        case [float(lon), float(lat)] if math.isfinite(lon) and math.isfinite(lat):
            return lon, lat
    raise _refusal(value, "LON,LAT with decimal points, such as 24.94,60.17, or a layer file")


def _example(value: object) -> str:
    has_comma = isinstance(value, str) and "," in value
    return "without commas, such as 1500 or 1.5" if has_comma else "such as 2.5"


def _refusal(value: object, wanted: str) -> InputError:
    plain = isinstance(value, str | Real | list | tuple | datetime.date | datetime.time)
    shown = f'"{str(value)[:60]}"' if plain else f"A {type(value).__name__}"
    return InputError(f"{shown} cannot be used. Give {wanted}.")
