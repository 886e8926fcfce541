import numpy as np
import pytest

from mprp_gis.travel.graph.driving_side import drives_on_left
from tests.travel import towns
from tests.travel.towns import (
    SQUARE,
    layer,
    metres,
    minutes,
    restriction,
    round_trip,
    steer,
    table,
    way,
)

DRIVE = [(-200, 0), (0, 0)]
# A street north, then a short one, with the west arm at its end and a way round to the east.
NORTH = (
    way((0, -400), (0, -200)),
    way((0, -200), (0, 0)),
    way((0, 0), (0, 50)),
    way((0, 50), (-300, 50)),
    way((0, 50), (0, 1000)),
    way((0, -200), (200, -200), (200, 0), (0, 0)),
)
SOUTH_END, WEST_END = (0, -400), (-300, 50)


@pytest.mark.parametrize(
    ("rule", "expected"), [("dead-ends", 4400), ("junctions", 2400), ("anywhere", 1000)]
)
def test_where_a_truck_may_turn_round(rule, expected):
    town = layer(DRIVE, SQUARE, [(1000, 0), (3000, 0)])
    assert round_trip(steer(town, (-200, 0), (300, -8), u_turns=rule), 1)[0] == expected


def test_a_change_of_tags_is_no_junction(osm):
    town = osm(way((0, 0), (400, 0), maxspeed="20"), way((400, 0), (1000, 0)))
    assert round_trip(steer(town, (0, 0), (300, 8), u_turns="junctions"), 1)[0] == 2000


def test_the_mouth_of_a_trap_is_a_dead_end():
    town = layer([(0, 0), (500, 0)], [(500, 0), (900, 0)], way=[0, 1])
    assert round_trip(steer(town, (0, 0), (300, 8), oneway="way"), 1)[0] == 1000


@pytest.mark.parametrize("side", ["any", "right", "left"])
def test_both_directions_of_a_ring_are_reached_through_the_depot(side):
    travel = steer(layer(SQUARE), (500, 0), (700, 10), (700, -10), side=side)
    assert not travel.skipped
    assert [round_trip(travel, site)[0] for site in (1, 2)] == [4000, 4000]


def test_the_tip_of_a_divided_road_is_no_place_to_turn():
    halves = [(0, 0), (100, -5), (400, -5), (500, 0)], [(500, 0), (400, 5), (100, 5), (0, 0)]
    town = layer(DRIVE, *halves, [(500, 0), (800, 0)], way=[0, 1, 1, 0])
    assert round_trip(steer(town, (-200, 0), (300, -12), oneway="way"), 1)[0] == pytest.approx(
        2000, 1e-3
    )


def test_a_depot_or_tip_is_left_in_either_direction():
    travel = steer(layer(DRIVE, SQUARE), (200, 5), (600, 5), anchors=2)
    assert table(travel) == [[0, 400], [400, 0]]


@pytest.mark.parametrize(
    ("banned", "expected"),
    [
        (restriction("no_left_turn", 3, (0, 50), 4), 2650),
        (restriction("only_straight_on", 3, (0, 50), 5), 2650),
        (restriction("no_left_turn", 3, (0, 50), 4, **{"except": "hgv"}), 750),
        (restriction("no_left_turn", 2, [3], 4), 1150),
        (restriction("no_left_turn", 1, [3, 2], 4), 1150),
        (restriction("only_straight_on", 2, [3], 5), 1150),
        (restriction("no_left_turn", 6, [3], 4), 750),
        (restriction("only_straight_on", 3, (0, 50), 99), 750),
        (restriction("no_left_turn", 1, (0, 50), 4), 750),
    ],
)
def test_restrictions_bind_only_those_who_come_their_way(osm, banned, expected):
    travel = steer(osm(*NORTH, restrictions=[banned]), SOUTH_END, WEST_END, anchors=2)
    assert table(travel) == [[0, expected], [750, 0]]


@pytest.mark.parametrize("options", [{}, {"u_turns": "anywhere", "side": "right"}])
def test_a_stop_on_the_via_way_does_not_lift_its_restriction(osm, options):
    town = osm(*NORTH, restrictions=[restriction("no_left_turn", 2, [3], 4)])
    travel = steer(town, SOUTH_END, WEST_END, (6, 25), anchors=2, **options)
    lengths = np.array(table(travel))
    assert (lengths[0, 2:] + lengths[2:, 1]).min() > 750


