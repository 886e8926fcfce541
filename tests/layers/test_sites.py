import pandas as pd
import pytest

from mprp_gis.support.errors import InputError
from tests.layers.samples import bins, read

DAY_SHIFT, NIGHT_SHIFT = (360, 840), (1320, 1800)


def test_where_keeps_the_rows_numbers():
    layer = bins(type=["Glass", "paper", "glass ", "metal"], district=[1.0, 1.0, 2.0, None])

    def kept(*where):
        return read(layer, where=where).table["site_id"].tolist()

    assert kept("TYPE=glass") == [1, 3]
    assert kept("type=glass", "district=2") == [3]
    assert kept("type=metal", "type=paper") == [2, 4]
    assert kept("district=") == [4]
    with pytest.raises(InputError, match='Did you mean "paper"'):
        kept("type=papier")
    with pytest.raises(InputError, match="no row has type=paper and district=2"):
        kept("type=paper", "district=2")


def test_unselected_rows_are_not_judged():
    table = read(bins(kg=["5", "n/a"], day=["Mo", "Tu"]), quantity="kg", where=["day=Mo"]).table
    assert table["quantity"].tolist() == [5]


def test_ids_stay_distinguishable(caplog):
    table = read(bins(id=[7.0, 7.0, None, "7#2"]), id="id").table
    assert table["site_id"].tolist() == ["7", "7#3", "row 3", "7#2"]
    assert 'repeats "7"' in caplog.text


def test_a_number_is_a_value_unless_a_field_has_that_name():
    layer = bins(**{"2025": [3], "15": [4]})
    quantities = [read(layer, quantity=q).table["quantity"][0] for q in ("2025", "1.5", "2,5", 15)]
    assert quantities == [3, 1.5, 2.5, 15]


