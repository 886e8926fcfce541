import geopandas as gpd
import numpy as np
import pytest
import shapely

from mprp_gis.travel import connect_streets
from tests.travel.towns import SQUARE, degrees, layer, metres, table, way

WEST, EAST, NORTH = [(0, 0), (500, 0)], [(500, 0), (1000, 0)], [(500, 0), (500, 400)]
TEE = layer(WEST, EAST, NORTH, name=["West", "East", "North"])


def serve(roads, *shapes, loads=0.0, groups=0, depot=(0, 0), **options):
    """Connect lines, given as lists, and addresses, given as pairs."""
    kinds = {list: shapely.LineString, tuple: shapely.Point}
    work = np.array([kinds[type(shape)](degrees(shape)) for shape in shapes], object)
    loads, groups = (np.broadcast_to(values, len(work)) for values in (loads, groups))
    return connect_streets(
        degrees([depot]), work, loads, groups, speed_kmh=None, roads=roads, **options
    )


def stretches(kerbs):
    """Return where each place but the depot begins and ends."""
    return [[line[0], line[-1]] for line in map(metres, kerbs.stretch(range(1, len(kerbs.kept))))]


def shares(kerbs):
    once = kerbs.members[np.diff(kerbs.kept, prepend=-1)[kerbs.members["place"]] > 0]
    return once.groupby("geometry")["share"].sum().round(3).to_dict()


def test_a_street_takes_one_pass_in_either_direction():
    kerbs = serve(TEE, WEST)
    assert kerbs.kept.tolist() == [0, 1, 1]
    assert stretches(kerbs) == [[[0, 0], [500, 0]], [[500, 0], [0, 0]]]
    assert kerbs.length_km == pytest.approx([0, 0.5, 0.5], abs=1e-4)
    assert kerbs.driving_minutes == pytest.approx([0, 1, 1], abs=1e-3)
    assert table(kerbs) == [[0, 0, 1300], [1800, 0, 1300], [500, 500, 0]]


def test_a_two_way_street_takes_a_pass_for_each_kerb_and_a_one_way_street_one():
    town = layer(SQUARE[:2], SQUARE[1:], [(0, 0), (-100, 0)], way=[1, 1, 0])
    kerbs = serve(town, SQUARE[:2], [(0, 0), (-100, 0)], side="right", oneway="way")
    assert kerbs.kept.tolist() == [0, 1, 2, 3]
    members = kerbs.members.sort_values(["geometry", "pass_"])
    assert members[["geometry", "share", "pass_"]].to_numpy().tolist() == [
        [0, 1, 0],
        [1, 0.5, 0],
        [1, 0.5, 1],
    ]
    assert metres(members[["lon", "lat"]].to_numpy()) == [[0, 0], [0, 0], [-100, 0]]


def test_a_leg_of_no_length_tells_the_turn_from_one_stretch_into_the_next():
    kerbs = serve(TEE, WEST, NORTH)
    west, north = (
        stretches(kerbs).index([list(end) for end in line]) + 1 for line in (WEST, NORTH)
    )
    assert metres(kerbs.legs([west, north])[0]) == [[500, 0], [500, 0]]
    turn = kerbs.manoeuvres([0, west, north])[1][0]
    assert (turn.turn, turn.street, round(turn.metres)) == ("left", "North", 0)


def test_a_line_through_a_junction_is_a_task_for_each_block():
    kerbs = serve(TEE, [(200, 0), (1000, 0)])
    assert stretches(kerbs)[::2] == [[[200, 0], [500, 0]], [[500, 0], [1000, 0]]]
    assert kerbs.members["share"][::2].tolist() == pytest.approx([3 / 8, 5 / 8], abs=1e-4)


def test_lines_drawn_apart_are_matched_and_abut():
    drawn = [(-4, 6), (247, 5)], [(252, -5), (506, -7)], [(506, 3), (508, 200), (494, 409)]
    kerbs = serve(TEE, *drawn)
    assert sorted(stretches(kerbs)[::2]) == [
        [[0, 0], [247, 0]],
        [[247, 0], [500, 0]],
        [[500, 0], [500, 400]],
    ]
    assert shares(kerbs) == {0: 1, 1: 1, 2: 1}
    assert not kerbs.partly


def test_a_line_keeps_to_its_own_branch_of_a_fork():
    town = layer(WEST, EAST, [(500, 0), (1000, 80)])
    assert stretches(serve(town, [(0, 6), (1000, 6)]))[::2] == [
        [[0, 0], [500, 0]],
        [[500, 0], [1000, 0]],
    ]


def test_one_line_along_a_divided_road_serves_both_halves():
    halves = [(0, 0), (20, -8), (480, -8), (500, 0)], [(500, 0), (480, 8), (20, 8), (0, 0)]
    town = layer(*halves, EAST, [(0, 0), (-100, 0)], way=[1, 1, 0, 0])
    kerbs = serve(town, [(0, 1), (500, 1)], oneway="way", side="right")
    assert sorted(stretches(kerbs)) == [[[0, 0], [500, 0]], [[500, 0], [0, 0]]]
    assert shares(kerbs) == {0: 1}


