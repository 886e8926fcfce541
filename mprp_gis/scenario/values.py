"""Check one option's value, be it a flag's text, a TOML value or a Python object.

A reader returns the value in its plain form, or raises InputError with what is wrong with it. Its
caller adds where the value came from. Files come back as paths, so that they can be told apart.
"""

import datetime
import math
import os
import re
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias, TypeVar

from mprp_gis.scenario.numbers import LARGEST, amount, as_number, positive
from mprp_gis.scenario.refusal import refusal
from mprp_gis.support import clock, dates, lonlat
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
_YES, _NO = ("true", "yes", "y", "on", "1"), ("false", "no", "n", "off", "0")
_OTHER_NAMES = {"geopackage": "gpkg", "shapefile": "shp", "sheet": "sheets"}


class HasStops(Protocol):
    """A Plan, which this layer cannot import."""

    @property
    def stops(self) -> "DataFrame":
        """A row for each stop."""


def switch(value: object) -> bool:
    """Read yes or no."""
    word = str(value).strip().lower()
    if word not in _YES + _NO:
        raise refusal(value, "true or false")
    return word in _YES


def text(value: object) -> str:
    """Read a name."""
    if not isinstance(value, str) or not value.strip():
        raise refusal(value, "a name, as text")
    return value


def one_of(*choices: Word) -> Callable[[object], Word]:
    """Return a reader of one of a few words."""

    def read(value: object) -> Word:
        word = re.sub(r"[\s_]+", "-", value.strip(". ").lower()) if isinstance(value, str) else ""
        for choice in choices:
            if choice == _OTHER_NAMES.get(word, word):
                return choice
        raise refusal(value, f"one of {', '.join(choices)}")

    return read


def several(
    read: Callable[[object], Value], separator: str = ""
) -> Callable[[object], tuple[Value, ...]]:
    """Return a reader of a list of values, or of one alone. A table stands for KEY=VALUE pairs."""

    def read_all(value: object) -> tuple[Value, ...]:
        if isinstance(value, Mapping):
            value = [f"{key}={item}" for key, its in value.items() for item in _listed(its)]
        # Two numbers are one place, where two of anything else are two values.
        is_list = isinstance(value, list | tuple) and all(as_number(v) is None for v in value)
        items = _listed(value) if is_list else [value]
        return tuple(read(part) for item in items for part in _parted(item, separator))

    return read_all


def _listed(value: object) -> list[object]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _parted(value: object, separator: str) -> Collection[object]:
    return re.split(separator, value.strip()) if separator and isinstance(value, str) else [value]


def names(value: object) -> tuple[str, ...]:
    """Read one name or a list of them. A truck's name may be a number."""
    return tuple(text(str(item) if type(item) is int else item) for item in _listed(value))


def field_or_amount(value: object) -> str | float:
    """Read a field's name, a product of fields, or an amount of 0 or more."""
    if as_number(value) is not None:
        amount(value)
    return field_or_number(value)


def field_or_number(value: object) -> str | float:
    """Read a field's name or a number. Text stays text, because a field may be called 2024."""
    number = as_number(value)
    if isinstance(value, str) and number is None:
        return text(value)
    if number is None or not abs(number) <= LARGEST:
        raise refusal(value, "the name of a field, or one number for all sites")
    return value if isinstance(value, str) else number


def field_or_time(value: object) -> str:
    """Read a field's name or a time of day."""
    if isinstance(value, datetime.time):
        return value.isoformat("seconds")
    if not isinstance(value, str):
        raise refusal(value, 'the name of a field, or a time as text, such as "07:30"')
    return text(value)


def field_or_days(value: object) -> str:
    """Read a field's name, or days: as text, as a list, or one alone."""
    return text(";".join(names(value)))


def field_or_all(value: object) -> str | None:
    """Read a field's name or "all". True means all, and false none."""
    if value is None or isinstance(value, bool):
        return "all" if value else None
    return text(value)


def condition(value: object) -> str:
    """Read FIELD=VALUE or another comparison. What it means is for the layer to say."""
    if not isinstance(value, str) or not re.search(r".[=<>~≤≥≠]", value):
        raise refusal(value, 'a condition in quotes, such as "OWNER=city" or "fill>=70"')
    # The Windows prompt passes single quotes on as part of the word.
    return value[1:-1] if re.fullmatch(r"'[^']+'", value) else value


def measure(value: object) -> str:
    """Read FIELD=CAPACITY."""
    field, _, capacity = str(value).rpartition("=")
    if not isinstance(value, str) or not field.strip():
        raise refusal(value, "a field and what a truck holds of it, such as weight=9000")
    return f"{field.strip()}={positive(capacity):.15g}"


def date(value: object) -> str:
    """Read a day. One that may have its month first or second is refused."""
    written = dates.in_figures(str(value).strip())
    match re.fullmatch(r"(\d{1,4})[-./] ?(\d{1,2})[-./] ?(\d{1,4})", written):
        case re.Match() as parts if len(parts[1]) == 4:
            written = f"{parts[1]}-{parts[2]:0>2}-{parts[3]:0>2}"
        case re.Match() as parts:
            month, day = sorted([int(parts[1]), int(parts[2])])
            written = f"{parts[3]}-{month:02}-{day:02}" if day > 12 or day == month else ""
    try:
        return datetime.datetime.fromisoformat(written).date().isoformat()
    except ValueError:
        raise refusal(value, "a day as YYYY-MM-DD") from None


def span(value: object) -> str:
    """Read HH:MM-HH:MM, or the two times as a pair."""
    if isinstance(value, list | tuple) and len(value) == 2:
        value = "-".join(map(str, value))
    if not isinstance(value, str):
        raise refusal(value, 'two times, such as "06:00-14:00"')
    clock.parse_span(value)
    return value


def rest(value: object) -> str:
    """Read a break as MINUTES@HH:MM-HH:MM. Whether it suits a shift is for the fleet to say."""
    if not isinstance(value, str) or "@" not in value:
        raise refusal(value, 'its minutes and when it may start, such as "30@11:00-13:00"')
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
        raise refusal(value, "the name of a file or folder")
    return Path(os.path.expanduser(value))  # noqa: PTH111 (Path's own raises on "~lock.csv")


def table(value: object) -> Table:
    """Read a file's name, or take a table as it is."""
    if hasattr(value, "columns"):
        return value
    if hasattr(value, "total_bounds") and hasattr(value, "to_frame"):  # A GeoSeries.
        return value.to_frame("geometry")
    if not isinstance(value, str | os.PathLike):
        raise refusal(value, "the name of a file, or a GeoDataFrame")
    return path(value)


def rounds(value: object) -> Table:
    """Read a table of rounds, or take the stops of a Plan."""
    return table(value if hasattr(value, "columns") else getattr(value, "stops", value))


def network(value: object) -> "Literal['osm'] | Table | MultiDiGraph":
    """Read "osm" or a file's name, or take a graph or a table of lines as it is."""
    if isinstance(value, str) and value.strip().lower() == "osm":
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
    raise refusal(value, "LON,LAT with decimal points, such as 24.94,60.17, or a layer file")
