import datetime as dt
from decimal import Decimal

import geopandas as gpd
import pytest
import shapely

from mprp_gis.support.errors import InputError
from tests.layers.samples import bins, read

BIN = bins(fill=[70], volume=[1000], fill100=[1], net_weight=[8], none=[0],
           **{"Size (l)": [240], "kg/day": [3], "100": [5]})  # fmt: skip


def amounts(cells, option="quantity", column=None):
    return read(bins(n=cells), **{option: "n"}).table[column or option].tolist()


@pytest.mark.parametrize(
    ("formula", "expected"),
    [("fill*volume/100", 700), (" ( Fill / 100 ) × VOLUME ", 700), ("fill/100", 0.7),
     ("Size (l)*0,5", 120), ("size l * 2", 480), ("kg/day*7", 21), ('"kg/day" * 7', 21),
     ("fill+volume*2", 2070), ("volume-fill-30", 900), ("volume/10/4", 25), ("net-weight", 8),
     ("100", 5), ("2*1e-1", 0.2)],
)  # fmt: skip
def test_formulas(formula, expected):
    assert read(BIN, quantity=formula).table["quantity"][0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "message"),
    [("fill*volme", 'Did you mean "volume"'), ("fill**2", "is missing"), ("(fill*2", "not closed"),
     ("fill/none", "row 1.*divides by"), ("1/0", "divides by"), ("fill-volume", "negative"),
     ("len('ab')", "has no field"), ("(" * 40 + "1" + ")" * 40, "nested"),
     ("fill*1,000", "1000 or 1"), ("40/km", 'no field "km"')],
)  # fmt: skip
def test_what_is_no_formula(formula, message):
    with pytest.raises(InputError, match=message):
        read(BIN, quantity=formula)


def test_an_empty_factor_skips_the_site_and_a_share_is_doubted(caplog):
    table = read(bins(fill=[0.7, None], volume=[100, 100]), quantity="fill*volume/100").table
    assert table["reason"].tolist() == ["", 'no quantity: "fill*volume/100" is empty']
    assert "leave out the /100" in caplog.text


@pytest.mark.parametrize("spec", ["40/km", "40 per km", "km*40", "rate/km", "rate*KM"])
def test_lines_have_a_quantity_by_the_km(spec):
    # Web Mercator stretches lengths at 60° north to twice their size.
    line = shapely.MultiLineString([[(25, 60), (25, 60.005)], [(25.1, 60), (25.1, 60.005)]])
    layer = gpd.GeoDataFrame({"rate": [40, 40]}, geometry=[line, shapely.Point(25, 60)], crs=4326)
    table = read(layer.to_crs(3857), quantity=spec, lines=True).table
    assert table["km"].tolist() == pytest.approx([1.1141, 0], abs=1e-4)
    assert table["quantity"].tolist() == pytest.approx([44.56, 0], abs=0.01)
    assert table["line"][0].equals_exact(line, 1e-9)
    assert table["line"][1] is None


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["$0.50", "$1,200.00", "$ -", "3"], [0.5, 1200, 0, 3]),
        (["0,50 €", "1.200,00\u00a0€", "€ 5,-"], [0.5, 1200, 5]),
        (["CHF 1'200.50", "CHF 3"], [1200.5, 3]),
        (["60 kg", "70kg", "1 200 KG"], [60, 70, 1200]),
        (["2,5 m³", "5 m3"], [2.5, 5]),
        (["0.12 €/kg", "1 €/kg"], [0.12, 1]),
        (["240 l", "1.100 l", "660 l"], [240, 1100, 660]),
        (["240", "1.100", "660"], [240, 1100, 660]),
        (["240", "1,100", "660"], [240, 1100, 660]),
        ([Decimal("1.100"), Decimal(240)], [1.1, 240]),
        (["1100L", "240 litres"], [1100, 240]),
        (["2", "1.100", "3"], [2, 1.1, 3]),
        (["240", "1.125", "660"], [240, 1.125, 660]),
    ],
)
def test_numbers_as_they_are_written(cells, expected):
    assert amounts(cells) == expected


@pytest.mark.parametrize("cells", [["240", "1.100"], ["240", "1.125"], ["1.100", "2.500"]])
def test_a_doubtful_point_is_never_passed_in_silence(cells, caplog):
    amounts(cells)
    assert "--decimal" in caplog.text


@pytest.mark.parametrize(
    "cells",
    [["500 kg", "1.2 t"], ["$1", "€1"], ["5k"], ["2 Mio"], ["5²"], ["1½"], ["3-4"], ["2x240"],
     ["<5"], ["1e300"], [True]]
)  # fmt: skip
def test_what_is_not_one_number(cells):
    with pytest.raises(InputError, match="row"):
        amounts(cells)


def test_a_price_may_be_negative():
    assert amounts(["-$2.50", "($3.00)", "$-1", "−4"], "price") == [-2.5, -3, -1, -4]
    assert read(bins(), price=-0.5).table["price"][0] == -0.5


def test_minutes_are_converted_from_other_units():
    cells = ["5", "5 min", "90 s", "0,5 h", "0:02:30", dt.time(0, 4)]
    assert amounts(cells, "service_minutes", "service") == [5, 5, 1.5, 30, 2.5, 4]
    in_seconds = read(bins(**{"stop (s)": [30]}), service_minutes="stop (s)")
    assert in_seconds.table["service"][0] == 0.5
    for cell in ("5 kg", "1:30"):
        with pytest.raises(InputError, match="row 1"):
            amounts([cell], "service_minutes")


def test_further_measures_and_the_amounts_of_a_week(caplog):
    layer = bins(kg=[5, None], holds=[100, 100], rate=[20, None], now=[120, 0], n=[2, 8])
    sites = read(layer, quantity="holds", per_day="rate", initial="now", loads=["KG"], days=7)
    assert sites.loads.to_dict("list") == {"KG": [5, 0]}
    assert sites.table.loc[0, ["per_day", "initial"]].tolist() == [20, 100]
    assert sites.table["reason"][1] == 'no per day: "rate" is empty'
    assert "more than full" in caplog.text
    with pytest.raises(InputError, match='row 2: "n" is "8", which does not fit'):
        read(layer, visits="n", days=7)


@pytest.mark.parametrize("cell", ["² kg", "5² kg", "$ .²", "1⅓ t"])
def test_a_raised_digit_or_a_fraction_is_no_digit(cell):
    with pytest.raises(InputError, match="not a number"):
        read(bins(kg=[cell]), quantity="kg")
