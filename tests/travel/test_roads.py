import pickle

import numpy as np
import pytest
from geopandas import GeoSeries

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.support.errors import InputError
from mprp_gis.travel import connect
from tests.travel.towns import SQUARE, drive, km, layer, metres, minutes, table

ROAD = [(0, 0), (1000, 0)]


def test_two_sites_on_a_one_way_block_are_near_in_one_direction_only():
    travel = drive(layer(SQUARE, way=[1]), (0, 0), (300, 10), (400, -20), oneway="way")
    assert table(travel) == [[0, 300, 400], [3700, 0, 100], [3600, 3900, 0]]
    assert travel.snap_m == pytest.approx([0, 10, 20], abs=0.01)


def test_legs_follow_the_street_in_driving_order_without_spurs():
    travel = drive(layer(SQUARE, way=[1]), (0, 0), (300, 10), (400, -20), oneway="way")
    there, back, nowhere = map(metres, travel.legs([1, 2, 1, 1]))
    assert there == [[300, 0], [400, 0]]
    assert back == [[400, 0], [1000, 0], [1000, 1000], [0, 1000], [0, 0], [300, 0]]
    assert nowhere == [[300, 0], [300, 0]]


def test_sites_that_face_each_other_on_a_one_way_street_share_a_stop():
    travel = drive(layer(SQUARE, way=[1]), (0, 0), (300, 10), (300, -10), oneway="way")
    assert table(travel) == [[0, 300, 300], [3700, 0, 0], [3700, 0, 0]]


@pytest.mark.parametrize(("direction", "out", "home"), [(0, 1100, 1100), (-1, 1700, 1100)])
def test_a_loop_that_returns_to_its_own_junction(direction, out, home):
    loop = [(1000, 0), (1200, 0), (1200, 200), (1000, 200), (1000, 0)]
    travel = drive(layer(ROAD, loop, way=[0, direction]), (0, 0), (1100, -5), oneway="way")
    assert table(travel) == [[0, out], [home, 0]]


def test_parallel_streets_between_two_junctions_stay_apart():
    bow = [(0, 0), (0, 300), (1000, 300), (1000, 0)]
    travel = drive(layer(bow, ROAD), (0, 0), (1000, 0), (400, 310))
    assert table(travel) == [[0, 1000, 700], [1000, 0, 900], [700, 900, 0]]


def test_a_truck_turns_in_a_dead_end():
    town = layer(SQUARE, [(1000, 0), (1500, 0)], way=[1, 0])
    travel = drive(town, (0, 0), (1200, 5), (1530, 40), oneway="way")
    assert table(travel) == [[0, 1200, 1500], [3200, 0, 300], [3500, 300, 0]]
    assert travel.snap_m[2] == pytest.approx(50, abs=0.01)


def test_time_and_distance_are_those_of_the_quickest_path():
    bypass = [(0, 0), (0, 250), (1000, 250), (1000, 0)]
    town = layer(ROAD, bypass, highway=["residential", "primary"], maxspeed=["20", "60"])
    quick = drive(town, *ROAD)
    assert (km(quick)[0, 1], minutes(quick)[0, 1]) == pytest.approx((1.5, 1.5))
    assert len(quick.legs([0, 1])[0]) == 4
    capped = drive(town, *ROAD, speed_kmh=25)
    assert (km(capped)[0, 1], minutes(capped)[0, 1]) == pytest.approx((1, 3))


def test_depot_and_sites_pass_over_a_dead_piece_of_road_for_a_live_one():
    scrap, trap = [(0, 30), (100, 30)], [(1000, 0), (1000, 30), (600, 30)]
    travel = drive(layer(scrap, ROAD, trap, way=[0, 0, 1]), (50, 25), (700, 28), oneway="way")
    assert table(travel) == [[0, 650], [650, 0]]
    assert travel.snap_m == pytest.approx([25, 28], abs=0.01)


def test_sites_out_of_reach_are_skipped_with_their_reason():
    island = [(0, 2000), (5000, 2000)]
    points = (0, 0), (100, 2010), (500, 40), (500, 60), (9e6, 3e6), (900, 0)
    travel = drive(layer(ROAD, island), *points, max_snap_m=50)
    assert travel.kept.tolist() == [0, 2, 5]
    assert travel.skipped[1].startswith("cut off")
    assert "60 m, and --max-snap-m allows 50" in travel.skipped[3]
    assert travel.skipped[4].startswith("too far")
    assert table(travel)[0] == [0, 500, 900]


def test_a_run_in_which_no_site_can_be_reached_goes_on(caplog):
    assert table(drive(layer(ROAD), (0, 100), (0, 900), max_snap_m=5)) == [[0]]
    assert "Skipping 1 of 1 sites" in caplog.text


@pytest.mark.parametrize(
    ("points", "cause"), [([(0, 900), (0, 0)], "too far"), ([(0, 0), (0, 2000)], "cut off")]
)
def test_an_unusable_depot_or_tip_is_an_error(points, cause):
    with pytest.raises(InputError, match=f"depot or tip at 10.00000,0.0.* is {cause}"):
        drive(layer(ROAD, [(0, 2000), (500, 2000)]), *points, anchors=2)


def test_a_network_with_no_way_back_is_an_error():
    with pytest.raises(InputError, match="one-way directions"):
        drive(layer(ROAD, way=[1]), *ROAD, oneway="way")


def test_many_places_get_paths_and_no_matrix():
    travel = drive(layer(ROAD), *[(x / 5, 5) for x in range(5001)])
    problem = Problem(**travel.problem_arguments(), vehicles=[Vehicle(capacity=1)], quantity=1)
    assert problem.distances is None
    assert problem.distance([0, 5000], [5000, 2500]) == pytest.approx([1, 0.5], abs=1e-4)


@pytest.mark.parametrize("protocol", [None, 4, 5])
def test_problems_share_the_matrices_also_after_pickling(protocol):
    travel = drive(layer(SQUARE), *[(x, 0) for x in range(0, 1000, 10)])
    if protocol:
        travel = pickle.loads(pickle.dumps(travel, protocol))
    problem = Problem(**travel.problem_arguments(), vehicles=[Vehicle(capacity=1)], quantity=1)
    assert np.shares_memory(problem.durations, minutes(travel))
    assert metres(travel.legs([2, 0])[0]) == [[20, 0], [0, 0]]


@pytest.mark.parametrize("roads", [None, layer(ROAD)])
def test_places_can_be_repeated_and_left_out(roads):
    travel = drive(roads, (0, 0), (300, 0), (700, 0)).taking([0, 2, 2])
    assert travel.kept.tolist() == [0, 2, 2]
    assert metres(travel.legs([2, 0])[0]) == [[700, 0], [0, 0]]


def test_the_background_holds_the_streets_nearby():
    far = [(0, 9000), (1000, 9000)]
    town = layer(SQUARE, [(0, 0), (-500, 0)], far, highway=["residential", "primary", "primary"])
    streets = drive(town, *ROAD).streets()
    assert streets.crs == "EPSG:4326"
    assert streets["major"].tolist() == [False, True]
    assert streets.count_coordinates().tolist() == [5, 2]


def test_streets_may_cross_the_antimeridian():
    street = GeoSeries.from_wkt(["LINESTRING (179.99 0, -179.99 0)"], crs=4326)
    travel = connect(
        [(179.995, 0), (-179.995, 0)], anchors=1, speed_kmh=None, roads=street, u_turns="anywhere"
    )
    assert table(travel) == [[0, 1113], [1113, 0]]
    assert len(travel.streets()) == 1
