import numpy as np
import pytest

from mprp_gis.solvers.paper.copies import discretise, interval_count
from tests.problems import on_a_line


def growing(quantity):
    return on_a_line([0, 1, 2], quantity=quantity, opens=20, closes=100, growing=True)


def test_intervals_are_geometric_and_hold_the_supply_at_their_start():
    copies = discretise(growing([0, 160, 40]), epsilon=1)
    assert copies.opens[1].tolist() == [20, 30, 40, 60]
    assert copies.closes[1].tolist() == [30, 40, 60, 100]
    assert copies.holds[1].tolist() == [0, 20, 40, 80]
    assert copies.bulk[1].tolist() == [20, 40, 80, 160]


@pytest.mark.parametrize(("alpha", "count"), [(1, 26), (10, 26), (100, 50)])
def test_the_count_follows_alpha_but_equal_sites_get_enough(alpha, count):
    assert interval_count(growing([0, alpha, 1]), epsilon=0.1) == count


def test_copies_share_one_stock():
    copies = discretise(growing([0, 160, 40]), epsilon=1)
    taken = np.zeros_like(copies.holds)
    taken[1, 2] = 30
    assert copies.left(taken)[1].tolist() == [0, 10, 10, 50]
