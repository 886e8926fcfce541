import math

import pytest

from mprp_gis.layers import FleetDefaults, Place, Truck, read_fleet, trucks_allowed
from mprp_gis.support.errors import InputError
from tests.layers.samples import bins, read

DEPOT = Place("depot", 4.9, 52.35)


def fleet(source, **defaults):
    return read_fleet(
        source, defaults=FleetDefaults(**{"depot": (DEPOT.lon, DEPOT.lat), **defaults})
    )


def test_every_column(save):
    path = save(
        "Name;Count;Capacity (kg);Shift;Cost per km;cost/hour;Fixed cost;Start;End;Break;"
        "Max km;max_stops;MaxLoad\n"
        "big;2;9.000;22:00-06:00;1,5;30;100;4.8,52.3;4.7,52.2;30@01:00-02:00;120;80;20000\n"
    )
    first, second = fleet(path, decimal="comma")
    start, end = Place("depot", 4.8, 52.3), Place("depot", 4.7, 52.2)
    rest = (30, 1500, 1560)
    assert first == Truck("big 1", 9000, (1320, 1800), 1.5, 30, 100, start, end, rest, 120, 80, 2e4)
    assert second.name == "big 2"


def test_options_fill_the_gaps(save):
    path = save("name,capacity,break,count\nvan,,,\nvan,500,none,1\nspare,1,,0\n,7,,1\n")
    trucks = fleet(path, capacity=800, shift="06:00-14:00", break_="30@11:00-12:00", cost_per_km=2)
    assert trucks[0] == Truck("van", 800, (360, 840), 2, 0, 0, DEPOT, DEPOT, (30, 660, 720))
    assert [truck.name for truck in trucks] == ["van", "van (2)", "3"]
    assert (trucks[1].rest, trucks[1].max_km) == (None, math.inf)


def test_shifts_breaks_and_places_in_parts(save):
    path = save(
        "capacity,start,end,start_lon,start_lat,break_minutes,break_from,break_to\n"
        "5,6:00,2:00 PM,4.8,52.3,20,10:00,11:00\n5,7:00,,,,,,\n"
    )
    first, second = fleet(path)
    assert (first.shift, first.end.lon, first.rest) == ((360, 840), 4.8, (20, 600, 660))
    assert (second.shift, second.start, second.rest) == ((420, 1440), DEPOT, None)


def test_a_start_after_midnight_keeps_the_end_of_the_night_shift(save):
    trucks = fleet(save("capacity,shift_start\n5,23:00\n5,01:00\n5,25:00\n"), shift="22:00-06:00")
    assert [truck.shift for truck in trucks] == [(1380, 1800), (60, 360), (1500, 1800)]


def test_a_break_of_no_minutes_needs_no_times(save):
    path = save("capacity,break_minutes,break_from,break_to\n5,0,,\n")
    assert fleet(path, break_="30@11:00-12:00")[0].rest is None


def test_a_layer_without_positions_starts_at_the_depot(save):
    feature = '{"type": "Feature", "properties": {"capacity": 5}, "geometry": null}'
    path = save(f'{{"type": "FeatureCollection", "features": [{feature}]}}', "fleet.geojson")
    assert fleet(path)[0].start == DEPOT


def test_places_by_name_by_file_and_by_geometry(save):
    save("name,lon,lat\nYard,4.5,52.5\n", "yard.csv")
    path = save("capacity,start,end\n5,north,yard.csv\n")
    (truck,) = fleet(path, depot=bins(name=["South", "North"]))
    assert (truck.start.name, truck.end) == ("North", Place("Yard", 4.5, 52.5))
    assert [truck.start.lon for truck in fleet(bins(capacity=[1, 2]))] == pytest.approx(
        [4.9, 4.901]
    )


def test_a_row_of_totals_is_no_truck(save, caplog):
    assert len(fleet(save("name,count,capacity\nvan,2,5\nTotal:,2,5\n"))) == 2
    assert "row 2: a total" in caplog.text


def test_an_unused_column_is_named(save, caplog):
    assert fleet(save("id,name,capacity,driver\n1,van,5,Kim\n"))[0].name == "van"
    assert 'no use is made of "driver", "id"' in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,capacty\na,5", 'Did you mean "capacity"'),
        ("capacity,max_axles\n5,8", '"max_axles" is unknown'),
        ("capacity,cost_per_km\n5,$2/mile", "not a cost per km"),
        ("capacity,cost_per_hour (€/day)\n5,200", "not a cost per hour"),
        ("capacity,shift_start\n5,05:00Z", "in UTC"),
        ("capacity,payload\n5,6", "state the same thing"),
        ("name,count\na,1", "row 1: There is no capacity"),
        ("capacity,count\n0,1\n5,1.5", r"row 2.*whole number(.|\n)*row 1.*nothing to do"),
        ("capacity,count\n5,0", "counts 0 vehicles"),
        ("capacity,count\n5,1e9", "Give 1 to"),
        ("capacity,shift\n5,early\n5,late", r"row 1.*\n.*row 2.*06:00-14:00"),
        ("capacity,break_minutes,break_from,break_to\n5,45,,", 'row 1: "break_minutes" is "45"'),
        ("capacity,start\n5,Northyard", "is not a place"),
        ("capacity,start_lon,start_lat\n5,4.9,", "is not a place"),
    ],
)
def test_refusals(save, content, message):
    with pytest.raises(InputError, match=message):
        fleet(save(content + "\n"))


def test_the_longest_day_further_measures_and_days(save):
    path = save(
        "name,capacity,Max hours,Weight (kg),max_glass,on_days\na,5,7:30,900,0,Mo-Fr\nb,5,,,,\n"
    )
    first, second = fleet(path, max_hours=9, loads=(("weight", 100), ("glass", 2)), days=7)
    assert (first.max_hours, first.capacities, first.on_days) == (7.5, (900, 0), (0, 1, 2, 3, 4))
    assert (second.max_hours, second.capacities, second.on_days) == (9, (100, 2), None)


def test_sites_name_a_truck_or_all_of_a_kind(save):
    trucks = fleet(save("name,count,capacity\nBig,2,5\nvan,1,5\n"))
    sites = read(bins(by=["", "big", "VAN; Big 2", "van, big 1;"]), served_by="by")
    assert trucks_allowed(sites, trucks) == [None, (0, 1), (1, 2), (0, 2)]
    with pytest.raises(InputError, match=r'row 2: --served-by names "vans".*Did you mean "van"'):
        trucks_allowed(read(bins(by=["", "vans"]), served_by="by"), trucks)


def test_a_shift_that_may_be_on_the_12_hour_clock_is_doubted(save, caplog):
    fleet(save("capacity,shift_start,shift_end\n5,22:00,6:00\n5,7:00,3:30\n5,7:00,9:00\n"))
    assert "bins.csv, row 2: the shift ends on the next morning" in caplog.text


def test_a_limit_in_metres(save):
    assert fleet(save("capacity,Max distance (m)\n5,80000\n"))[0].max_km == 80
