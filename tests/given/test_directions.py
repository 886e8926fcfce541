"""Rounds on streets: directions, sides and windows, and door to door."""

import numpy as np
import pytest
import shapely

from mprp_gis.instance.reading import InstanceReader
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.planner.output import plan_of
from mprp_gis.scenario.loading import load
from tests import town

ON_THE_BLOCK = {"roads": town.block()}
# Three streets each way, in blocks of a km.
GRID = town.lines(
    *([(x, y) for x in range(3)] for y in range(3)),
    *([(x, y) for y in range(3)] for x in range(3)),
    name=list("ABCDEF"),
    kg=10,
)


def homes(seed, count=14):
    random = np.random.default_rng(seed)
    along, street = random.uniform(0, 2, count), random.integers(0, 2, count)
    points = shapely.points(*town.at(along, street + random.choice([-0.01, 0.01], count)))
    sites = town.scattered(seed, count).set_geometry(points, crs=4326)
    return sites.assign(kg=1 / 3, hours="08:00-08:20,08:30-16:00")


def careless_plan(sites, seed, **changes):
    """Serve every site, in any direction and nearly any order, as a search that was cut short."""
    instance = InstanceReader().read(load(sites, town.options(**changes)))
    problem, random = instance.problem, np.random.default_rng(seed)
    order = sorted(problem.distinct_sites, key=lambda site: site + random.normal(0, 3))
    places = [int(random.choice(problem.places_of(site))) for site in order]
    late = [place for place in places if problem.closes[place] > 600]
    solution = best_schedule(problem, [Order(0, late[::2]), Order(1, late[1::2])])
    return plan_of(instance, solution)


@pytest.mark.parametrize("side", ["any", "right"])
@pytest.mark.parametrize("work", ["points", "addresses", "lines"])
def test_our_own_stops_are_retraced_to_the_same_km(work, side):
    sites = GRID if work == "lines" else homes(0)
    day = {"roads": GRID, "side": side, "vehicles": 2, "service_minutes": 1, "turn_seconds": 20}
    day |= {"break_": "15@08:10-09:00", "door_to_door": work != "points"}
    day |= {} if work == "lines" else {"opening_hours": "hours", "date": "2026-05-12"}
    plan = careless_plan(sites, 0, **day)
    checked = town.check(sites, plan, **day)
    assert town.broken(checked) == []
    assert checked.stops["km"].tolist() == pytest.approx(plan.stops["km"].tolist())
    assert checked.profit == pytest.approx(plan.profit)


@pytest.mark.parametrize(("side", "sides"), [("right", "right"), ("left", "left")])
def test_directions_are_worked_out_from_the_order(side, sides):
    sites = town.points((0.5, -0.01), (1.01, 0.5))
    checked = town.check(sites, town.rounds(v1="ab"), **ON_THE_BLOCK, side=side)
    assert town.served(checked, "side") == [(sides,)] * 2
    # Against the order of the kerb, the truck must go round the block once more.
    assert checked.summary["distance_km"] == pytest.approx(4 if side == "right" else 8, abs=0.01)


def test_a_stated_side_is_kept_or_told():
    sites, given = town.points((0.5, -0.01)), town.rounds(v1="a").assign(side="left")
    assert town.served(town.check(sites, given, **ON_THE_BLOCK), "side") == [("left",)]
    assert town.broken(town.check(sites, given, **ON_THE_BLOCK, side="right")) == ["wrong_side"]


def test_the_window_is_worked_out_from_the_order():
    sites = town.street(1, 2, hours=["12:00-12:30", "08:00-09:00,14:00-15:00"])
    checked = town.check(sites, town.rounds(v1="ab"), opening_hours="hours", date="2026-05-12")
    assert (town.broken(checked), checked.stops["time"][2]) == ([], "14:00:00")


@pytest.mark.parametrize(("next_open", "time"), [("08:00-16:00", "15"), ("08:00-11:00", "09")])
def test_a_growing_site_is_served_in_its_last_window_if_the_order_allows(next_open, time):
    sites = town.street(1, 2, hours=["08:00-09:00,14:00-15:00", next_open])
    day = {"opening_hours": "hours", "date": "2026-05-12", "growing": True}
    checked = town.check(sites, town.rounds(v1="ab"), **day)
    assert (town.broken(checked), checked.stops["time"][1]) == ([], f"{time}:00:00")


@pytest.mark.parametrize(("given", "km", "rules"), [("AA", 4, []), ("A", 2, ["required_missed"])])
def test_a_line_is_listed_once_for_each_pass(given, km, rules):
    day = {"roads": GRID, "door_to_door": True, "side": "right", "required": "all"}
    checked = town.check(GRID[:1], town.rounds(v1=given), **day)
    assert checked.summary["collecting_km"] == pytest.approx(km, abs=0.01)
    assert town.broken(checked) == rules


def test_a_pass_that_is_given_to_another_truck_stays_that_pass():
    day = {"roads": GRID, "door_to_door": True, "side": "right", "required": "all", "vehicles": 2}
    stops = town.check(GRID[:2], town.rounds(v1="AA", v2="BB"), **day).stops
    stops.loc[1, "vehicle"] = "2"
    checked = town.check(GRID[:2], stops, **day)
    assert (town.served(checked), town.broken(checked)) == ({"1": "A", "2": "ABB"}, [])


@pytest.mark.parametrize(
    ("moved", "rounds"), [("a", {"1": "abcd"}), ("ab", {"1": "d", "2": "abc"})]
)
def test_addresses_go_with_most_of_their_stretch(moved, rounds, caplog):
    sites = town.points((0.2, -0.01), (0.21, -0.01), (0.22, -0.01), (1.5, -0.01), kg=1)
    day = {"roads": GRID, "door_to_door": True, "vehicles": 2}
    stops = town.check(sites, town.rounds(v1="abcd"), **day).stops
    stops.loc[stops["site_id"].isin([*moved]), "vehicle"] = "2"
    assert town.served(town.check(sites, stops, **day)) == rounds
    assert "go with their neighbours" in caplog.text


def test_lines_that_share_a_stretch_are_served_in_one_call():
    sites = town.lines([(1, 0), (2, 0)], [(0, 0), (1, 0), (2, 0)], name=["Part", "All"], kg=10)
    day = {"roads": GRID, "door_to_door": True, "side": "right", "required": "all"}
    plan = town.plan(sites, **day, service_minutes=4)
    checked = town.check(sites, plan, **day, service_minutes=4)
    assert (town.broken(checked), checked.profit) == ([], pytest.approx(plan.profit))


@pytest.mark.parametrize(("given", "rules"), [("AAA", []), ("AAAAA", ["repeat_visit"])])
def test_a_line_of_two_blocks_may_be_listed_once_for_each_part_of_a_pass(given, rules):
    sites = town.lines([(0, 0), (1, 0), (2, 0)], name=["A"], kg=10)
    day = {"roads": GRID, "door_to_door": True, "side": "right", "required": "all"}
    assert town.broken(town.check(sites, town.rounds(v1=given), **day)) == rules