def test_lines_on_one_stretch_share_its_passes():
    kerbs = serve(TEE, [(0, 5), (500, 5)], [(500, -5), (0, -5)], side="right")
    assert len(kerbs.kept) == 3
    assert shares(kerbs) == {0: 1, 1: 1}


def test_a_street_that_would_overfill_a_truck_is_cut_into_stretches_that_follow_on():
    kerbs = serve(TEE, WEST, loads=2.5)
    assert [ends[1][0] for ends in stretches(kerbs)[::2]] == [167, 333, 500]
    assert table(kerbs)[1][3] == table(kerbs)[6][4] == 167
    assert shares(kerbs) == {0: 1}


def test_what_cannot_be_driven_has_its_reason():
    trap, lost_kerb = [(1000, 1000), (1000, 1500)], SQUARE[:2]
    town = layer(lost_kerb, SQUARE[1:], trap, way=[0, 1, 1])
    astray, half = [(300, 300), (600, 300)], [(0, 1000), (0, 500), (500, 500)]
    kerbs = serve(town, trap, lost_kerb, astray, half, side="right", oneway="way")
    assert [why[:7] for _, why in sorted(kerbs.unserved.items())] == ["cut off", "too far"]
    assert "1,000 m of its kerbs" in kerbs.partly[1]
    assert "500 m of it" in kerbs.partly[3]
    assert shares(kerbs) == {1: 0.5, 3: 0.5}


HOUSES = (100, -9), (300, -9), (200, -9), (150, 9), (250, 9), (510, 100), (0, 900)


def test_addresses_are_gathered_by_block_and_kerb_in_driving_order():
    kerbs = serve(TEE, *HOUSES, side="right")
    assert stretches(kerbs) == [
        [[100, 0], [300, 0]],
        [[250, 0], [150, 0]],
        [[500, 100], [500, 100]],
    ]
    members = kerbs.members
    assert members["geometry"].tolist() == [0, 2, 1, 4, 3, 5]
    assert members["along_km"].tolist() == pytest.approx([0, 0.1, 0.2, 0, 0.1, 0], abs=1e-4)
    assert set(members["side"]) == {"right"}
    assert kerbs.unserved[6].startswith("too far")


def test_with_any_side_one_pass_serves_both_kerbs():
    members = serve(TEE, *HOUSES[:5]).taking([0, 2]).members
    assert members["geometry"].tolist() == [1, 4, 2, 3, 0]
    assert members["side"].tolist() == ["left", "right", "left", "right", "left"]
    assert set(members["place"]) == {1}


@pytest.mark.parametrize(
    ("options", "sizes"),
    [({}, [6, 1]), ({"loads": 0.3}, [3, 3, 1]), ({"groups": [0, 0, 1, 0, 0, 0, 0]}, [2, 1, 3, 1])],
)
def test_a_kerb_is_cut_by_load_by_group_and_at_a_long_gap(options, sizes):
    houses = [(x, -9) for x in (10, 20, 30, 40, 50, 60, 400)]
    assert (
        serve(TEE, *houses, side="right", **options).members.groupby("place").size().tolist()
        == sizes
    )


def test_no_truck_goes_up_a_driveway_for_a_house_by_the_street(osm):
    drive = way((200, 0), (200, 30), highway="service", service="driveway")
    kerbs = serve(osm(way((0, 0), (200, 0), (500, 0)), drive), (203, 25), [(0, 0), (100, 0)])
    assert kerbs.members.query("geometry == 0")["snap_m"].round().tolist() == [25, 25]


def test_work_of_which_nothing_can_be_served():
    kerbs = serve(TEE, (0, 900), [(0, 900), (100, 900)])
    assert (len(kerbs.kept), len(kerbs.members), sorted(kerbs.unserved)) == (1, 0, [0, 1])


@pytest.mark.parametrize(("shift_m", "within"), [(0, 0.002), (4, 0.02)])
def test_the_kerbs_of_cambridge(public_data, shift_m, within):
    roads = gpd.read_file(public_data / "cities/cambridge-ma/TRANS_Centerlines.geojson")
    lines = roads.geometry.translate(shift_m / 82_000, shift_m / 111_000).to_numpy()
    zeros = np.zeros(len(lines))
    options = {"speed_kmh": None, "roads": roads, "oneway": "Direction", "side": "right"}
    kerbs = connect_streets([(-71.09758, 42.37175)], lines, zeros, zeros, **options)
    assert kerbs.length_km.sum() == pytest.approx(408.2, rel=within)
    assert {*kerbs.members["geometry"], *kerbs.unserved} == set(range(len(lines)))
