"""Read the values of OpenStreetMap's tags. One that makes no sense counts as not given."""

import re
from collections.abc import Iterator, Mapping

Tags = Mapping[str, str]

# Parts the values of the several ways that OSMnx merged into one edge.
MERGED = "|"

# Factors to km/h, tonnes and metres. "Tons" are signed where they are short ones.
_UNITS = {"mph": 1.609344, "knots": 1.852, "kg": 0.001, "lbs": 0.00045359, "lb": 0.00045359}
_UNITS |= {"st": 0.90718, "ton": 0.90718, "tons": 0.90718, "lt": 1.01605, "cm": 0.01}
_FEET = ("'", "′", "’", "ft", "feet")
_UNITS |= dict.fromkeys(_FEET, 0.3048)
_METRES_PER_INCH = 0.0254
_MEASURE = re.compile(r"(\d{1,7}(?:[.,]\d{1,7})?)\s*([a-z]+|['′’])?[\s-]*(\d{1,2}(?:\.\d{1,3})?)?")
_THOUSANDS = re.compile(r"(?<=\d)[, ](?=\d{3}\s*(?:lbs?|kg))")

# Assumed, for speed limits that are tagged by their kind.
_KMH_OF_KIND = {"walk": 6.0, "living_street": 10.0, "bicycle_road": 30.0, "urban": 50.0}
_ZONE = re.compile(r"(?:[a-z-]+:)?zone:?(\d{1,3})")

_CONDITIONAL = re.compile(r"([^@;]*)@\s*((?:\([^()]*\)|[^;()])*)")
_CLOCK_RANGE = re.compile(r"(\d\d?):(\d\d)\s*-\s*(\d\d?):(\d\d)")
_HOURS = re.compile(r"\d:\d|sunset|dusk")
_WORKDAY_OR_SEASON = re.compile(
    r"\b(?:mo|tu|we|th|fr|winter|summer|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\b"
)
_DAYTIME = range(8 * 60, 16 * 60, 30)
_DURATION = re.compile(r"(\d{1,4})(?::(\d\d?)(?::(\d\d?))?)?")
_ISO_DURATION = re.compile(r"pt(?:(\d{1,3})h)?(?:(\d{1,4})m)?(?:(\d{1,5})s)?")


def words(value: str) -> set[str]:
    """Return the items of a list such as `agricultural;destination`."""
    return {word.strip() for word in re.split(r"[;|]", value.lower())} - {""}


def is_set(value: str | None) -> bool:
    """Say whether a tag such as `bridge` or `tunnel`, or a field made from it, is switched on."""
    return bool(words(value or "") - {"no", "n", "f", "false", "0", "0.0", "none", "nan"})


def measure(value: str) -> float | None:
    """Return a value's lowest figure in km/h, tonnes or metres. Words such as "none" give None."""
    figures = []
    for word in words(value):
        if found := _MEASURE.match(_THOUSANDS.sub("", word)):
            number, unit, inches = found.groups()
            figure = float(number.replace(",", ".")) * _UNITS.get(unit, 1)
            figures.append(figure + _METRES_PER_INCH * float(inches or 0) * (unit in _FEET))
    return min(filter(None, figures), default=None)


def speed(value: str) -> float | None:
    """Return a speed limit in km/h, also of `walk`, `DE:urban` or `DE:zone30`."""
    figures = [measure(value)]
    for word in words(value):
        if zone := _ZONE.fullmatch(word):
            figures.append(float(zone[1]) * (_UNITS["mph"] if word[:3] in ("gb:", "uk:") else 1))
        figures.append(_KMH_OF_KIND.get(word.rpartition(":")[2]))
    return min(filter(None, figures), default=None)


def minutes(value: str) -> float | None:
    """Return a `duration`: minutes, hh:mm, hh:mm:ss or ISO 8601."""
    text = value.strip().lower()
    found = _DURATION.fullmatch(text) or _ISO_DURATION.fullmatch(text)
    if not found:
        return None
    if text.isdecimal():
        return float(text) or None
    hours, whole, seconds = (float(part or 0) for part in found.groups())
    return 60 * hours + whole + seconds / 60 or None


def conditionals(value: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each `value @ condition` of a conditional tag, with the terms that must all hold."""
    for found in _CONDITIONAL.finditer(value.lower()):
        yield found[1].strip(), [term.strip(" ()") for term in found[2].split(" and ")]


def in_daytime(term: str) -> bool:
    """Say whether a condition names hours, or else days or a season, that meet a working day."""
    for found in _CLOCK_RANGE.finditer(term):
        start, end = (60 * int(found[at]) + int(found[at + 1]) for at in (1, 3))
        if any((moment - start) % 1440 < ((end - start) % 1440 or 1440) for moment in _DAYTIME):
            return True
    return not _HOURS.search(term) and bool(_WORKDAY_OR_SEASON.search(term))
