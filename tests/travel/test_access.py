import pytest

from tests.travel.towns import minutes, round_trip, steer, table, way

# From the west end to the east end it is 800 m by the middle, and 1,600 m round it.
ENDS = (-200, 0), (600, 0)
ROUND = (
    way((-200, 0), (0, 0)),
    way((400, 0), (600, 0)),
    way((0, 0), (0, 400), (400, 400), (400, 0)),
)
MIDDLE = (0, 0), (200, 0), (400, 0)


@pytest.mark.parametrize(
    "tags",
    [
        {"access": "destination"},
        {"access": "private"},
        {"highway": "service", "service": "driveway"},
    ],
)
def test_a_restricted_street_serves_its_own_sites_and_is_no_short_cut(osm, tags):
    travel = steer(osm(*ROUND, way(*MIDDLE, **tags)), *ENDS, (200, 5), anchors=2)
    assert table(travel)[0][1] == table(travel)[1][0] == 1600
    assert min(table(travel)[0][2:]) == 400


@pytest.mark.parametrize("tags", [{"locked": "yes"}, {"access": "private"}, {"hgv": "delivery"}])
def test_a_gate_is_no_short_cut_but_lets_trucks_reach_what_lies_behind_it(osm, tags):
    gates = {at: {"barrier": "gate", **tags} for at in [(200, 0), (650, 0)]}
    town = osm(*ROUND, way(*MIDDLE), way((600, 0), (650, 0), (1200, 0)), node_tags=gates)
    assert table(steer(town, *ENDS, (1200, 0), anchors=3))[0] == [0, 1600, 2200]


def test_a_private_lane_is_not_used_for_a_site_with_a_street_near(osm):
    town = osm(way((0, 0), (300, 0), (600, 0)), way((300, 0), (300, 400), access="private"))
    travel = steer(town, (0, 0), (305, 40), (305, 200), side="right")
    assert travel.snap_m[1:].round().tolist() == [40, 5]


def test_a_truck_turns_round_rather_than_cut_through(osm):
    travel = steer(osm(ROUND[0], way(*MIDDLE, access="destination"), ROUND[1]), ENDS[0], (-100, 5))
    assert round_trip(travel, 1)[0] == 400


def test_no_truck_comes_just_to_turn_at_the_mouth_of_a_restricted_street(osm):
    spur = way((300, 0), (300, 20)), way((300, 20), (300, 400), hgv="destination")
    travel = steer(osm(way((0, 0), (300, 0), (600, 0)), *spur), (0, 0), (100, 5))
    assert round_trip(travel, 1)[0] == 1200


def test_a_driveway_is_no_place_to_turn_while_there_is_another(osm):
    street = way((0, 0), (300, 0), (600, 0))
    town = osm(street, way((300, 0), (300, 20), highway="service", service="driveway"))
    assert round_trip(steer(town, (0, 0), (100, 5)), 1)[0] == 1200


def test_restricted_streets_beyond_others_are_no_short_cut_either(osm):
    ferry = (((-1200, 0), (-200, 0)), {"route": "ferry", "hgv": "yes", "duration": "0:20"})
    town = osm(way((-9000, 0), (-1200, 0)), ferry, *ROUND, way(*MIDDLE, access="destination"))
    travel = steer(town, (-1700, 0), ENDS[1], anchors=2)
    assert table(travel) == [[0, 3100], [3100, 0]]
    assert minutes(travel)[0, 1] == pytest.approx(20 + 4.2, abs=0.01)
    assert [one.turn for one in travel.manoeuvres([0, 1])[0]][:2] == ["depart", "ferry"]


def test_a_town_of_private_streets_is_driven(osm):
    travel = steer(osm(way((0, 0), (500, 0), access="private")), (0, 0), (300, 5))
    assert round_trip(travel, 1)[0] == 1000


@pytest.mark.parametrize(
    "tags",
    [
        {"tunnel": "yes"},
        {"bridge": "yes"},
        {"highway": "motorway", "oneway": "no"},
        {"highway": "primary_link"},
    ],
)
def test_a_site_is_not_served_from_what_passes_over_under_or_by_it(osm, tags):
    town = osm(*ROUND, way(*MIDDLE, **tags))
    travel = steer(town, *ENDS, (40, 3), anchors=2)
    assert table(travel)[0][1] == 800
    assert set(travel.snap_m[2:].round()) == {40}
    assert steer(town, ENDS[0], (40, 3), road_rules=1).snap_m[1].round() == 3


def test_a_site_with_nothing_else_near_is_on_its_bridge_but_never_in_a_tunnel(osm):
    ways = way((0, 0), (100, 0)), way((100, 0), (900, 0), bridge="yes")
    travel = steer(osm(*ways, way((900, 0), (1900, 0), tunnel="yes")), (0, 0), (500, 5), (1500, 5))
    assert set(travel.kept) == {0, 1}
    assert "tunnel" in travel.skipped[2]


@pytest.mark.parametrize(
    "tags", [{"maxheight:hgv": "3"}, {"motor_vehicle:conditional": "no @ (07:00-18:00)"}]
)
def test_a_limit_on_a_node_is_found_under_any_key(osm, tags):
    town = osm(*ROUND, way(*MIDDLE), node_tags={MIDDLE[1]: tags})
    assert table(steer(town, *ENDS, anchors=2, truck_height_m=3.6))[0][1] == 1600


def test_a_narrow_street_is_avoided_by_a_wide_truck(osm):
    town = osm(*ROUND, way(*MIDDLE, maxwidth="2.2"))
    lengths = [table(steer(town, *ENDS, anchors=2, truck_width_m=m))[0][1] for m in (2.1, 2.55)]
    assert lengths == [800, 1600]
