import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from mprp_gis.model.paths import Links, Paths, Ways
from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.solvers.search.drafts.cycle_cover import grand_tour

TRUCK = [Vehicle(capacity=1)]


def streets(side, *, kept=1.0, dense=False, either_way=False):
    """Blocks of 1 km as tasks, after a depot. Link 2k + 1 drives link 2k backwards."""
    grid = np.arange(side * side).reshape(side, side)
    blocks = np.vstack([np.c_[g[:, :-1].ravel(), g[:, 1:].ravel()] for g in (grid, grid.T)])
    tail, head = blocks.ravel(), blocks[:, ::-1].ravel()
    turns = np.argwhere(head[:, None] == tail)
    if not either_way:
        turns = turns[turns[:, 0] != turns[:, 1] ^ 1]
    link = np.append(0, np.flatnonzero(np.random.default_rng(0).random(len(tail)) < kept))
    place, km = np.arange(len(link)), np.ones(len(tail))
    length = np.minimum(place, 1.0)
    ways = Ways(place, link, 0 * length), Ways(place, link, length)
    paths = Paths(Links(km, km, turns, 0.0), *ways, length)
    return Problem(
        distances=paths.matrices()[0] if dense else paths,
        vehicles=TRUCK,
        quantity=1,
        alternatives=place[1:].reshape(-1, 2).tolist() if either_way else (),
    )


def length_of(problem, tour):
    assert sorted(problem.site_of[tour]) == sorted(set(problem.site_of))
    return problem.distance(tour, np.roll(tour, -1)).sum()


@pytest.mark.parametrize("dense", [False, True])
def test_kerbs_are_toured_within_two_per_cent_of_the_assignment_bound(dense):
    problem = streets(14, kept=0.8, dense=dense)
    places = np.arange(problem.size)
    km = problem.distance(places[:, None], places) + np.diag(places + 1e6)
    tour = grand_tour(problem, places)
    assert tour[0] == 0
    assert length_of(problem, tour) <= 1.02 * km[linear_sum_assignment(km)].sum()


def test_streets_that_may_be_driven_either_way_get_nearly_the_postmans_tour():
    problem = streets(10, either_way=True)
    # 180 blocks, and 16 driven twice to pair the junctions of three streets along the edge.
    assert 196 <= length_of(problem, grand_tour(problem, np.arange(problem.size))) <= 200


def test_stacks_too_large_to_see_each_other_are_joined_and_visited_once():
    corners = np.repeat([[0, 0], [1, 1], [0, 1], [1, 0]], 40, axis=0)
    problem = Problem(coordinates=corners, vehicles=TRUCK, quantity=1)
    tour = grand_tour(problem, np.arange(160))
    assert sorted(tour) == list(range(160))
    assert np.count_nonzero(problem.distance(tour, np.roll(tour, -1))) == 4


@pytest.mark.parametrize("places", [[], [3], [4, 3], [5, 1], [6, 1, 2, 3], [7, 8, 1, 4, 5]])
def test_a_few_places_give_one_of_each_site_from_the_first(places):
    problem = streets(3, either_way=True)
    tour = grand_tour(problem, places)
    assert set(tour) <= set(places)
    assert sorted(problem.site_of[tour]) == sorted(set(problem.site_of[places]))
    assert problem.site_of[tour[:1]].tolist() == problem.site_of[places[:1]].tolist()
