"""The days of a plan, and cells that name some of them: `1;4`, `Mo;Th`, `Mo-Fr` or dates."""

import datetime as dt
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import pandas as pd

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import comparable, plain
from mprp_gis.support.errors import InputError

Days = tuple[int, ...]  # of the plan, from 0

_WEEKS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "mandag tisdag onsdag torsdag fredag lordag sondag",
    "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
)
_SHORTHANDS = {
    r"\b(daily|all|any|every ?day|täglich)\b": "*",
    r"\b(weekdays?|workdays?)\b": "mo-fr",
    r"\bweekends?\b": "sa-su",
    r"^mwf$": "mo;we;fr",
    r"^tth$": "tu;th",
    r"\b(\d+)\.0\b": r"\1",
    r"\b(and|und|et|en|y|e|day)\b|-feira|[ t]00:00:00": " ",
    r"\.?\s*(-|–|—|\bto\b|\bbis\b|\bt/m\b|\b[aà]\b)\s*": "-",
}
_WORD = re.compile(r"[^\W\d]+")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass(frozen=True)
class Calendar:
    """How many days are planned, and the date of the first. Without one, it is a Monday."""

    days: int = 1
    first: dt.date | None = None

    @classmethod
    def of(cls, days: int | None, date: str | None) -> "Calendar":
        """Return the calendar of `--days` and `--date`, which the options put as YYYY-MM-DD."""
        first = None if date is None else dt.date.fromisoformat(date)
        if first and not 1901 <= first.year <= 9000:
            raise InputError(f'--date "{date}" is out of range. Give a year from 1901 to 9000.')
        return cls(days or 1, first)

    @property
    def every_day(self) -> Days:
        """All days of the plan."""
        return tuple(range(self.days))

    def on_weekdays(self, weekdays: Collection[int]) -> list[int]:
        """Return the days that fall on some weekdays, of which Monday is 0."""
        start = self.first.weekday() if self.first else 0
        return [day for day in self.every_day if (start + day) % 7 in weekdays]


def weekdays_named(words: Collection[str]) -> dict[str, int]:
    """Return the weekday of those words that name one, in the language that knows most of them.

    `Ma` is Monday in Dutch and Tuesday in French, so a word on which such languages differ is
    left out. English, being OpenStreetMap's, goes before all others.
    """
    known = [_in_language(words, _WEEKS[0].split())]
    known += [_in_language([w for w in words if len(w) > 1], week.split()) for week in _WEEKS[1:]]
    most = max(map(len, known))
    best = [known[0]] if len(known[0]) == most else [days for days in known if len(days) == most]
    return {word: day for word, day in best[0].items() if all(o.get(word) == day for o in best)}


def _in_language(words: Collection[str], week: list[str]) -> dict[str, int]:
    def fitting(stem: str) -> list[int]:
        plural = len(stem) > 3 and stem.endswith("s")
        return [
            day for day, name in enumerate(week) if name.startswith(stem[:-1] if plural else stem)
        ]

    return {word: days[0] for word in words if len(days := fitting(plain(word))) == 1}


def read_days(layer: Layer, column: str, calendar: Calendar) -> pd.Series:
    """Return the days of the plan that each row names: all if it is empty, and maybe none."""
    written = layer.text(column)
    respelt = {cell: _respelt(cell) for cell in set(written)}
    words = {word for cell in respelt.values() for word in _WORD.findall(cell)}
    weekdays = weekdays_named(words)
    has_dates = any(_ISO_DATE.search(cell) for cell in respelt.values())
    if calendar.first is None and (has_dates or (weekdays and calendar.days == 1)):
        raise InputError(f'{layer.name}: "{column}" names days. Give --date YYYY-MM-DD.')
    days = {cell: _parse(bare, weekdays, calendar) for cell, bare in respelt.items()}
    unread = written.isin([cell for cell in days if days[cell] is None])
    layer.fault(
        unread, column, "not days", "Count them from 1, as in 1;4, or write Mo;Th or Mo-Fr."
    )
    return pd.Series([days[cell] or () for cell in written], written.index, object)


def days_named(text: str, calendar: Calendar) -> Days | None:
    """Return the days of the plan that an option names for all rows; None if it is not days."""
    bare = _respelt(text)
    weekdays = weekdays_named(_WORD.findall(bare))
    # A lone letter is more likely a misspelt field.
    if _WORD.fullmatch(bare) and len(bare) < 2:
        return None
    if weekdays and calendar == Calendar() and _parse(bare, weekdays, calendar) is not None:
        raise InputError(f'--on-days "{text}" names days. Give --date YYYY-MM-DD, or --days.')
    return _parse(bare, weekdays, calendar) if bare else None


def _respelt(cell: str) -> str:
    bare = comparable(cell)
    for pattern, replacement in _SHORTHANDS.items():
        bare = re.sub(pattern, replacement, bare)
    return bare


def _parse(cell: str, weekdays: Mapping[str, int], calendar: Calendar) -> Days | None:
    if cell in ("", "*"):
        return calendar.every_day
    named = [_item(item, weekdays, calendar) for item in re.findall(r"[^\s;,./|+&\[\]\"']+", cell)]
    if not named or None in named:
        return None
    return tuple(day for day in calendar.every_day if any(day in (days or ()) for days in named))


def _item(item: str, weekdays: Mapping[str, int], calendar: Calendar) -> Collection[int] | None:
    if calendar.first and _ISO_DATE.fullmatch(item):
        try:
            return [(dt.date.fromisoformat(item) - calendar.first).days]
        except ValueError:
            return None
    ends = item.split("-")
    if all(re.fullmatch(r"0?[1-9]\d?", end, re.ASCII) for end in ends):
        numbers = [int(end) - 1 for end in ends]
        return (range(numbers[0], numbers[1] + 1) or None) if len(ends) == 2 else numbers
    if not all(end in weekdays for end in ends):
        return None
    named = [weekdays[end] for end in ends]
    if len(named) == 2:  # Three or more, as in Mo-We-Fr, are a list.
        named = [(named[0] + step) % 7 for step in range((named[1] - named[0]) % 7 + 1)]
    return calendar.on_weekdays(named)
