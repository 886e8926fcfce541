"""What people call a truck, a depot, a tip and a site."""

import re

import pandas as pd

from mprp_gis.exports.values import texts

# What layers tend to call the fields by which a driver would know a site, the best first.
_NAME_FIELDS = (r"(site_?)?(name|naam|nom|nome|nombre|nimi|namn|navn|nazwa|label|title)",)
_ADDRESS_FIELDS = (
    r".*(address|adress|adres|direcci|indirizzo|osoite).*",
    r"(addr.?)?(street|stra(ss|ß)e|straat|rue|calle|katu)(_?name)?",
)
_MANY_SITES = 30


def vehicle_title(name: str) -> str:
    """Make a heading of a vehicle's name: a bare number is none."""
    return f"Truck {name}" if name.isdecimal() else name


def place_title(kind: str, name: str) -> str:
    """Say what a depot, a tip or a break is called. A name alone may not tell which it is."""
    if kind == "break" or not name:
        return kind.capitalize()
    if name.lower().split()[:1] == [kind]:
        return name[0].upper() + name[1:]
    return name if kind in name.lower().split() else f"{kind.capitalize()}: {name}"


def site_labels(table: pd.DataFrame, fields: list[str]) -> list[str]:
    """Return each site's --label, or else its name and address as far as its fields give them."""
    if "label" in table and "label" not in fields:
        return texts(table["label"])
    found = [_first_match(fields, patterns) for patterns in (_NAME_FIELDS, _ADDRESS_FIELDS)]
    columns = [texts(table[field]) for field in found if field is not None]
    columns = [column for column in columns if _tells_apart(column)]
    rows = zip(*columns, strict=True) if columns else [()] * len(table)
    return [", ".join(part.strip() for part in parts if part.strip()) for parts in rows]


def _tells_apart(values: list[str]) -> bool:
    """Some layers give every site the same name, or a mere yes or no."""
    given = [value for value in values if value]
    return len(set(given)) > 2 or len(given) < _MANY_SITES


def _first_match(fields: list[str], patterns: tuple[str, ...]) -> str | None:
    # A field with one of our own names, such as `street`, has been given a number.
    numbered = [re.compile(rf"{pattern}(_2)?", re.IGNORECASE) for pattern in patterns]
    return next((field for known in numbered for field in fields if known.fullmatch(field)), None)
