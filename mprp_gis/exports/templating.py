"""Fill the HTML and XML templates. Whatever goes in is escaped, and is never a template itself."""

import re
from typing import Any

import jinja2

from mprp_gis.exports.values import text

# XML has no way to write these, not even as references.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def amount(number: float) -> str:
    """Write a number for people: the larger it is, the fewer its decimals."""
    decimals = 0 if abs(number) >= 1000 else 1 if abs(number) >= 10 else 2
    return f"{number:,.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{number:,.0f}"


def hours_and_minutes(time: str) -> str:
    """Drop the seconds of HH:MM:SS."""
    return time.rpartition(":")[0]


_ENVIRONMENT = jinja2.Environment(
    loader=jinja2.PackageLoader("mprp_gis.exports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_ENVIRONMENT.filters.update(text=text, amount=amount, hhmm=hours_and_minutes)


def render(template: str, **values: Any) -> str:
    """Fill the template of this name in templates/."""
    return _FORBIDDEN.sub("\ufffd", _ENVIRONMENT.get_template(template).render(values))
