import numpy as np
import pytest

from mprp_gis.rounds import figures


@pytest.mark.parametrize(
    ("minutes", "shown"),
    [(450, "07:30"), (1439.7, "00:00 +1"), (28 * 60 + 48, "04:48 +1"), (-30, "23:30 -1")],
)
def test_times_read_as_a_clock_shows_them(minutes, shown):
    assert figures.clock(minutes) == shown


def test_figures_carry_their_units():
    assert figures.money(7424.7, "EUR") == "7,424.70 EUR"
    assert figures.quantity(1234.5, "kg") == "1,234 kg"
    assert figures.duration(425.2) == "7 h 05 min"


def test_a_total_rounds_as_its_one_row_does():
    spellings = {figures.money(x) for x in (1733.025, 1733.0249999999, np.float64(1733.025))}
    assert len(spellings) == 1
