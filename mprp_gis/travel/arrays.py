"""Joins and groupings on arrays, which keep 100,000 sites out of Python's loops."""

import numpy as np

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray


def ranges(starts: IntArray, counts: IntArray) -> tuple[IntArray, IntArray]:
    """Return the numbers of several ranges in a row, after the range that each belongs to."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]


def matches(left: IntArray, right: IntArray) -> tuple[IntArray, IntArray]:
    """Return each pair of positions at which two arrays are equal, in the order of the left."""
    order = np.argsort(right, kind="stable")
    starts = np.searchsorted(right[order], left)
    owner, position = ranges(starts, np.searchsorted(right[order], left, "right") - starts)
    return owner, order[position]


def least_by(group: IntArray, values: FloatArray) -> FloatArray:
    """Return for each row the least value of its group."""
    least = np.full(group.max(initial=0) + 1, np.inf)
    np.minimum.at(least, group, values)
    return least[group]


def first_by(group: IntArray, values: FloatArray) -> IntArray:
    """Return the row with the least value in each group, in the order of the groups."""
    order = np.lexsort((values, group))
    return order[np.unique(group[order], return_index=True)[1]]


def any_by(group: IntArray, marks: BoolArray) -> BoolArray:
    """Say for each row whether some row of its group is marked."""
    return np.isin(group, group[marks])
