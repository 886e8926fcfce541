"""Fill the HTML and XML templates. Whatever goes in is escaped, and is never a template itself."""

import re
from functools import cache

import jinja2

from mprp_gis.exports.values import text
from mprp_gis.rounds.figures import clock, money

# XML has no way to write these, not even as references.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def amount(number: float, unit: str = "") -> str:
    """Write a number for people: the larger it is, the fewer its decimals."""
    decimals = 0 if abs(number) >= 1000 else 1 if abs(number) >= 10 else 2
    figure = f"{number:,.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{number:,.0f}"
    return f"{figure}\xa0{unit}" if unit else figure


def time_of_day(minutes: float) -> str:
    """Write a time where the day goes without saying."""
    return clock(minutes).partition(" ")[0]


def render(template: str, package: str = "mprp_gis.exports", /, **values: object) -> str:
    """Fill the template of this name in a package's templates/."""
    return _FORBIDDEN.sub("\ufffd", _environment(package).get_template(template).render(values))


@cache
def _environment(package: str) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        text=text, amount=amount, money=money, clock=clock, time_of_day=time_of_day
    )
    return environment
