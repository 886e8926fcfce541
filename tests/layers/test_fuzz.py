"""Each parser gives a value or an InputError for any text, and the right value for its own kind.

MPRP_GIS_FUZZ is the number of inputs, such as 1000000.
"""

import logging
import math
import operator
import os
import random
import re

import pytest
import shapely

from mprp_gis.layers import open_sites
from mprp_gis.layers.selecting import select
from mprp_gis.layers.values.amounts import Amounts
from mprp_gis.layers.values.days import Calendar, read_days
from mprp_gis.layers.values.formulas import parse_formula
from mprp_gis.layers.values.hours_syntax import parse_hours
from mprp_gis.layers.values.numbers import read_numbers
from mprp_gis.layers.values.numerals import parse_number
from mprp_gis.layers.values.opening_hours import ORDINARY_MONDAY, read_hours
from mprp_gis.layers.values.opens_closes import read_windows
from mprp_gis.layers.values.stamps import parse_stamp
from mprp_gis.layers.values.units import MINUTES, split_unit
from mprp_gis.support import clock, lonlat
from mprp_gis.support.errors import InputError
from tests.layers.samples import bins

INPUTS = int(os.environ.get("MPRP_GIS_FUZZ", 10_000))

NOISE = [*"0123456789" * 2, *".,:;-+*/ ()[]'\"°eEhTZ%$€=<>!~@|_\\\n\0²½٣７−\u00a0\u200b\u0301ß"]
NOISE += ["nan", "inf", "1e999", "9" * 30, "00", "am", "km", "fill", "9999-12-31", "0001-01-01"]
NUMBERS = ["1,234.5", "1.100", "$ 0.50", "(3,00 €)", "1 200 kg", "1e-3", "0:05:00", "90 s"]
TIMES = ["7:30 PM", "0.3125", "2026-03-02T07:00:00+01:00", "3/2/2026 8:00", "46083.5", "7h30",
         "22:00-06:00", "30@11:00-13:00", "1772434800000", "8:00;14:00", "26:00Z",
         "Mon, 2 Mar 2026 07:00 GMT", "20260302T070000Z"]  # fmt: skip
POSITIONS = ["52°21'22.5\"N 4°54'E", "N 52 21.5", "4d54m00sW", "POINT (4.9 52.3)", "4,9;52,3"]
FORMULAS = ["fill*volume/100", "(fill+1)*-2", "40/km", '"fill"/(volume-1000)', "1,5×fill"]
CONDITIONS = ["fill>=70", "kind~pa", "kind!=glass", "seen<2026-03-03 08:00Z", "seen=7:00", "kind<m"]
HOURS = ["Mo-Fr 08:00-12:00,14:00-18:00; PH off", 'Sa 8-12 Uhr || "ask"', "(sunrise+01:00)-dusk",
         "Jan 01-15 Mo[1] 22:00-26:00 unknown", "week 1-53/2 Fri 9am-5pm",
         "2025 easter +1 day"]  # fmt: skip
DAYS = ["1;4", "Mo-Fr", "2025-02-18", "lunes y jueves", "2-5"]

LAYER = open_sites(
    bins(fill=[70, 5, None], volume=["1.000,5", "240", "0"], kind=["glass", "paper", ""],
         seen=["2026-03-02 07:00", "3.3.2026", ""])
)  # fmt: skip
WEEK, NIGHT, TROMSO = Calendar(7, ORDINARY_MONDAY), (1320, 1800), shapely.Point(18.96, 69.65)


def mangled(rng, samples):
    text = rng.choice(samples) if rng.random() < 0.9 else ""
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(text))
        part = rng.choice([rng.choice(NOISE), rng.choice(NOISE), "", rng.choice(samples)[start:]])
        text = text[:start] + part + text[start + rng.choice([0, 0, 1, 1, 3]) :]
    return text


def column_of(text):
    layer = LAYER.on_trial()
    return type(layer)(name="fuzz", fields=layer.fields[["kind"]].assign(cell=[text, "", text]))


def a_number(text):
    for mark in ".,":
        number = parse_number(split_unit(text)[0], mark)
        assert math.isnan(number) or number == 0 or re.search(r"\d", text)


