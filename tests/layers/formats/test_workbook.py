import openpyxl
import pytest

from mprp_gis.layers import FleetDefaults, read_fleet
from mprp_gis.support.errors import InputError
from tests.layers.samples import read, save_xlsx

ROWS = [["id", "lon", "lat", "kg", "zone"], ["A", 4.9, 52.35, 60, "north"], ["B", 4.91, 52.35, 70]]


def edited(path, edit, rows=ROWS):
    book = openpyxl.load_workbook(save_xlsx(path, bins=rows))
    edit(book["bins"])
    book.save(path)
    return path


@pytest.mark.parametrize("cell", ["A1048576", "XFD20000", "XFD1048576", "G40"])
def test_a_stray_space_does_not_count(tmp_path, cell):
    path = edited(tmp_path / "bins.xlsx", lambda sheet: sheet.__setitem__(cell, " "))
    assert read(path, quantity="kg").table["quantity"].tolist() == [60, 70]


def test_a_stray_value_far_out_is_not_blamed_on_damage(tmp_path):
    path = edited(tmp_path / "bins.xlsx", lambda sheet: sheet.__setitem__("XFD1048576", "x"))
    with pytest.raises(InputError, match="far to the right of or below"):
        read(path)


def test_a_merged_cell_holds_for_its_rows(tmp_path):
    rows = [[], [], *([None, *row] for row in ROWS)]
    path = edited(tmp_path / "bins.xlsx", lambda sheet: sheet.merge_cells("F4:F5"), rows)
    sites = read(path, where=["zone=north"], id="id")
    assert sites.table["site_id"].tolist() == ["A", "B"]


@pytest.mark.parametrize(
    "units", [",deg,deg,kg", "-,°,°,[kg]", ",WGS84,WGS84,(kg/week)", ",,,in kg"]
)
def test_a_row_of_units_is_passed_over(save, units):
    table = read(save(f"id,lon,lat,weight\n{units}\nA,4.9,52.35,60\n"), quantity="weight").table
    assert table[["site_id", "quantity"]].to_numpy().tolist() == [[1, 60]]


def test_a_first_row_that_is_only_poorly_filled_stays(save):
    for row in ("T,,,", "t,-,-,", "old,n/a,n/a,x"):
        assert len(read(save(f"id,lon,lat,kg\n{row}\nA,4.9,52.35,60\n")).table) == 2


def test_a_fleets_row_of_units_says_what_its_limits_are_in(save):
    path = save("name,capacity,max_km,max_hours\n,kg,miles,min\nvan,500,50,450\n")
    (van,) = read_fleet(path, defaults=FleetDefaults(depot=(4.9, 52.35)))
    assert (van.capacity, van.max_km, van.max_hours) == pytest.approx((500, 80.4672, 7.5))
