"""Times of day as people write them, and as minutes after the first midnight."""

import datetime as dt
import re
import unicodedata
from numbers import Real

from mprp_gis.support.errors import InputError

DAY = 1440.0
_LATEST = 7 * DAY
_SPREADSHEET_EPOCH = dt.datetime(1899, 12, 31)

_TIME = re.compile(
    r"""(?: klo? \.? \s* )?
        (?P<hour>\d{1,3}) (?: \s*[:.,hu時时]\s* (?P<minute>\d\d)
                              (?: [:.] (?P<second>\d\d(?:[.,]\d+)?) )? (?: m | \s*min | 分 )? )?
        \s* (?: (?P<half>[ap])\.?\s?m?\.? | h(?:r?s?|oras)\.? | uhr | u(?:ur)? | 時 | 时 )?""",
    re.VERBOSE,
)
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "12 noon": "12:00", "midnight": "0:00"}
_SPAN_MARK = re.compile(r"\s*(?:[-‐‑–—−~～]|\b(?:to|till|until|bis|tot|à|a(?=\s+\d))\b)\s*", re.I)


def parse_time(value: object) -> float:
    """Return the minutes of `7:00`, `7.30`, `7 AM`, `26:00` or a spreadsheet's time."""
    if isinstance(value, dt.timedelta):
        minutes = value.total_seconds() / 60
    elif isinstance(value, dt.datetime) and value.year <= 1900:
        # Spreadsheets keep 24:00 and later as a date just after their epoch.
        since = value.replace(tzinfo=None) - _SPREADSHEET_EPOCH
        minutes = since.total_seconds() / 60 + (DAY if since.days < 0 else 0)
    elif isinstance(value, dt.time | dt.datetime):
        minutes = value.hour * 60 + value.minute + (value.second + value.microsecond / 1e6) / 60
    elif isinstance(value, Real) and not isinstance(value, int):
        number = float(value)
        minutes = number * DAY if 0 < number < 1 else _parse_text(f"{number:.10g}")
    else:
        minutes = _parse_text(str(value))
    if not 0 <= minutes <= _LATEST:
        raise _not_a_time(value)
    return round(minutes * 60) / 60


def _parse_text(written: str) -> float:
    text = unicodedata.normalize("NFKC", written).strip().lower()
    text = _NAMED_TIMES.get(text, text)
    if re.fullmatch(r"0[.,](\d|\d{3,}|[6-9]\d)", text):
        return float(text.replace(",", ".")) * DAY
    text = re.sub(r"^\d{4}-\d\d-\d\d[t ]", "", text)
    text = re.sub(r"^(\d{1,2})(\d\d)(?=$|\.0$|\s*[a-z])", r"\1:\2", text)
    # A spreadsheet drops the last zero of 7.30. Nobody means 7.3 hours, but 7.5 could be either.
    text = re.sub(r"^(\d{1,2})[.,]3$", r"\1:30", text)
    match = _TIME.fullmatch(re.sub(r"^(\d{1,2}(:\d\d)?)[.,]0$", r"\1", text))
    if not match:
        raise _not_a_time(written)
    hour, minute, second = (
        float((match[part] or "0").replace(",", ".")) for part in ("hour", "minute", "second")
    )
    if minute >= 60 or second >= 60 or (match["half"] and not 1 <= hour <= 12):
        raise _not_a_time(written)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    return hour * 60 + minute + second / 60


def _not_a_time(value: object) -> InputError:
    return InputError(f'"{value}" is not a time. Write it as HH:MM, such as 07:30.')


def parse_span(text: str) -> tuple[float, float]:
    """Return the start and end of `06:00-14:00`. An end that is not later lies on the next day."""
    start, end = _parse_ends(text)
    if end <= start:
        end += DAY
    if end <= start:
        raise InputError(f'"{text}" ends before it starts. Give the earlier time first.')
    return start, end


def _parse_ends(text: str) -> tuple[float, float]:
    parts = _SPAN_MARK.split(str(text).strip())
    if len(parts) != 2 or not all(parts):
        raise InputError(f'"{text}" is not a span of time. Write it as 06:00-14:00.')
    start, end = parse_time(parts[0]), parse_time(parts[1])
    if _leaves_half_open(parts, start, end):
        raise InputError(
            f'"{text}" could be read in two ways. Use the 24-hour clock, such as 07:00-15:30.'
        )
    return start, end


def _leaves_half_open(parts: list[str], start: float, end: float) -> bool:
    """Tell `9-5` and `1-5pm`, where the reader must supply the half of the day."""
    first, last = (re.search(r"\d\s*[ap]", part, re.IGNORECASE) for part in parts)
    if first or (parts[0].startswith("0") and last) or not 60 <= start < 13 * 60:
        return False
    if last:
        return start + DAY / 2 < end or end < start
    return end < start < end + DAY / 2 and bool(re.match(r"[1-9](?!\d)", parts[1]))


def parse_break(text: str, shift: tuple[float, float]) -> tuple[float, float, float]:
    """Return the length and the earliest and latest start of `30@11:00-13:00`, within `shift`."""
    match = re.fullmatch(r"\s*(\d{1,4}(?:[.,]\d+)?)\s*(?:m|min\w*\.?)?\s*@(.+)", str(text), re.I)
    if not match:
        raise InputError(
            f'"{text}" is not a break. Give its minutes and when it may start: 30@11:00-13:00.'
        )
    window = match[2] if _SPAN_MARK.search(match[2]) else f"{match[2]}-{match[2]}"
    earliest, latest = _parse_ends(window)
    if latest < earliest and shift[1] > DAY:
        latest += DAY
    if latest < earliest:
        raise InputError(f'The break "{text}" ends before it starts. Give the earlier time first.')
    # A break outside the shift is legal, as one --break may serve an early and a late shift.
    early_by, late_by = shift[0] - latest, earliest + DAY - shift[1]
    days = DAY if shift[1] > DAY and late_by < early_by else 0
    return float(match[1].replace(",", ".")), earliest + days, latest + days


def format_time(minutes: float, *, seconds: bool = False) -> str:
    """Return `HH:MM` or `HH:MM:SS`, with hours past 24 on the next day."""
    total = round(minutes * 60) if seconds else round(minutes) * 60
    hour, rest = divmod(abs(total), 3600)
    text = f"{'-' if total < 0 else ''}{hour:02}:{rest // 60:02}"
    return f"{text}:{rest % 60:02}" if seconds else text
