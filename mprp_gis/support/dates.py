"""Dates whose month has its English name, and so cannot be taken for the day."""

import re

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTH = rf"(?:{_MONTHS.replace(' ', '|')})[a-z]{{0,6}}\.?"
_DAY = r"\d\d?(?:st|nd|rd|th|\.)?"
NAMED_MONTH = rf"(?:{_DAY}[ -]{_MONTH}|{_MONTH} {_DAY}),?[ -]\d\d(?:\d\d)?\b(?!:)"


def in_figures(text: str) -> str:
    """Respell a leading `2 Mar 2026`, `02-Mar-26` or `March 2nd, 2026` as 2026-3-2."""
    date = re.match(NAMED_MONTH, text, re.IGNORECASE | re.ASCII)
    if not date:
        return text
    day, year = re.findall(r"\d+", date[0])
    month = next(n for n, name in enumerate(_MONTHS.split(), 1) if name in date[0].lower())
    return f"{year if len(year) == 4 else '20' + year}-{month}-{day}{text[date.end() :]}"