def test_a_restriction_between_unsplit_ways_bans_the_turn_that_it_names(osm):
    cross = way((0, -100), (0, 0), (0, 100), oneway="yes"), way((-100, 0), (0, 0), (300, 0))
    back = (
        way((0, 100), (400, 100), (400, -100), (0, -100), oneway="yes"),
        way((300, 0), (400, -100)),
    )
    town = osm(*cross, *back, restrictions=[restriction("no_left_turn", 1, (0, 0), 2)])
    out = table(steer(town, (0, -50), (-100, 0), (100, 0), anchors=3))[0]
    assert out[1] > 1000
    assert out[2] == 150


def test_the_first_rules_know_no_restrictions_and_other_sources_say_that_they_hold_none(
    osm, caplog
):
    caplog.set_level("INFO")
    town = osm(*NORTH, restrictions=[restriction("no_left_turn", 3, (0, 50), 4)])
    assert table(towns.drive(town, SOUTH_END, WEST_END, road_rules=1))[0][1] == 750
    steer(town, SOUTH_END, WEST_END)
    assert "no turn restrictions" not in caplog.text
    steer(layer(SQUARE), (0, 0), (5, 5))
    assert caplog.text.count("no turn restrictions") == 1


@pytest.mark.parametrize(("origin", "charged"), [((10, 0), [1, 0, 0]), ((103.8, 1.3), [0, 1, 0])])
def test_turns_across_traffic_take_time_on_the_side_of_the_country(monkeypatch, origin, charged):
    monkeypatch.setattr(towns, "ORIGIN", np.array(origin))
    ends = (0, -500), (-500, 0), (500, 0), (0, 500)
    town = layer(*([(0, 0), end] for end in ends))
    travel = steer(town, *ends, anchors=4, turn_seconds=60)
    assert minutes(travel)[0, 1:] - 2 == pytest.approx(charged, abs=0.01)


@pytest.mark.parametrize(("rule", "driving"), [("dead-ends", 4), ("anywhere", 1.2)])
def test_a_u_turn_takes_time_and_a_bend_does_not(rule, driving):
    town = layer([(0, 0), (200, 0), (200, 800)])
    travel = steer(town, (0, 0), (205, 100), turn_seconds=30, u_turns=rule)
    _, tour = round_trip(travel, 1)
    assert minutes(travel)[tour[:-1], tour[1:]].sum() == pytest.approx(driving + 0.5, abs=0.01)


def test_the_side_that_a_city_drives_on():
    left = [
        (-0.1, 51.5),
        (139.7, 35.7),
        (151.2, -33.9),
        (77.2, 28.6),
        (114.17, 22.3),
        (100.5, 13.8),
    ]
    right = [(24.9, 60.2), (-71.1, 42.4), (-5.35, 36.14), (114.1, 22.6), (105.85, 21.03), (-30, 0)]
    assert [drives_on_left(*city) for city in left + right] == [True] * 6 + [False] * 6


def told(travel, places):
    legs = travel.manoeuvres(places)
    return [[(one.turn, one.street, round(one.metres), one.exit) for one in leg] for leg in legs]


def test_a_driver_is_told_of_turns_and_new_names_and_not_of_bends_or_crossings(osm):
    town = osm(
        way((0, 0), (100, 0), (200, 0), (200, 100), name="Elm"),
        way((100, 0), (100, -50), name="Lane"),
        way((200, 100), (200, 200), (200, 900), ref="B 7"),
        way((200, 200), (0, 200), name="Oak"),
    )
    travel = steer(town, (0, 0), (100, 208), side="right")
    assert told(travel, [0, 1, 0]) == [
        [("depart", "Elm", 0, 0), ("straight", "B 7", 300, 0), ("left", "Oak", 400, 0)],
        [("u-turn", "Oak", 100, 0), ("right", "B 7", 300, 0), ("straight", "Elm", 400, 0)],
    ]
    assert metres(np.array(travel.manoeuvres([0, 1])[0][2][3:5])) == [200, 200]
    assert travel.street.tolist() == ["Elm", "Oak"]


def test_a_turn_at_a_stop_is_told_where_it_is_allowed():
    travel = towns.drive(layer([(0, 0), (900, 0)], name=["Elm"]), (0, 0), (300, 8))
    assert told(travel, [0, 1, 0])[1] == [("u-turn", "Elm", 0, 0)]


def test_a_roundabout_is_told_by_its_exit(osm):
    ring = (0, -20), (20, 0), (0, 20), (-20, 0)
    arms = [
        way((x, y), (10 * x, 10 * y), name=name) for (x, y), name in zip(ring, "SENW", strict=True)
    ]
    travel = steer(osm(way(*ring, ring[0], junction="roundabout"), *arms), (0, -200), (-200, 0))
    assert told(travel, [0, 1]) == [[("depart", "S", 0, 0), ("roundabout", "W", 180, 3)]]
