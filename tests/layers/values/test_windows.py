import datetime as dt

import pandas as pd
import pytest

from mprp_gis.layers import Window
from mprp_gis.support.errors import InputError
from tests.layers.samples import bins, read

MONDAY = "2026-03-02"
DAY_SHIFT, NIGHT_SHIFT = (360, 840), (1320, 1800)


def hours_of(windows):
    return [(window.opens / 60, window.closes / 60) for window in windows]


def between(opens, closes, horizon=DAY_SHIFT, **options):
    table = read(
        bins(a=[opens], b=[closes]), horizon=horizon, opens="a", closes="b", **options
    ).table
    return table["windows"][0]


def open_hours(text, horizon=(0, 1440), date=MONDAY, **options):
    table = read(bins(h=[text]), horizon=horizon, opening_hours="h", date=date, **options).table
    return table["windows"][0]


@pytest.mark.parametrize(
    ("opens", "closes", "expected"),
    [
        ("2026-03-02 08:00", "2026-03-02T10:00:00", [(8, 10)]),
        ("2026-03-03 08:00", "2026-03-03 10:00", []),
        ("2026-03-01 15:00", "2026-03-04 07:00", [(6, 14)]),
        ("2026-03-01 15:00", "2026-03-02 07:00", [(6, 7)]),
        ("02.03.2026 08:00", "10:00", [(8, 10)]),
        ("3/2/2026 8:00 AM", "3/2/26 1:00 PM", [(8, 13)]),
        ("02/03/2026 08:00", "2026/03/02 10:00", [(8, 10)]),
        ("02-Mar-26 08:00", "March 2nd, 2026 1:00 PM", [(8, 13)]),
        ("2026-03-02", "2026-03-02", [(0, 24)]),
        (None, "2026-03-01", []),
        ("2026-03-03", None, []),
        (dt.datetime(2026, 3, 3, 8), dt.datetime(2026, 3, 3, 9), []),
        ("1899-12-30 08:00:00", "1970-01-01 10:00", [(8, 10)]),
        ("46083.333333", "46083,5", [(8, 12)]),
        # The bins are in Amsterdam, an hour ahead of UTC in March.
        ("2026-03-02T07:00:00Z", "2026-03-02T10:00:00.000+01:00", [(8, 10)]),
        ("07:00Z", "04:00:00-05:00", [(8, 10)]),
        ("2026-03-01T23:30:00Z", dt.datetime(2026, 3, 2, 9, tzinfo=dt.UTC), [(0.5, 10)]),
        ("2026-03-02 08:00:00 CET", "1:30 PM CEST", [(8, 13.5)]),
        (1772434800000, 1772442000, [(8, 10)]),
        ("08:00;12:30", "11:00; 18:00", [(8, 11), (12.5, 18)]),
    ],
)
def test_times_with_dates_and_offsets(opens, closes, expected):
    assert hours_of(between(opens, closes, date=MONDAY)) == expected


def test_summer_time_and_dates_need_a_day_only_where_it_matters():
    assert hours_of(between("07:00Z", "09:00Z", date="2026-07-01")) == [(9, 11)]
    assert hours_of(between("08:00+01:00", "10:00+01:00")) == [(8, 10)]
    assert hours_of(between("2026-03-02 23:00", "2026-03-03 02:00", NIGHT_SHIFT)) == [(23, 26)]
    with pytest.raises(InputError, match="--date"):
        between("07:00Z", "09:00Z")
    with pytest.raises(InputError, match=r"several days.*--date"):
        read(bins(a=["2026-03-02 08:00", "2026-03-03 08:00"]), opens="a")
    with pytest.raises(InputError, match="as many times"):
        between("08:00;14:00", "12:00")


def test_the_name_of_another_zone_is_refused():
    with pytest.raises(InputError, match=r'"10:00 EST".*Europe/Amsterdam'):
        between("08:00 CET", "10:00 EST")


def test_a_dated_window_runs_through_a_week():
    found = between("2026-03-03 10:00", "2026-03-06 07:00", date=MONDAY, days=7)
    assert set(found) == {Window(600, 840, (1,)), Window(360, 840, (2, 3)), Window(360, 420, (4,))}


def test_a_night_shift_meets_a_long_day_twice():
    assert hours_of(between("05:00", "23:00", NIGHT_SHIFT)) == [(5, 23), (29, 47)]


