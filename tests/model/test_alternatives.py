import math
from itertools import product

import numpy as np
import pytest

from mprp_gis.model.alternatives import best_alternatives
from mprp_gis.model.audit import audit
from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.support.errors import InputError
from tests.problems import on_a_line, ruled_problem


def shop(**arguments):
    """A site at 10, and a shop at 20 that is closed from 25 to 60."""
    hours = {"opens": [0, 0, 0, 60], "closes": [999, 999, 25, 999]}
    return on_a_line([0, 10, 20, 20], quantity=5, alternatives=[[2, 3]], **hours | arguments)


def test_a_site_is_known_by_its_first_place():
    problem = on_a_line(range(5), quantity=5, alternatives=[[3, 1], [2]], required=[0, 1, 0, 0, 0])
    assert problem.site_of.tolist() == [0, 3, 2, 3, 4]
    assert (problem.places_of(1), problem.places_of(2)) == ((3, 1), (2,))
    assert problem.distinct_sites.tolist() == [2, 3, 4]
    assert best_schedule(problem, []).missed == (3,)
    assert best_schedule(problem, [Order(0, [1])]).missed == ()


def test_places_of_one_site_share_its_stock():
    problem = shop(vehicles=2, capacity=3, split=True)
    solution = best_schedule(problem, [Order(0, [2]), Order(1, [3])])
    assert (solution.revenue, audit(problem, solution)) == (pytest.approx(5), [])


def test_what_is_taken_in_one_window_is_gone_in_the_next():
    curve = {"initial": [0, 0, 60], "opens": [0, 0, 60], "closes": [999, 25, 100]}
    arguments = {"vehicles": 2, "alternatives": [[1, 2]], "split": True, "growing": True, **curve}
    problem = on_a_line([0, 1, 1], capacity=80, quantity=[0, 25, 100], **arguments)
    solution = best_schedule(problem, [Order(0, [1]), Order(1, [2])])
    assert (solution.revenue, audit(problem, solution)) == (pytest.approx(100), [])
    with pytest.raises(InputError, match="grows otherwise"):
        on_a_line([0, 1, 1], quantity=100, **arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"alternatives": [1, 2]}, "lists of places"),
        ({"alternatives": [[0, 1]]}, "has 0. Give places of sites"),
        ({"alternatives": [[1, 9]]}, "has 9"),
        ({"alternatives": [[1, 2], [2, 3]]}, "Place 2: it is in `alternatives` twice"),
        ({"quantity": [0, 1, 2, 1]}, "Place 2: its `quantity` is not that of its alternatives"),
        ({"price": [0, 1, 2, 1]}, "its `price`"),
        ({"served_by": [None, [], None, None]}, "its `served_by`"),
    ],
)
def test_groups_that_are_not_one_site_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        on_a_line(range(4), **{"quantity": 1, "alternatives": [[1, 2]], **arguments})


def test_the_window_that_can_be_met_is_chosen():
    assert best_alternatives(shop(service=10), Order(0, [1, 2])).places == [1, 3]
    assert best_alternatives(shop(service=10), Order(0, [3, 1])).places == [3, 1]
    assert best_alternatives(shop(truck={"shift": (0, 50)}), Order(0, [1, 3])).places == [1, 2]


def test_a_stated_time_chooses_the_window_and_the_side():
    assert best_alternatives(shop(), Order(0, [1, 2]), [math.nan, 70]).places == [1, 3]
    problem = on_a_line([0, 10, -1, 30], quantity=1, alternatives=[[1, 2]], service=[0, 8, 0, 0])
    assert best_alternatives(problem, Order(0, [2, 3]), [math.nan, 38]).places == [1, 3]
    assert best_alternatives(problem, Order(0, [1, 3]), [math.nan, 33]).places == [2, 3]


def test_a_place_that_is_closed_that_day_is_not_chosen():
    problem = shop(days=2, on_days=[None, None, [0], [1]])
    assert best_alternatives(problem, Order(0, [2], day=1)).places == [3]


def test_a_call_may_have_choices_of_its_own():
    problem = on_a_line([0, 10, 50, 20], quantity=1, tips=[2, 3])
    assert best_alternatives(problem, Order(0, [1, 2]), choices=[[1], [2, 3]]).places == [1, 3]


@pytest.mark.parametrize("seed", range(40))
def test_no_choice_of_places_is_better(seed):
    off = dict.fromkeys(["growing", "split", "tips", "days", "loads", "served_by"], False)
    problem = ruled_problem(seed, sites=8, alternatives=True, **off)

    def outcome(places):
        solution = best_schedule(problem, [Order(0, places)])
        broken = {fault.rule for fault in audit(problem, solution)}
        is_sound = broken <= {"over_capacity", "max_load", "max_stops"}
        return solution.cost if is_sound else math.inf

    rng = np.random.default_rng(seed)
    for _ in range(3):
        sites = rng.permutation(problem.distinct_sites)[:3].tolist()
        chosen = best_alternatives(problem, Order(0, sites)).places
        assert problem.site_of[chosen].tolist() == sites
        least = min(map(outcome, product(*map(problem.places_of, sites))))
        assert outcome(chosen) == pytest.approx(least)
