import pytest
import shapely

from mprp_gis.layers import Place, read_places
from mprp_gis.scenario import values
from mprp_gis.support.errors import InputError
from tests.layers.samples import bins


def places(spec, role="tip", **options):
    return read_places(values.place(spec), role=role, horizon=(360, 840), **options)


@pytest.mark.parametrize(
    "spec",
    ["4.9,52.35", " 4.9, 52.35", "4,9;52,35", "4,9 52,35", "POINT (4.9 52.35)", (4.9, 52.35),
     "Point (4.9 52.35)", "[4.9, 52.35]", "4.9°, 52.35°", "49e-1,52.35",
     "52°21'N 4.9°E", "E4.9, N52.35",
     ["4.9", "52.35"], shapely.Point(4.9, 52.35), bins(kg=[1]), bins(kg=[1]).geometry],
)  # fmt: skip
def test_ways_to_give_a_depot(spec):
    assert places(spec, "depot") == [Place("depot", 4.9, 52.35)]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("4,9,52,35", "LON,LAT"),
        ("4.9", "LON,LAT"),
        ((4.9, float("nan")), "LON,LAT"),
        ("35.68,139.76", "139.76,35.68"),
        ("121804,484762", "not in degrees"),
        ("yard.geojson", "does not exist"),
        ("147 Hampshire St. West", "neither LON,LAT nor a file"),
    ],
)
def test_what_is_no_place(spec, message):
    with pytest.raises(InputError, match=message):
        places(spec)


def test_the_sites_crs_serves_only_for_projected_numbers(save):
    for spec in ("121804,484762", save("x,y\n121804,484762\n"), save("x,y\n4.9,52.35\n", "b.csv")):
        assert places(spec, crs=28992)[0].lon == pytest.approx(4.9, abs=0.001)


def test_tips_take_their_times_from_columns(caplog):
    layer = bins(Name=["A", "A", "C"], Opens=["7:00", "", "18:00"], unload_minutes=[15, None, 5])
    found = [(tip.name, tip.opens, tip.closes, tip.service_minutes) for tip in places(layer)]
    assert found == [("A", 420, 840, 15), ("A (2)", 360, 840, None)]
    assert 'closed during the shift: "C"' in caplog.text


def test_tips_with_weekly_hours(caplog):
    layer = bins(Öffnungszeiten=["Mo-Fr 7:00-18:00 Uhr, Sa 8:00-12:00 Uhr nur Sperrmüll."])
    assert places(layer)[0].opens == 420
    assert "--date" in caplog.text
    assert places(layer, date="2026-03-07")[0].closes == 720
    with pytest.raises(InputError, match="no tip is open"):
        places(layer, date="2026-03-08")


def test_a_tip_must_be_somewhere(save):
    with pytest.raises(InputError, match="row 2: the tip has no location"):
        places(save("name,lon,lat\nA,4.9,52.3\nB,,\n"))


def test_a_tip_that_closes_for_lunch_and_on_sundays():
    (tip,) = places(bins(opening_hours=["Mo-Sa 07:00-11:00,12:00-16:00"]), days=7)
    assert tip.windows == ((420, 660, tuple(range(6))), (720, 960, tuple(range(6))))


def test_a_tips_columns_may_name_their_unit():
    (tip,) = places(bins(**{"Unloading time (s)": [900], "Closing time (local)": ["13:00"]}))
    assert (tip.service_minutes, tip.closes) == (15, 780)