@pytest.mark.parametrize(
    ("text", "expected", "remark"),
    [
        ("Mo-Fr 08:00-12:00,14:00-18:00", [(8, 12), (14, 18)], ""),
        ("Mo-Fr 08:00-18:00; Mo 12:00-13:00 off", [(8, 12), (13, 18)], ""),
        ("Mo-Fr 08:00-18:00; Mo 09:00-10:00", [(9, 10)], ""),
        ('Mo-Fr 08:00-10:00 || "by appointment"', [(8, 10)], ""),
        ('Mo-Fr 08:00-10:00; "call us; or || write"', [(8, 10)], ""),
        ("Mo 08:00-10:00 || 09:00-14:00", [(8, 14)], ""),
        ("Sa 08:00-10:00 || 12:00-14:00", [(12, 14)], ""),
        ('Sa 08:00-10:00 || "by appointment"', [(0, 24)], "unknown"),
        ("Mo 08:00-10:00, Mo 10:00-12:00 unknown", [(8, 10)], ""),
        ("Mo-Fr 08:00-10:00 unknown", [(8, 10)], "unknown"),
        ('Mo 08:00-10:00 "if dry"', [(8, 10)], "unknown"),
        ('Mo 08:00-10:00 open "ring"', [(8, 10)], ""),
        ("Mo 18:00+", [(18, 24)], "unknown"),
        ("Mo 08:00-10:00; PH off", [(8, 10)], "regional"),
        ("Mo 08:00-10:00; SH off", [(8, 10)], "school holidays"),
        ("08:00-12:00; 14:00-18:00", [(8, 12), (14, 18)], "is read as"),
        ("Mo 9:00-5:00", [(9, 29)], "24-hour clock"),
        ("Mo-Fr 8-12 und 14-18 Uhr;", [(8, 12), (14, 18)], ""),
        ("Monday to Friday: 8 am - 5 pm\nSaturday: closed", [(8, 17)], ""),
        ("du lundi au vendredi de 8h30 à 12h", [(8.5, 12)], ""),
        ("ma t/m vr 08.00-17.00 uur", [(8, 17)], ""),
        ("lunes a viernes 9:00-14:00", [(9, 14)], ""),
        ("Lunes a Jueves  8:30 a 21:00. Sábados y festivos 9:00 a 14:00", [(8.5, 21)], "regional"),
        ("Mo-Fr 10:00-18:00; 11:00-15:00", [(11, 15)], ""),
        ("Mo/We/Fr 0800-1200", [(8, 12)], ""),
        ("1900-2200", [(19, 22)], ""),
        ("daily 07:00:00-19:00:00", [(7, 19)], ""),
        ("Mar 01-15 Mon 8am-1pm", [(8, 13)], ""),
        ("24 hours", [(0, 24)], ""),
    ],
)
def test_opening_hours_on_a_monday(text, expected, remark, caplog):
    assert hours_of(open_hours(text)) == expected
    assert remark in caplog.text if remark else not caplog.text


@pytest.mark.parametrize("text", ["2000", "Mo 9-5", "Mo 1-5pm", "ask Jan"])
def test_what_is_no_opening_hours(text):
    with pytest.raises(InputError, match="not opening hours"):
        open_hours(text)


def test_the_sun_rises_where_the_site_is_in_any_letter_case():
    (window,) = open_hours("Sunrise-Sunset", date="2026-12-21")
    assert window[:2] == pytest.approx((8 * 60 + 48, 16 * 60 + 29), abs=5)


def test_hours_follow_the_date_through_a_week():
    text = "Mo-Fr 08:00-18:00; Sa 09:00-12:00"
    from_friday = (Window(480, 1080, (0, 3, 4, 5, 6)), Window(540, 720, (1,)))
    assert open_hours(text, date="2026-03-06", days=7) == from_friday
    assert open_hours(text, date=None, days=7)[1] == Window(540, 720, (5,))
    assert hours_of(open_hours("8am-5pm", date=None)) == [(8, 17)]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [("1;4", (0, 3)), ("1, 4", (0, 3)), (2.0, (1,)), ("2-4", (1, 2, 3)), ("", tuple(range(7))),
     ("Mo;Th", (1, 5)), ("monday and THURSDAY", (1, 5)), ("Mon./Thurs.", (1, 5)), ("Di;Do", (1, 6)),
     ("lunes y jueves", (1, 5)), ("Mo-Fr", (0, 1, 2, 5, 6)), ("Sa - Mo", (3, 4, 5)),
     ("MWF", (0, 2, 5)), ("Mo-We-Fr", (0, 2, 5)),
     ("weekends", (3, 4)), ("2026-03-05;2026-03-08", (1, 4)), ("9", ())],
)  # fmt: skip
def test_days_of_a_week_from_wednesday(cell, expected):
    site = read(bins(d=[cell]), on_days="d", days=7, date="2026-03-04").table.iloc[0]
    assert site["on_days"] == expected
    assert [window.days for window in site["windows"]] == ([expected] if expected else [])
    assert site["reason"] == ("" if expected else "none of its days is planned")


@pytest.mark.parametrize("cell", ["0;3", "T", "Ma", "4-2", "never", "Mo;soon", "1010100"])
def test_what_is_no_days(cell):
    with pytest.raises(InputError, match=r"row 1.*not days"):
        read(bins(d=[cell]), on_days="d", days=7)


def test_one_days_plan_needs_a_date_to_know_its_weekday():
    with pytest.raises(InputError, match="--date"):
        read(bins(d=["Mo"]), on_days="d")


def test_a_field_of_dates_means_whole_days_and_seconds_are_no_dates():
    days = pd.to_datetime([MONDAY])
    assert hours_of(read(bins(a=days, b=days), opens="a", closes="b").table["windows"][0]) == [
        (0, 24)
    ]
    with pytest.raises(InputError, match="not a time"):
        between(43200, 57600)
