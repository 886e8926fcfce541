"""Units and currency signs that are written into the cells beside the numbers."""

import re
from collections.abc import Mapping
from itertools import pairwise

from mprp_gis.layers.names import comparable

# What a unit is worth in the one that we count in.
Scale = Mapping[str, float]

MINUTES: Scale = {
    **dict.fromkeys(["min", "mins", "minute", "minutes", "minuten", "minutos", "minuti", "mn"], 1),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "std", "stunden", "uur"], 60),
    **dict.fromkeys(["s", "sec", "secs", "sek", "seconds"], 1 / 60),
}
HOURS: Scale = {unit: minutes / 60 for unit, minutes in MINUTES.items()}
KM: Scale = {"km": 1, "kms": 1, "m": 0.001, "mi": 1.609344, "mile": 1.609344, "miles": 1.609344}

_MEASURES = """kg kgs kilo kilos g t to ton tons tonne tonnes lb lbs l lt ltr litre litres liter
    liters litro litros litri m3 cbm yd3 cy ft3 gal gallon gallons % pcs stk bin bins bag bags
    day days d week x кг л т"""
_CURRENCIES = """eur euro euros usd gbp chf cad aud nzd sek nok dkk pln czk huf ron brl mxn jpy cny
    inr zar fr kr zł kč ft lei r rs 円 元 ct"""
_WORDS = {*_MEASURES.split(), *_CURRENCIES.split(), *MINUTES, *KM}
_SAME_AS = {
    **dict.fromkeys(["lt", "ltr", "litre", "litres", "liter", "liters"], "l"),
    "kgs": "kg",
    "lbs": "lb",
    "bags": "bag",
    "bins": "bin",
    "tons": "ton",
    "tonnes": "tonne",
    "days": "day",
    "eur": "€",
}
_CURRENCY_SIGN = re.compile(r"[a-z]{0,2}[$¢£¥₠-⃀]")
_AROUND = re.compile(
    r"(?P<sign>[-+−]?) ?(?P<before>[^\d\s.,+−-][^\d\s.+−-]*\.?)?? ?"
    r"(?P<number>[-+−]?[.,]?\d(?:[\d.,'’ ]*\d)?)(?:[.,][-–—]+)? ?(?P<after>[^\d\s.,].*)?"
)
_LONGEST = 40


def is_unit(word: str) -> bool:
    """Tell whether a `comparable` word is a unit, a currency, or one of them per another."""
    parts = [part.strip(" .") for part in word.split("/")]
    return all(part in _WORDS or _CURRENCY_SIGN.fullmatch(part) for part in parts)


def _is_currency(word: str) -> bool:
    return word in _CURRENCIES.split() or bool(_CURRENCY_SIGN.fullmatch(word))


def _has_odd_figure(cell: str) -> bool:
    """Tell a raised digit or a fraction, which would pass for plain digits. `m³` is a unit."""
    return any(
        char.isnumeric() and not char.isdecimal() and not before.isalpha()
        for before, char in pairwise(f" {cell}")
    )


def split_unit(cell: str) -> tuple[str, str]:
    """Return the number and the unit of `60 kg`, `$0.50` or `€ 5,-`, or else the cell and ""."""
    if len(cell) > _LONGEST or _has_odd_figure(cell):
        return cell, ""
    written = comparable(cell)
    # Accountants put a dash for nothing, and brackets round what is negative.
    if written.strip("- ") != written and _CURRENCY_SIGN.fullmatch(written.strip("- ")):
        return "0", written.strip("- ")
    written = re.sub(r"^([^\d(]*)\((.*)\)$", r"-\1\2", written)
    match = _AROUND.fullmatch(written)
    if not match:
        return cell, ""
    unit = ((match["before"] or "") + (match["after"] or "")).rstrip(".")
    if match["before"] and not _is_currency(match["before"].rstrip(".")):  # L 534 is a road.
        return cell, ""
    if not (is_unit(unit) if unit else re.search("[.,][-–—]", written)):
        return cell, ""
    return match["sign"] + match["number"], _SAME_AS.get(unit, unit)
