"""Run the search as plain Python, where an index that the kernels cannot take is an error."""

import numpy as np

from mprp_gis.solvers import solve
from mprp_gis.solvers.search import tasks
from tests.problems import FEATURES, random_problem, ruled_problem


def not_negative(index):
    assert isinstance(index, slice) or (min(index) if isinstance(index, tuple) else index) >= 0
    return index


class Forward(np.ndarray):
    def __getitem__(self, index):
        return super().__getitem__(not_negative(index))

    def __setitem__(self, index, value):
        super().__setitem__(not_negative(index), value)


def with_forward_arrays(s):
    return s._make(each.view(Forward) if isinstance(each, np.ndarray) else each for each in s)


if __name__ == "__main__":
    tasks.by_reference = with_forward_arrays
    for seed, chosen in enumerate([dict.fromkeys(FEATURES, True), {}, {}]):
        solve(random_problem(seed, sites=6, **chosen), iterations=40, threads=1)
    for seed in range(8):
        solve(ruled_problem(seed, sites=6), iterations=40, threads=1)
