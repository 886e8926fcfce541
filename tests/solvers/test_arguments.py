import math

import numpy as np
import pytest

from mprp_gis import InputError, solve
from mprp_gis.model.schedule import Order
from tests.problems import on_a_line

PROBLEM = on_a_line([0, 1, 2], quantity=10)
WRONG = {
    "method": ["fast", None, np.array(["search", "paper"])],
    "time_limit": ["5", -1, math.inf, math.nan, True, 10**400],
    "iterations": [1.5, "10", -1, True],
    "threads": [0, 10**6, [2]],
    "seed": [None, -1, 0.5],
    "epsilon": ["0.1", None, 0, math.nan],
    "bound_seconds": ["60", -1, math.inf],
    "start": ["plan.json", [], [[1, 2]], [Order(0, [1])]],
    "progress": [True],
}


@pytest.mark.parametrize(("name", "value"), [(n, v) for n in WRONG for v in WRONG[n]])
def test_an_unusable_argument_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=f"^`{name}` is .*Give"):
        solve(PROBLEM, **{name: value})


@pytest.mark.parametrize("method", ["search", "exact"])
def test_numpys_numbers_will_do(method):
    counts = {"iterations": np.int32(50), "threads": np.int64(1), "seed": np.uint64(2**63)}
    assert solve(PROBLEM, method=method, time_limit=np.float32(60), **counts).profit == 16


def test_a_start_from_another_problem_is_refused():
    start = solve(on_a_line([0, 1, 2, 3], quantity=10), iterations=50, threads=1)
    with pytest.raises(InputError, match="does not have"):
        solve(PROBLEM, start=start)
