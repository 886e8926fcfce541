"""Windows from opening hours, such as `Mo-Fr 08:00-12:00,14:00-18:00; PH off`."""

import datetime as dt
import logging
import re
from collections.abc import Iterator

import pandas as pd
import shapely

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import shortened
from mprp_gis.layers.values.hours_syntax import parse_hours
from mprp_gis.layers.values.windows import Horizon, Span, Windows, by_days, overlap, window_table
from mprp_gis.support.clock import DAY

logger = logging.getLogger(__name__)

NOT_UNDERSTOOD = "its opening hours are not understood"
ORDINARY_MONDAY = dt.date(2025, 2, 17)

# What a field of them tends to be called, also when a shapefile has cut its name short.
USUAL_FIELDS = """openinghours openinghou openingho hours oeffnungszeit oeffnungszeiten
    offnungszeit offnungszeiten oeffnungsz openingstijden horario horaires orario orari
    aukioloajat"""
_COMMENT = re.compile(r'"[^"]*"')
# Outside comments: `||`, and a rule that is a comment alone, which is meant as a fallback too.
_FALLBACK = re.compile(r'(?:\|\||;(?=\s*"))(?=(?:[^"]*"[^"]*")*[^"]*$)')
_OPEN_END = re.compile(r"(?<!-)\b\d\d?:\d\d\+")
_MINUTE = dt.timedelta(minutes=1)


def read_hours(
    layer: Layer, column: str, first: dt.date, days: int, horizon: Horizon, near: shapely.Point
) -> pd.DataFrame:
    """Return the `window_table` for some days. `near` sets the holidays and the sunrise."""
    written = layer.text(column)
    windows = {"": by_days([[horizon]] * days)}
    unknown, expressions = [], []
    for cell in sorted(set(written) - {""}):
        hours = parse_hours(cell)
        if hours is None:
            continue
        if hours.is_doubtful:
            logger.warning(
                '%s: "%s" is read as "%s", on the 24-hour clock.',
                *(layer.name, shortened(cell, 100), shortened(hours.expression, 100)),
            )
        windows[cell], is_known = _windows(hours.expression, first, days, horizon, near)
        unknown += [] if is_known else [cell]
        expressions.append(_COMMENT.sub("", hours.expression))
    layer.doubt(
        written.isin(unknown), "by its hours it is unknown whether it is open. It is taken to be."
    )
    _remark_on_holidays(layer, " ".join(expressions))
    table = window_table(
        pd.Series([windows.get(c, ()) for c in written], written.index, object), horizon
    )
    unread = written[~written.isin(windows)]
    table.loc[unread.index, "reason"] = [f'{NOT_UNDERSTOOD}: "{shortened(c)}"' for c in unread]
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
    parsed = filter(None, map(parse_hours, set(layer.text(column)) - {""}))
    timeless = r'(?i)"[^"]*"|Mo-Su|off|closed|open|unknown'
    return any(re.search(r"[A-Za-z]|\d{4}", re.sub(timeless, "", h.expression)) for h in parsed)


def _remark_on_holidays(layer: Layer, expressions: str) -> None:
    if re.search(r"(?i)\bPH\b", expressions):
        logger.info(
            '%s: "PH" covers national holidays only; regional ones are not known.', layer.name
        )
    if re.search(r"(?i)\bSH\b", expressions):
        logger.warning('%s: school holidays ("SH") are not known, so it is term time.', layer.name)


def _windows(
    expression: str, first: dt.date, days: int, horizon: Horizon, near: shapely.Point
) -> tuple[Windows, bool]:
    """Return the windows, and whether all are certain. Others serve on days without those."""
    found = list(_intervals(expression, first, days * DAY + horizon[1], near))
    certain = _joined([span for span, is_certain in found if is_certain])
    possible = _joined([span for span, _ in found])
    known = [_on_day(certain, day, horizon) for day in range(days)]
    spans = [known[day] or _on_day(possible, day, horizon) for day in range(days)]
    has_open_end = any(spans) and _OPEN_END.search(expression)
    return by_days(spans), spans == known and not has_open_end


def _intervals(
    expression: str, first: dt.date, minutes: float, near: shapely.Point
) -> Iterator[tuple[Span, bool]]:
    """Yield the spans in which a place may be open, from the day before, and if that is certain.

    The library differs from the specification in two things that are put right here. It takes a
    fallback only on days with no other rule, and it takes a comment for "open", not "unknown".
    """
    from opening_hours import OpeningHours, State, validate

    # Looking up a country and a time zone is slow, and few expressions need them.
    needs_place = re.search("(?i)PH|sun[rs]|dawn|dusk", expression)
    midnight = dt.datetime.combine(first, dt.time())
    since, until = midnight - DAY * _MINUTE, midnight + minutes * _MINUTE
    parts = [part.strip() for part in _FALLBACK.split(expression)]
    for rules in parts if all(map(validate, parts)) else [expression]:
        hours = OpeningHours(rules, coords=(near.y, near.x) if needs_place else None)
        for *ends, state, comment in hours.intervals(since, until):
            if state != State.CLOSED:
                start, end = (
                    ((t or until).replace(tzinfo=None) - midnight) / _MINUTE for t in ends
                )
                says_open = not comment or re.search(rf'(?i)open\s*"{re.escape(comment)}', rules)
                yield (start, end), state == State.OPEN and bool(says_open)


def _joined(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined


def _on_day(spans: list[Span], day: int, horizon: Horizon) -> list[Span]:
    moved = ((start - day * DAY, end - day * DAY) for start, end in spans)
    return [
        # Open round the clock, there is no opening for supply to grow from.
        (max(start, horizon[0]), min(end, horizon[1])) if end - start > DAY else (start, end)
        for start, end in moved
        if overlap((start, end), horizon) > 0
    ]
