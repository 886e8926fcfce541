"""Group sites by a well-separated pair decomposition of the pairs (depot, site)."""

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray, Problem

SEPARATION = 1.0


def separated_groups(problem: Problem, depot: int, sites: IntArray) -> list[IntArray]:
    """Split the sites until each group is at least SEPARATION times its radius from the depot.

    Each group and the depot are then a well-separated pair, so going there costs about the same
    whichever of its sites are served. Splitting uses distances alone, and so works on roads too.
    """
    groups, pending = [], [sites] if len(sites) else []
    while pending:
        group = pending.pop()
        from_depot = _apart(problem, depot, group)
        from_pole = _apart(problem, group[from_depot.argmax()], group)
        from_antipole = _apart(problem, group[from_pole.argmax()], group)
        centre = group[np.maximum(from_pole, from_antipole).argmin()]
        nearer = from_pole < from_antipole
        radius = _apart(problem, centre, group).max()
        # Rounding can leave a group with no two poles apart, and so with no way to split it.
        if from_depot.min() >= SEPARATION * radius or not nearer.any():
            groups.append(group)
        else:
            pending += [group[nearer], group[~nearer]]
    return groups


def _apart(problem: Problem, place: int, others: IntArray) -> FloatArray:
    """Return the mean of the distances there and back, which one-way streets make differ."""
    both_ways = problem.distance(place, others) + problem.distance(others, place)
    return np.where(others == place, 0.0, both_ways / 2)
