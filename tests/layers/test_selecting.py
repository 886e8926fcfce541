import datetime as dt

import pytest

from mprp_gis.support.errors import InputError
from tests.layers.samples import bins, read

BINS = bins(
    id=list("ABCD"),
    fill=["70", "95,5", "9", "100"],
    kind=["Glass", "paper and card", "paper", ""],
    zone=["Zone 2", "zone 10", "Zone 9", "Zone 1"],
    code=["007", "7", "1.10", "1.1"],
    seen=["2026-03-02 08:00", "2026-03-03T23:30:00", "1.3.2026", "2026-12-24"],
    due=["3/14/2026", "3/2/2026", "4/1/2026", "12/1/2025"],
    built=[dt.date(2020, 1, n) for n in (1, 2, 3, 4)],
    opens=["7:00", "10:00", "6 PM", "09:30"],
    level=["70%", "95 %", "9%", "100%"],
    **{"bins>240l": [1, 2, 3, 4], "class": [">70", ">70", "<70", "a=b"]},
)


def kept(*where, layer=BINS):
    return "".join(read(layer, id="id", where=where).table["site_id"])


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("fill>=70", "ABD"), ("fill > 70", "BD"), ("fill<70", "C"), ("FILL ≤ 95.5", "ABC"),
        ("fill!=70", "BCD"), ("fill<>70", "BCD"), ("fill==70", "A"), ("fill=95.50", "B"),
        ("level>=70", "ABD"), ("level>70%", "BD"), ("level=95", "B"),
        ("kind!=glass", "BCD"), ("kind~PAPER", "BC"), ("kind!~paper", "AD"), ("kind!=", "ABC"),
        ("\"kind\" = 'paper'", "C"), ("zone<=zone 9", "ACD"),
        ("code=007", "A"), ("code=7", "B"), ("code=1.10", "C"),
        ("seen>=2026-03-02", "ABD"), ("seen<=2026-03-03", "ABC"), ("seen=2026-03-03", "B"),
        ("seen>2026-03-02 09:00", "BD"), ("seen<2.3.2026", "C"), ("due>2026-03-10", "AC"),
        ("built>2020-01-02", "CD"), ("built<3 Jan 2020", "AB"),
        ("opens<10:00", "AD"), ("opens>=10", "BC"),
        ("opens=18:00", "C"),
        ("bins>240l>=3", "CD"), ("bins>240l=1", "A"), ("class=>70", "AB"), ("class=a=b", "D"),
    ],
)  # fmt: skip
def test_a_condition(where, expected):
    assert kept(where) == expected


def test_on_one_field_only_equals_and_contains_are_alternatives():
    assert kept("fill>=70", "fill<100") == "AB"
    assert kept("kind=glass", "kind~card") == "AB"
    assert kept("kind!=glass", "kind!=paper") == "BD"
    assert kept("kind~paper", "kind!=paper") == "B"
    assert kept("kind~paper", "fill<50") == "C"


def test_rows_that_cannot_be_compared_and_slips_are_named(caplog):
    assert kept("fill<70", layer=bins(id=list("ABCD"), fill=["5", "", "n/a", "80"])) == "A"
    assert 'rows 2, 3: "fill" holds no number' in caplog.text
    assert kept("kind!=glas") == "ABCD"
    assert 'Did you mean "Glass"' in caplog.text


def test_thousands_are_compared_as_thousands():
    litres = bins(id=list("ABC"), litres=["240", "1.100", "660"])
    assert kept("litres>700", layer=litres) == kept("litres>=1.100", layer=litres) == "B"
    assert read(litres, where=["id=B"], quantity="litres").table["quantity"].tolist() == [1100]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("fill", "is not FIELD=VALUE"), ("kind^=paper", "is not FIELD=VALUE"),
        ("!kind=paper", "is not FIELD=VALUE"), ("fill=>70", "write fill>=70"),
        ("fill>high", "cannot be compared"), ("fill>", "cannot be compared"),
        ("fill>70 and kind=glass", "one condition to each"), ("kind>5", "cannot be compared"),
        ("seen>soon", "cannot be compared"), ("seen>3/2/2026", "either way round"),
        ("fill>1,000", "1000 or 1"), ("kind~", "lacks the text"), ("fill>100", "no row has"),
        ("fil>1", 'Did you mean "fill"'),
    ],
)  # fmt: skip
def test_refusals(where, message):
    with pytest.raises(InputError, match=message):
        kept(where)


def test_what_a_spreadsheet_holds_behind_its_formats(caplog):
    sheet = bins(id=list("AB"), fill=[0.5, 0.9], due=[True, False], seen=[46080, 46095])
    assert kept("fill<70%", layer=sheet) == kept("due=yes", layer=sheet) == "A"
    assert kept("seen>=2026-03-01", layer=sheet) == "B"
    kept("fill<70", layer=sheet)
    assert "Did you mean 70%?" in caplog.text


@pytest.mark.parametrize(
    "dates",
    [
        [20260113, 20260202],
        ["20260113T070000Z", "20260202T070000Z"],
        ["Tue, 13 Jan 2026 07:00:00 GMT", "Monday, February 2, 2026"],
        ["Di 13.01.2026 08:00", "Mo. 02.02.2026"],
    ],
)
def test_dates_that_are_packed_or_follow_a_weekday(dates):
    assert kept("seen<2026-02-01", layer=bins(id=list("AB"), seen=dates)) == "A"
