"""The fields that seem meant for the options of `plan`. Only those that it accepts are named."""

import logging
import re
from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import plain
from mprp_gis.layers.values import opening_hours
from mprp_gis.layers.values.hours_syntax import parse_hours
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.times import read_times
from mprp_gis.layers.values.units import MINUTES
from mprp_gis.travel.sources.oneway import holds_directions

logger = logging.getLogger(__name__)

# Each list has the likeliest first. A field fits by its whole name, or else by a word in it.
_WEIGHT = """quantity qty weight kg amount demand load tonnes tons lbs menge gewicht poids quantite
    peso cantidad quantita hoeveelheid maara paino vikt waga"""
_VOLUME = """volume litres liters litre liter m3 holds volumen litros inhoud tilavuus capacity
    capacite capacidad kapazitat gallons size"""
_FILL = "filllevel fill fullness level fullstand fuellstand fullgrad vulgraad remplissage llenado"
_PER_DAY = "perday kgperday kgday fillrate dailyrate"
_PRICE = "price preis prix precio prezzo prijs"
_SERVICE = "serviceminutes servicemin servicetime minutes"
_OPENS = "opens opensat opentime openingtime earliest windowstart twstart readytime open from von"
_CLOSES = "closes closesat closetime closingtime latest windowend twend duetime close until to bis"
_ID = "id siteid globalid uuid guid gid fid objectid oid code ref key nr no number nummer serial sn"
_LABEL = """label name naam nom nombre nome nimi namn nazwa bezeichnung address adresse adres addr
    direccion indirizzo osoite standort location locatie street strasse straat rue calle
    description desc"""
_LONGEST_LABEL = 120
_ONEWAY = "oneway direction trafdir dir einbahn richtung rijrichting sens sentido"


def likely_for_sites(rows: Layer) -> dict[str, str]:
    """Return a field, or a formula, for each option that one seems meant for."""
    found = {
        "quantity": _quantity(rows),
        "id": _id(rows),
        "label": _label(rows),
        "price": _accepted(rows, _PRICE, partial(read_numbers, signed=True)),
        "service_minutes": _accepted(rows, _SERVICE, partial(read_numbers, scale=MINUTES)),
        "opens": _accepted(rows, _OPENS, _clock_times, whole=True),
        "closes": _accepted(rows, _CLOSES, _clock_times, whole=True),
    }
    if not (found["opens"] or found["closes"]):
        found["opening_hours"] = _opening_hours(rows)
    if found["quantity"]:
        found["per_day"] = _accepted(rows, _PER_DAY, read_numbers, whole=True)
    return {option: field for option, field in found.items() if field}


def likely_oneway(rows: Layer) -> str | None:
    """Return the field that gives the directions of streets."""
    return next(
        (name for name in _named(rows, _ONEWAY) if holds_directions(rows.fields[name])), None
    )


def _named(rows: Layer, names: str, *, whole: bool = False) -> Iterator[str]:
    """Yield the fields that are called one of `names`, then those that have it as a word."""
    fields = [field for field in rows.fields if rows.fields[field].notna().any()]
    bare = {field: plain(re.sub(r"[(\[].*", "", field)) for field in fields}
    found = [field for name in names.split() for field in fields if bare[field] == name]
    if not whole:
        by_length = sorted(fields, key=len)
        found += [field for name in names.split() for field in by_length if name in _words(field)]
    yield from dict.fromkeys(found)


def _words(field: str) -> list[str]:
    return [plain(word) for word in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", field)]


def _accepted(
    rows: Layer, names: str, read: Callable[[Layer, str], pd.Series], *, whole: bool = False
) -> str | None:
    """Return the first field that `read` takes. A few bad values in a likely one are a doubt."""
    for field in _named(rows, names, whole=whole):
        trial = rows.on_trial()
        values = read(trial, field)
        if 2 * values.count() <= len(values) or not values.any():
            continue
        if not trial.faults:
            return field
        for fault in trial.faults:
            logger.warning("%s", fault)
    return None


def _clock_times(rows: Layer, field: str) -> pd.Series:
    """Read times, unless they are bare numbers under a name as vague as "from"."""
    times = read_times(rows, field)
    is_clear = re.search("open|clos", plain(field)) or rows.text(field).str.contains(":").any()
    return times if is_clear else times.iloc[:0]


def _quantity(rows: Layer) -> str | None:
    rates = {*_named(rows, _PER_DAY, whole=True), *_named(rows, f"{_PRICE} max limit id")}

    def amounts(layer: Layer, field: str) -> pd.Series:
        return pd.Series(dtype=float) if field in rates else read_numbers(layer, field)

    if weight := _accepted(rows, _WEIGHT, amounts):
        return weight
    volume = _accepted(rows, _VOLUME, amounts)
    fill = volume and _accepted(rows, _FILL, read_numbers)
    if not fill or fill == volume or next(_named(rows, _PER_DAY, whole=True), None):
        return volume
    return f"{fill}*{volume}" + ("/100" if read_numbers(rows.on_trial(), fill).max() > 1.5 else "")


def _id(rows: Layer) -> str | None:
    """Prefer a field that is different in every row, and else take one that mostly is."""
    fields = [*_named(rows, _ID), *(f for f in rows.fields if re.search("(?i)[a-z]{3}id$", f))]
    shares = {f: rows.text(f).replace("", None).nunique() / len(rows.fields) for f in fields}
    unique = [field for field in fields if shares[field] == 1]
    usable = [field for field in fields if shares[field] > 0.5 and plain(field).endswith("id")]
    return next(iter(unique or usable), None)


def _label(rows: Layer) -> str | None:
    """Take a name, or else the words that best tell the sites apart. A category is no label."""
    variety = {}
    for field in _named(rows, _LABEL):
        cells = rows.text(field)
        wordy = cells[cells.str.contains(r"[^\W\d]{2}") & (cells.str.len() <= _LONGEST_LABEL)]
        if 2 * len(wordy) > len(cells) and 4 * wordy.nunique() > len(wordy):
            variety[field] = wordy.nunique()
    names = [field for field in variety if plain(field) in ("label", "name")]
    return names[0] if names else max(variety, key=variety.__getitem__, default=None)


def _opening_hours(rows: Layer) -> str | None:
    for field in _named(rows, opening_hours.USUAL_FIELDS, whole=True):
        cells = rows.text(field)
        cells = cells[cells != ""]
        understood = cells.isin([cell for cell in set(cells) if parse_hours(cell)])
        if cells.empty:
            continue
        if understood.mean() >= 0.8:
            return field
        logger.warning(
            '%s: "%s" is left out, as only %d of its %d opening hours are understood.',
            *(rows.name, field, understood.sum(), len(cells)),
        )
    return None
