"""A Problem's figures as the integers that both peers count in."""

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import IntArray
from mprp_gis.model.problem import Problem

_NEVER = 10**12


def integers(problem: Problem, values: ArrayLike) -> IntArray:
    """Return tenths, which are exact for DIMACS rounding, and else thousandths."""
    scale = 10 if problem.rounding == "dimacs" else 1000
    return np.rint(np.minimum(np.multiply(values, scale), _NEVER)).astype(np.int64)


def distance_matrix(problem: Problem) -> IntArray:
    """Return the distance from each place to each."""
    places = np.arange(problem.size)
    matrix = np.empty((problem.size, problem.size), np.int64)
    for place in places:
        matrix[place] = integers(problem, problem.distance(place, places))
    return matrix


def has_windows(problem: Problem) -> bool:
    """Return whether time matters."""
    return bool(np.isfinite(problem.closes).any())
