"""Windows from opening hours in OpenStreetMap's syntax, such as `Mo-Fr 08:00-18:00`."""

import datetime as dt
import logging
import re

import pandas as pd
import shapely

from mprp_gis.layers.layer import Layer, rows_named
from mprp_gis.layers.names import shortened
from mprp_gis.layers.values.windows import CLOSED, Horizon
from mprp_gis.support.clock import DAY, format_time, parse_time
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

NOT_UNDERSTOOD = "its opening hours are not understood"
ORDINARY_WEDNESDAY = dt.date(2025, 2, 5)

# What cities write where OpenStreetMap's syntax has something else.
_RESPELLINGS = {
    r"\s*[-–—−]\s*| bis | to ": "-",
    r"\s*\b(Uhr|uur|hrs?)\b\.?|(?<=\d)\s?h\b": "",
    r"\b(Mo|Tu|We|Th|Fr|Sa|Su)(n|es?|dnes|d|urs?|u|i|tur|t)?(day)?\b[.:]?": r"\1",
    r"\bDi\b": "Tu",
    r"\bMi\b": "We",
    r"\bDo\b": "Th",
    r"\bSo\b": "Su",
    r"\b(Mo|Tu|We|Th|Fr|Sa|Su)(?=\d)": r"\1 ",
    r"(?<=\d:\d\d)\s+(?=(Mo|Tu|We|Th|Fr|Sa|Su)\b)": "; ",
}
_TIME = r"\d\d?(?:[:.h]\d\d)?(?:\s?[ap]\.?m\b\.?)?"
_TIME_RANGE = re.compile(rf"(?<![\d:])({_TIME})\s*-\s*({_TIME})(?![\d:])", re.IGNORECASE)
_TRAILING_REMARK = re.compile(r"(?<=\d:\d\d)\s+[^\d;,]+$")


def parse_date(date: str | None) -> dt.date | None:
    """Return the day of `--date`, which the options have put as YYYY-MM-DD."""
    if date is None:
        return None
    day = dt.date.fromisoformat(date)
    if not 1901 <= day.year <= 9000:
        raise InputError(f'--date "{date}" has no opening hours. Give a year from 1901 to 9000.')
    return day


def read_hours(
    layer: Layer, column: str, day: dt.date, horizon: Horizon, near: shapely.Point
) -> pd.DataFrame:
    """Return `opens`, `closes` and `reason` for each row. `near` sets holidays and sunrise."""
    written = layer.text(column)
    windows = {"": (*horizon, "", False)}
    for hours in set(written) - {""}:
        expression = _expression(hours, layer.name)
        if expression is None:
            windows[hours] = (*horizon, f'{NOT_UNDERSTOOD}: "{shortened(hours)}"', False)
        else:
            windows[hours] = _longest(_open_spans(expression, day, horizon, near), horizon)
    columns = ["opens", "closes", "reason", "several"]
    table = pd.DataFrame([windows[hours] for hours in written], written.index, columns)
    several = table.index[table.pop("several")]
    if len(several):
        logger.info(
            "%s, %s: open more than once in the shift, so the longest interval is taken.",
            *(layer.name, rows_named(several)),
        )
    return table


def fault_hours(layer: Layer, column: str, windows: pd.DataFrame) -> None:
    """Fault the rows whose opening hours `read_hours` did not understand."""
    layer.fault(
        windows["reason"].str.startswith(NOT_UNDERSTOOD),
        column,
        "not opening hours",
        "Use OpenStreetMap's syntax, such as Mo-Fr 07:00-18:00; Sa 08:00-12:00.",
    )


def names_days(layer: Layer, column: str) -> bool:
    """Tell whether a field's opening hours can differ from one date to the next."""
    return bool(layer.text(column).str.contains(r"^(?!Mo-Su [\d\s:,-]+$).*[A-Za-z]{2}").any())


def _expression(hours: str, name: str) -> str | None:
    """Return `hours` in OpenStreetMap's syntax, or None if they cannot be put so."""
    from opening_hours import validate

    if validate(hours):
        return hours
    respelt = hours
    for pattern, replacement in _RESPELLINGS.items():
        respelt = re.sub(pattern, replacement, respelt)
    respelt = _TIME_RANGE.sub(_in_24_hours, respelt)
    if validate(respelt):
        return respelt
    bare = _TRAILING_REMARK.sub("", respelt)
    if not validate(bare):
        return None
    logger.warning('%s: "%s" is read as "%s".', name, shortened(hours, 100), bare)
    return bare


def _in_24_hours(match: re.Match[str]) -> str:
    try:
        start, end = map(parse_time, match.groups())
    except InputError:
        return match[0]
    # 9-5 and 1-5pm leave the half of the day to the reader.
    unclear = (end < start and match[0].replace("-", "").isdigit() and start < 13 * 60) or (
        "m" in match[2].lower() and "m" not in match[1].lower()
    )
    return "?" if unclear else f"{format_time(start)}-{format_time(end)}"


def _open_spans(
    expression: str, day: dt.date, horizon: Horizon, near: shapely.Point
) -> list[tuple[float, float]]:
    """Return the spans in which a place may be open, from the day before to past the horizon."""
    from opening_hours import OpeningHours, State

    # Looking up a country and a time zone is slow, and few expressions need them.
    needs_place = re.search("PH|sun[rs]|dawn|dusk", expression)
    hours = OpeningHours(expression, coords=(near.y, near.x) if needs_place else None)
    midnight = dt.datetime.combine(day, dt.time())
    minute = dt.timedelta(minutes=1)
    first, last = midnight - DAY * minute, midnight + (horizon[1] + DAY) * minute
    spans: list[tuple[float, float]] = []
    for *ends, state, _ in hours.intervals(first, last):
        start, end = (((time or last).replace(tzinfo=None) - midnight) / minute for time in ends)
        if state != State.CLOSED:
            continues = spans and spans[-1][1] == start
            spans.append((spans.pop()[0] if continues else start, end))
    return spans


def _longest(spans: list[tuple[float, float]], horizon: Horizon) -> tuple[float, float, str, bool]:
    """Return the span with most time in the horizon, a reason if none, and if there are several."""

    def overlap(span: tuple[float, float]) -> float:
        return min(span[1], horizon[1]) - max(span[0], horizon[0])

    usable = [span for span in spans if overlap(span) > 0]
    if not usable:
        return (*horizon, CLOSED, False)
    start, end = max(usable, key=overlap)
    if end - start > DAY:  # Open round the clock: there is no opening for supply to grow from.
        start, end = max(start, horizon[0]), min(end, horizon[1])
    return start, end, "", len(usable) > 1
