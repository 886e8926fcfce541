import numpy as np
import pytest

from tests.travel.towns import SQUARE, layer, metres, round_trip, steer, table

ROAD = [(0, 0), (1000, 0)]
CROSS = [(0, 0), (500, 0)], [(500, 0), (1000, 0)], [(500, 0), (500, 400)]


@pytest.mark.parametrize(("side", "out"), [("right", [300, 1700]), ("left", [1700, 300])])
def test_facing_sites_take_a_pass_each(side, out):
    travel = steer(layer(ROAD), (0, 0), (300, -8), (300, 8), side=side)
    assert table(travel)[0][1:] == out
    assert travel.sides([0, 1, 2]) == travel.side[1:].tolist() == [side, side]


def test_with_any_side_a_site_has_a_place_for_each_direction():
    travel = steer(layer(ROAD), (0, 0), (300, -8))
    assert travel.kept.tolist() == [0, 1, 1]
    assert travel.side.tolist() == ["", "right", "left"]
    assert table(travel) == [[0, 300, 1700], [1700, 0, 1400], [300, 600, 0]]


def test_on_a_one_way_street_either_side_will_do():
    travel = steer(layer(SQUARE, way=[1]), (0, 0), (300, -8), (300, 8), side="right", oneway="way")
    assert table(travel)[0] == [0, 300, 300]
    assert travel.sides([0, 1, 2]) == ["right", "left"]


def test_a_truck_that_turns_anywhere_still_arrives_with_the_kerb_on_its_side():
    travel = steer(layer(ROAD), (0, 0), (300, 8), side="right", u_turns="anywhere")
    assert metres(travel.legs([0, 1])[0])[-2:] == [[305, 0], [300, 0]]
    assert round_trip(travel, 1)[0] == 610


def test_an_undirected_stop_takes_its_side_from_the_arrival():
    travel = steer(layer(ROAD), (0, 0), (300, 8), (900, 8), u_turns="anywhere")
    assert travel.sides([0, 1, 2, 1])[::2] == ["left", "right"]


def test_a_site_beyond_a_dead_end_is_served_after_turning_if_its_side_asks():
    travel = steer(layer(ROAD), (0, 0), (1010, 8), side="right")
    assert metres(travel.legs([0, 1])[0]) == [[0, 0], [1000, 0], [997, 0]]


def test_the_outside_of_a_sharp_bend_is_one_side():
    town = layer([(0, 0), (500, 0), (100, 100)])
    assert table(steer(town, (0, 0), (520, 10), side="right"))[0][1] == pytest.approx(500, abs=1)


@pytest.mark.parametrize(
    ("site", "streets"),
    [((490, 7), ["West", "North"]), ((470, 7), ["West"]), ((490, -7), ["West"])],
)
def test_a_site_at_a_corner_may_be_served_from_either_street(site, streets):
    travel = steer(layer(*CROSS, name=["West", "East", "North"]), (0, 0), site, side="right")
    assert travel.street[1:].tolist() == streets


def test_a_parallel_street_makes_no_corner():
    town = layer(ROAD, [(0, 0), (0, 20), (1000, 20)], name=["Near", "Far"])
    assert set(steer(town, (0, 0), (500, 8)).street[1:]) == {"Near"}


def test_a_site_on_a_junction_is_reached_from_each_street():
    travel = steer(layer(*CROSS), (0, 0), (500, 0), side="right")
    assert sorted(table(travel)[0][1:]) == [500, 1300, 1500]


def test_a_kerb_that_no_truck_can_drive_is_not_served_from_across_the_street():
    # Nothing leads into the two-way side at its east end, where a one-way street goes on.
    town = layer(ROAD, SQUARE[1:], way=[0, 1])
    travel = steer(town, (0, 500), (500, 8), (500, -8), side="right", oneway="way")
    assert travel.kept.tolist() == [0, 2]
    assert "--side" in travel.skipped[1]


def test_many_sites_on_a_grid_find_their_own_kerbs():
    avenues = [[(x, y) for y in range(0, 2001, 100)] for x in range(0, 2001, 100)]
    town = layer(*avenues, *([(y, x) for x, y in line] for line in avenues))
    rng = np.random.default_rng(0)
    sites = rng.integers(20, size=(5000, 2)) * 100 + rng.uniform((3, 30), (9, 70), (5000, 2))
    travel = steer(town, (0, 0), *sites, side="right")
    assert travel.snap_m[1:] == pytest.approx(sites[:, 0] % 100, abs=0.01)
    line = travel.legs([0, 77])[0]
    assert line[-1, 1] > line[-2, 1]
