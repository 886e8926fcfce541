"""Putting opening hours as people write them into OpenStreetMap's syntax."""

import re
from typing import NamedTuple

from mprp_gis.layers.values.days import weekdays_named
from mprp_gis.support.clock import DAY, format_time, parse_span
from mprp_gis.support.errors import InputError

_WEEKDAYS = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
_DAY = f"(?:{'|'.join(_WEEKDAYS)})"
_WORDS = {
    r"[^\S\r\n]+": " ",
    r"(?i)^(open )?(24 ?(h|hrs|hours|horas)( a day)?|always( open)?|24x7|24/24)$": "24/7",
    r"(?i)^(all day|todo el d[ií]a|ganztägig|durchgehend)$": "24/7",
    r"(?i)\b((public |bank )?holidays?|feiertage?s?|festiv[oi]s?|fériés|feestdagen)\b": "PH",
    r"(?i)\s*[-‐‑–—−~]\s*| (bis|to|till|until|tot|t/m|à|a|au) ": "-",
    r"(?i)\s*\b(Uhr|uur|horas|hrs?|klo?)\b\.?|(?<=\d)\s?h\b": "",
    r"(?i)\b(daily|every day|täglich)\b:?": "Mo-Su",
    r"(?i)\bweekdays\b:?": "Mo-Fr",
    r"(?i)\bweekends?\b:?": "Sa-Su",
    r"(?i)\b(geschlossen|gesloten|fermé|cerrado|chiuso)\b": "off",
    r"(?i)\s+(and|und|et|en|y|&|\+|/)\s+": ",",
    r"(?i)\b(von|from|de|du|van)\s+": "",
    r"\s*[\r\n]+\s*": "; ",
}
_PUNCTUATION = {
    rf"\b({_DAY})\b[.:]+": r"\1",
    rf"\b({_DAY})(?=\d)": r"\1 ",
    rf"(?<=\b{_DAY})\s*[/,&+]\s*(?=({_DAY}|PH)\b)": ",",
    r"(?<=\d:\d\d)\s+(?=\d\d:\d\d-)": ",",
    rf"(?<=\d:\d\d)\.?\s+(?=({_DAY}|PH)\b)": "; ",
    r"[;,.\s]+$": "",
}
_TIME = r"\d\d?(?:[:.hu]?\d\d)?(?::00)?(?:\s?[ap]\.?m\b\.?)?"
_TIME_RANGE = re.compile(rf"(?<![\d:]){_TIME}\s*-\s*{_TIME}(?![\d:])", re.IGNORECASE)
_TRAILING_REMARK = re.compile(r"(?<=\d:\d\d)\s+[^\d;,]+$")
_RANGES = r"\d\d?:\d\d ?- ?\d\d?:\d\d(?:, ?\d\d?:\d\d ?- ?\d\d?:\d\d)*"
# Two rules for the same days, of which by the specification only the second counts.
_REPEATED_DAYS = re.compile(rf"((?:^|;) ?([A-Za-z, -]*){_RANGES}) ?; ?\2?(?={_RANGES} ?(?:;|$))")
_LONGEST = 1000


class Hours(NamedTuple):
    """An expression in OpenStreetMap's syntax, and whether it may not be what was meant."""

    expression: str
    is_doubtful: bool = False


def parse_hours(written: str) -> Hours | None:
    """Return `written` in OpenStreetMap's syntax, or None if it cannot be put so."""
    from opening_hours import validate

    if len(written) > _LONGEST or re.fullmatch(r"[\d\s.,]+", written):  # 2000 would be a year.
        return None
    # 1900-2200 would be years too.
    is_valid = validate(written) and not re.search(r"\d{4}-\d{4}$", written)
    expression = written if is_valid else _respelt(written)
    bare = expression if validate(expression) else _TRAILING_REMARK.sub("", expression)
    if not validate(bare):
        return None
    joined = _REPEATED_DAYS.sub(_joined_if_later, bare)
    is_unclear = any(
        _in_24_hours(match) == "?" for match in _TIME_RANGE.finditer(bare) if ":" in match[0]
    )
    return Hours(joined, joined != expression or is_unclear)


def _joined_if_later(match: re.Match[str]) -> str:
    """Join `08:00-12:00; 14:00-18:00`, where the afternoon is not meant to replace the morning."""
    closes = match[1].rpartition("-")[2].strip()
    reopens = match.string[match.end() :].partition("-")[0].strip()
    return f"{match[1]}," if closes.zfill(5) <= reopens.zfill(5) else match[0]


def _respelt(hours: str) -> str:
    for pattern, replacement in _WORDS.items():
        hours = re.sub(pattern, replacement, hours)
    word = re.compile(r"[^\W\d]{2,}")
    days = weekdays_named(set(word.findall(hours)))
    hours = word.sub(lambda m: _WEEKDAYS[days[m[0]]] if m[0] in days else m[0], hours)
    hours = _TIME_RANGE.sub(_in_24_hours, hours)
    for pattern, replacement in _PUNCTUATION.items():
        hours = re.sub(pattern, replacement, hours)
    return hours


def _in_24_hours(match: re.Match[str]) -> str:
    """Return a range as `07:00-15:30`, or "?" if it is none, or could be two as `9-5` could."""
    if (
        re.search(
            r"(Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec|week) ?$",
            match.string[: match.start()],
        )
        and ":" not in match[0]
    ):
        return match[0]
    try:
        start, end = parse_span(match[0])
    except InputError:
        return "?"
    return f"{format_time(start)}-{format_time(end - DAY if end > DAY else end)}"