def test_bad_values_are_reported_together(save):
    path = save("Bins\nlon,lat,kg,from\n4.9,52,n/a,7:00\n4.9,52,-3,7:00\n4.9,52,3,dawn\n")
    with pytest.raises(InputError) as raised:
        read(path, quantity="kg", opens="from")
    first, second, third = str(raised.value).splitlines()
    assert first.startswith('bins.csv, row 1: "kg" is "n/a", not a number. Correct it')
    assert "line 3" in first
    assert second.startswith('bins.csv, row 2: "kg" is "-3", which is negative')
    assert third.startswith('bins.csv, row 3: "from" is "dawn", not a time')


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"quantity": "wieght"}, 'no field "wieght" for --quantity. Did you mean "weight"'),
        ({"quantity": -4}, "0 or more"),
        ({"quantity": "1,200"}, "1200 or 1.2"),
        ({"quantity": "start", "initial": "weight"}, 'row 1: "weight" is "5", more than'),
        ({"quantity": "weight", "initial": 6}, "less than --initial 6"),
        ({"quantity": 1, "initial": 2}, "--initial 2 is more"),
        ({"opens": "15:00", "closes": "09:00"}, "--opens 15:00.*closes before it opens.*26:00"),
        ({"opens": "15:00", "closes": "end"}, "row 1.*closes before it opens.*26:00"),
        ({"closes": "ende"}, 'Did you mean "end"'),
        ({"required": "weight"}, "neither yes nor no"),
        ({"opening_hours": "weight"}, "not opening hours"),
        ({"opening_hours": "weight", "date": "0026-03-03"}, "a year from 1901"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        read(bins(weight=[5], start=[2], end=["9:00"]), **options)


def test_empty_and_zero_quantities():
    layer = bins(kg=[None, 0, 0, 4], must=["Yes", "", "ja", False])
    table = read(layer, quantity="kg", required="must").table
    assert table["reason"].tolist() == ['no quantity: "kg" is empty', "", "", ""]
    assert table["required"].tolist() == [True, False, True, False]


def test_a_callers_frame_is_left_alone():
    layer = bins().set_axis(["a", "b", "b"])
    before = layer.copy()
    sites = read(layer, quantity="kg", required="all")
    pd.testing.assert_frame_equal(layer, before)
    assert sites.table.index.equals(sites.fields.index)
    assert sites.table["required"].all()


@pytest.mark.parametrize(
    ("horizon", "opens", "closes", "expected"),
    [
        (DAY_SHIFT, None, "", (360, 840)),
        (DAY_SHIFT, "5:00", "9 AM", (300, 540)),
        (DAY_SHIFT, "9:00", None, (540, 840)),
        (DAY_SHIFT, None, "9:00", (360, 540)),
        (DAY_SHIFT, "9:00", "00:00", (540, 1440)),
        (DAY_SHIFT, "15:00", "18:00", None),
        (DAY_SHIFT, "15:00", None, None),
        (DAY_SHIFT, "22:00", "31:00", (-120, 420)),
        (DAY_SHIFT, "0.25", "0.5", (360, 720)),
        (NIGHT_SHIFT, "23:00", "02:00", (1380, 1560)),
        (NIGHT_SHIFT, "02:00", "04:00", (1560, 1680)),
        (NIGHT_SHIFT, "02:00", None, (1560, 1800)),
        (NIGHT_SHIFT, None, "04:00", (1320, 1680)),
        (NIGHT_SHIFT, "09:00", "17:00", None),
        (NIGHT_SHIFT, "00:00", "24:00", NIGHT_SHIFT),
        (NIGHT_SHIFT, "00:00", "00:00", NIGHT_SHIFT),
        (DAY_SHIFT, "00:00", "24:00", (0, 1440)),
    ],
)
def test_windows(horizon, opens, closes, expected):
    layer = bins(a=[opens], b=[closes])
    site = read(layer, horizon=horizon, opens="a", closes="b").table.iloc[0]
    assert site["reason"] == ("" if expected else "closed during the shift")
    assert expected is None or (site["opens"], site["closes"]) == expected


@pytest.mark.parametrize(
    ("hours", "horizon", "expected"),
    [
        ("Mo-Fr 08:00-18:00; Sa 10:00-12:00", DAY_SHIFT, (480, 1080)),
        ("Tu 07:00-08:00,10:00-13:00,13:30-23:00", DAY_SHIFT, (600, 780)),
        ("24/7", DAY_SHIFT, DAY_SHIFT),
        ("", DAY_SHIFT, DAY_SHIFT),
        ("Di–Fr 7.30–18 Uhr", DAY_SHIFT, (450, 1080)),
        ("Mo 09:00-10:00 Tu8:00-12:00", DAY_SHIFT, (480, 720)),
        ("Mon-Fri 8-17", DAY_SHIFT, (480, 1020)),
        ("Mon - Fri 8am - 5:30pm", DAY_SHIFT, (480, 1050)),
        ("Tu 18:00-02:00", NIGHT_SHIFT, (1080, 1560)),
        ("We 04:00-09:00", NIGHT_SHIFT, (1680, 1980)),
        ("Sa-Su 08:00-18:00", DAY_SHIFT, None),
    ],
)
def test_opening_hours_on_a_tuesday(hours, horizon, expected):
    site = read(bins(h=[hours]), horizon=horizon, opening_hours="h", date="2026-03-03").table.iloc[
        0
    ]
    assert site["reason"] == ("" if expected else "closed during the shift")
    assert expected is None or (site["opens"], site["closes"]) == expected


def test_holidays_are_those_of_the_sites_country():
    layer = bins(h=["Mo-Su 08:00-18:00; PH off", "ask Jan"])
    kings_day = read(layer, opening_hours="h", date="2026-04-27").table["reason"]
    assert kings_day[0] == "closed during the shift"
    assert "not understood" in kings_day[1]
    assert read(layer, opening_hours="h", date="2026-04-28").table["opens"][0] == 480
    with pytest.raises(InputError, match="--date"):
        read(layer, opening_hours="h")


def test_labels_and_ids_as_they_are_written(caplog):
    table = read(bins(id=["A", "A", "9E+17"], name=["Dam", None, 5.0]), id="id", label="name").table
    assert table["given_id"].tolist() == ["A", "A", "9E+17"]
    assert table["label"].tolist() == ["Dam", "", "5"]
    assert 'row 3: "id" has lost digits' in caplog.text
