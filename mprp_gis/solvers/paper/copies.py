"""Section 3: a growing site becomes fixed-supply copies that share one stock."""

import math
from dataclasses import dataclass

import numpy as np

from mprp_gis.model.problem import FloatArray, Problem
from mprp_gis.support.errors import InputError

MAX_COPIES = 250_000


@dataclass(frozen=True)
class Copies:
    """Tables with a row per place and a column per interval. Fixed supply needs one column.

    A copy `holds` the supply at its interval's start, which any visit in the interval finds. A
    vehicle that must empty the real site keeps room for its `bulk`, the supply at the end.
    """

    opens: FloatArray
    closes: FloatArray
    holds: FloatArray
    bulk: FloatArray

    def left(self, taken: FloatArray) -> FloatArray:
        """Return what each copy can still give without robbing a later visit to its site."""
        spare = self.holds - taken.cumsum(axis=1)
        return np.minimum.accumulate(spare[:, ::-1], axis=1)[:, ::-1].clip(0)


def interval_count(problem: Problem, epsilon: float) -> int:
    """Return N. The intervals reach back to 1/α of the window, or to ε of it if that is less."""
    quantities = problem.quantity[problem.quantity > 0]
    alpha = quantities.max() / quantities.min() if len(quantities) else 1.0
    return 1 + math.ceil(math.log(max(alpha, 1 / epsilon)) / math.log1p(epsilon))


def discretise(problem: Problem, epsilon: float) -> Copies:
    """Cut each window into N geometric intervals, and one more for the start that they leave."""
    opens, closes = problem.opens[:, None], problem.closes[:, None]
    places = np.arange(problem.size)[:, None]
    if problem.growing:
        count = interval_count(problem, epsilon)
        if count * len(problem.distinct_sites) > MAX_COPIES:
            raise InputError(
                f"--epsilon {epsilon:g} makes {count:,} copies of each site, and --method paper "
                f"takes {MAX_COPIES:,} in all. Raise --epsilon, or use --method search."
            )
        shares = np.append(0.0, (1 + epsilon) ** np.arange(-count, 0.0))
        length = np.where(np.isfinite(closes), closes - opens, 0.0)
        opens = opens + length * shares
        closes = np.hstack([opens[:, 1:], closes])
    return Copies(opens, closes, problem.supply(places, opens), problem.supply(places, closes))