def a_time(text):
    stamp = parse_stamp(text)
    assert stamp is None or stamp.date or 0 <= stamp.minutes <= 7 * clock.DAY
    start, end = clock.parse_break(text, NIGHT)[1:] if "@" in text else clock.parse_span(text)
    assert 0 <= start <= end


def a_position(text):
    angle = lonlat.parse_angle(text)
    assert angle is None or math.isfinite(angle.degrees)
    numbers = lonlat.numbers_in(text) or [0, 0]
    assert len(numbers) == 2
    assert all(map(math.isfinite, numbers))


def a_formula(text):
    assert parse_formula(text, {"fill": "fill", "volume": "volume"}.get, "--quantity") is not None


def a_quantity(text):
    layer = LAYER.on_trial()
    values = Amounts(layer, layer.fields["fill"].fillna(0)).read(text, "--quantity")
    layer.raise_faults()
    assert values.dropna().between(0, 1e15).all()


def a_condition(text):
    assert 1 <= len(select(LAYER.on_trial(), [text]).fields) <= 3


def a_field_of_numbers(text):
    layer = column_of(text)
    values = read_numbers(layer, "cell", scale=MINUTES if len(text) % 2 else None)
    layer.raise_faults()
    assert 0 <= values[1] <= 1e15 or not layer.text("cell")[1]


def a_field_of_times(text):
    table = read_windows(column_of(text), "cell", None, NIGHT, WEEK, TROMSO)
    assert all(window.opens <= window.closes for window in table["windows"][1])


def opening_hours(text):
    if parse_hours(text):
        table = read_hours(column_of(text), "cell", ORDINARY_MONDAY, 7, NIGHT, TROMSO)
        assert all(window.opens < window.closes for window in table["windows"][1])


def some_days(text):
    assert set(read_days(column_of(text), "cell", WEEK)[1]) <= set(range(7))


# The shares are small where each input goes through pandas.
@pytest.mark.parametrize(
    ("check", "samples", "share"),
    [
        (a_number, NUMBERS, 0.25),
        (a_time, TIMES, 0.25),
        (a_position, POSITIONS, 0.25),
        (a_formula, FORMULAS, 0.19),
        (a_quantity, FORMULAS, 0.01),
        (a_condition, CONDITIONS, 0.02),
        (a_field_of_numbers, NUMBERS, 0.005),
        (a_field_of_times, TIMES, 0.005),
        (opening_hours, HOURS, 0.015),
        (some_days, DAYS, 0.005),
    ],
)
def test_any_text_gives_a_value_or_a_message(check, samples, share, caplog):
    caplog.set_level(logging.ERROR, "mprp_gis")
    rng, read, crashes = random.Random(1), 0, {}
    for _ in range(round(INPUTS * share)):
        text = mangled(rng, samples)
        try:
            check(text)
            read += 1
        except InputError:
            pass
        except Exception as error:
            crashes.setdefault(repr(error)[:60], text)
    assert not crashes
    assert read


def test_what_is_written_in_any_style_is_read_back():
    rng = random.Random(1)
    for _ in range(INPUTS // 20):
        number = round(rng.uniform(0, 10 ** rng.randint(1, 8)), 2)
        group, mark = rng.choice([",.", ".,", " ,", "'.", "\u202f,"])
        written = f"{number:,}".translate({44: group, 46: mark})
        written = rng.choice(["{}", "${}", "{} €", "{}kg", "CHF {}", "{} m³"]).format(written)
        assert parse_number(split_unit(written)[0], mark) == number, written

        hour, minute = rng.randrange(24), rng.randrange(60)
        form = rng.choice(
            ["{0}:{1:02}", "{0:02}h{1:02}", "{2}.{1:02} {3}", "2.3.2026 {0}:{1:02}:00"]
        )
        written = form.format(hour, minute, hour % 12 or 12, "am" if hour < 12 else "P.M.")
        assert parse_stamp(written).minutes == hour * 60 + minute, written

        parts, letter = (rng.randrange(90), minute, rng.randrange(600) / 10), rng.choice("NSEW")
        form = rng.choice(["{}°{}'{}\"{}", "{3} {0} {1} {2}", "{}d{}m{}s{}", "{}:{:02}:{} {}"])
        degrees = sum(map(operator.truediv, parts, (1, 60, 3600))) * (-1 if letter in "SW" else 1)
        assert lonlat.parse_angle(form.format(*parts, letter)).degrees == pytest.approx(degrees)
