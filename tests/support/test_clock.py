import datetime as dt

import pytest

from mprp_gis.support.clock import format_time, parse_break, parse_span, parse_time
from mprp_gis.support.errors import InputError


@pytest.mark.parametrize(
    "value",
    [
        *("7:30", "07:30:00", "7.30", "7,30", "7h30", "0730", " 7:30 Uhr", "7:30 AM", "7.30a.m."),
        *("0.3125", "0,3125", "1899-12-30 07:30:00", "7:30\u202fAM", 0.3125, 7.3, 730),
        *(dt.time(7, 30), dt.timedelta(hours=7.5), dt.datetime(2026, 3, 3, 7, 30)),
        *("７：３０", "7時30分", "7u30", "kl. 7.30", "7h30m", "0730 hrs", "730am", "7:30 a. m."),
        dt.datetime(1899, 12, 30, 7, 30),
    ],
)
def test_half_past_seven(value):
    assert parse_time(value) == 450


@pytest.mark.parametrize(
    ("value", "hours"),
    [("7 AM", 7), ("12 AM", 0), ("12 pm", 12), ("7PM", 19), ("24:00", 24), ("26:00", 26), (7, 7),
     (dt.datetime(1900, 1, 1, 2), 26)],
)  # fmt: skip
def test_whole_hours(value, hours):
    assert parse_time(value) == hours * 60


@pytest.mark.parametrize("value", ["", "soon", "7:60", "7.5", 7.5, "13 PM", "-1:00", True, "480"])
def test_what_is_no_time_or_could_be_two(value):
    with pytest.raises(InputError, match="HH:MM"):
        parse_time(value)


def test_spans_cross_midnight():
    assert parse_span("22:00-06:00") == (1320, 1800)
    assert parse_span("6 AM – 2 PM") == (360, 840)
    with pytest.raises(InputError, match="06:00-14:00"):
        parse_span("06:00")


@pytest.mark.parametrize("text", ["9-5", "7:00-3:30", "1-5pm", "10-6am"])
def test_a_span_that_leaves_the_half_of_the_day_open(text):
    with pytest.raises(InputError, match="24-hour clock"):
        parse_span(text)


def test_spans_that_are_clear_enough():
    spans = [parse_span(text) for text in ("9-5pm", "22-6", "6 bis 14 Uhr", "06:00-05:00")]
    assert spans == [(540, 1020), (1320, 1800), (360, 840), (360, 1740)]


def test_a_break_moves_to_the_shifts_day():
    assert parse_break("30@11:00-13:00", (360, 840)) == (30, 660, 780)
    assert parse_break("30@01:00-02:00", (1320, 1800)) == (30, 1500, 1560)
    assert parse_break("45 min @ 23:30-00:30", (1320, 1800)) == (45, 1410, 1470)
    assert parse_break("30@01:00-02:00", (1200, 1440)) == (30, 60, 120)
    with pytest.raises(InputError, match="ends before it starts"):
        parse_break("30@13:00-11:00", (360, 840))


def test_formatting_rounds_and_counts_on_past_midnight():
    assert format_time(1559.9) == "26:00"
    assert format_time(450.5, seconds=True) == "07:30:30"
