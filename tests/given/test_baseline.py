import numpy as np
import pytest

from mprp_gis import InputError, Problem, Vehicle
from mprp_gis.given.starting.rest import rest_of
from mprp_gis.given.starting.same_trucks import on_their_trucks
from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import Order, best_schedule
from tests import town


def rounds_of(plan, field="site_id"):
    sites = plan.stops[plan.stops["kind"] == "site"]
    return {truck: "".join(its) for truck, its in sites.groupby("vehicle")[field]}


def test_a_round_keeps_its_truck_and_its_name():
    sites = town.street(1, 2, -1, -2, kg=50)
    plan = town.plan(sites, vehicles=4, start_from=town.rounds(vred="ab", v3="cd"))
    assert {k: sorted(v) for k, v in rounds_of(plan).items()} == {
        "red": ["a", "b"],
        "3": ["c", "d"],
    }


def test_rounds_that_the_search_has_swapped_go_back_to_like_trucks():
    trucks = [Vehicle(capacity=9)] * 3 + [Vehicle(capacity=8)]
    problem = Problem(coordinates=np.arange(12).reshape(6, 2), quantity=1, vehicles=trucks)
    start = best_schedule(problem, [Order(2, [1, 2]), Order(1, [3, 4]), Order(3, [5])])
    found = best_schedule(problem, [Order(0, [3, 4]), Order(1, [2, 1]), Order(2, [5])])
    routes = on_their_trucks(problem, start, found).routes
    assert [(route.vehicle, route.stops[0].place) for route in routes] == [(0, 5), (1, 3), (2, 2)]


@pytest.mark.parametrize("id_field", [None, "name"])
def test_sites_are_followed_where_their_ids_shift(id_field, caplog):
    # The ids repeat, and q and r share a spot. Then p goes, and t takes the last row.
    fields = {"name": "A", "letter": list("pqrs"), "kg": [10, 20, 30, 40]}
    day = {"id": id_field, "vehicles": 3, "required": "all"}
    ids = ["1", "2", "3", "4"] if id_field is None else ["A", "A#2", "A#3", "A#4"]
    given = town.rounds(v1=ids[:2], v2=ids[2:])
    before = town.check(town.street(1, 2, 2, 3, **fields), given, id=id_field, vehicles=2)
    today = town.street(2, 2, 3, 9, name="A", letter=list("qrst"), kg=[20, 30, 40, 100])
    plan = town.plan(today, **day, start_from=before, hold=[1, 2])
    assert rounds_of(plan, "letter") == {"1": "q", "2": "rs", "3": "t"}
    assert "left out" in caplog.text


def test_a_held_round_stays_as_it_is_and_the_rest_is_planned_around_it():
    sites, given = town.street(1, 2, 3, 4, -1), town.rounds(v1="d", v2="cea")
    plan = town.plan(sites, vehicles=2, start_from=given, hold="2", required="all")
    assert rounds_of(plan) in ({"1": "bd", "2": "cea"}, {"1": "db", "2": "cea"})
    assert plan.bound is None


@pytest.mark.parametrize("hold", ["1,2", "1; 2", ["Truck 1", "truck 2"]])
def test_trucks_are_held_as_people_list_them(hold):
    given = town.rounds(v1="d", v2="ca")
    plan = town.plan(town.street(1, 2, 3, 4), vehicles=3, start_from=given, hold=hold)
    assert rounds_of(plan) == {"1": "d", "2": "ca", "3": "b"}


def test_what_a_held_round_leaves_of_a_site_goes_to_the_others():
    day = {"vehicles": 2, "split": True, "required": "all"}
    plan = town.plan(
        town.street(1, kg=150), **day, start_from=town.rounds(v1="a", v2="a"), hold="2"
    )
    assert (len(plan.routes), plan.summary["quantity"]) == (2, pytest.approx(150))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hold": "7"}, 'no "7". Their trucks are "1"'),
        ({"hold": "1@2"}, 'truck "1" has no round on day 2'),
        ({"capacity": 50}, "--hold: Vehicle 1, stop 2: trip 1 is over capacity"),
        ({"vehicles": 1}, "leaves no truck"),
        ({"split": True, "growing": True}, "cannot be combined"),
    ],
)
def test_what_cannot_be_held(changes, message):
    day = {"vehicles": 2, "hold": "1", "start_from": town.rounds(v1="ab")}
    with pytest.raises(InputError, match=message):
        town.plan(town.street(1, 2), **day | changes)


@pytest.mark.parametrize("fields", [{"visits": 2}, {"per_day": 4}, {"per_day": 4, "initial": 2}])
def test_a_site_that_a_held_round_shares_over_a_week_keeps_its_days(fields):
    problem = Problem(
        coordinates=[(0, 0), (1, 0), (1, 1), (2, 0), (9, 9)],
        vehicles=[Vehicle(capacity=99, capacities=[9])] * 2,
        quantity=10,
        loads=np.ones((5, 1)),
        alternatives=[[1, 2]],
        served_by=[None, None, None, [0], None],
        required=[0, 1, 1, 1, 0],
        days=4,
        **fields,
    )
    orders = [Order(1, [2], day=1), Order(0, [3], day=1), Order(0, [2, 3], day=3)]
    routes = best_schedule(problem, orders).routes
    rest = rest_of(problem, [routes[1]], [routes[0], routes[2]])
    assert audit(rest.problem, rest.start) == []
    assert rest.completed(rest.start).routes == routes


@pytest.mark.parametrize(("hold", "missed"), [("1", ["b"]), ("1@1", [])])
def test_a_truck_is_held_for_its_whole_week_or_for_a_day(hold, missed):
    sites = town.street(1, 2, by="1", open=["1", "2"])
    day = {"days": 2, "vehicles": 2, "served_by": "by", "on_days": "open", "required": "all"}
    plan = town.plan(sites, **day, start_from=town.rounds(v1="a").assign(day=1), hold=hold)
    assert plan.summary["required_missed"] == missed
