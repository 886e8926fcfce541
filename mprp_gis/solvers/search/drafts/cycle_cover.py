"""One tour through many streets: give each its best successor, then patch the cycles into one.

Where sites are streets that adjoin, the best choice of successors (an assignment) is the flow of
empty driving that a postman's tour needs, and most of its cycles join for nothing (Karp, 1979).
Ruin and recreate cannot find that flow, as it changes only along chains that cross the town.
"""

from collections.abc import Sequence

import numpy as np
from scipy.cluster.hierarchy import DisjointSet
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, min_weight_full_bipartite_matching

from mprp_gis.model.arrays import FloatArray, IntArray
from mprp_gis.model.problem import Problem

_NEAR = 16
_LONG_LEGS = 1_000  # that are assigned anew among themselves, with all their pairs
_ASSIGNMENTS = 3
_ORIENTATIONS = 3
_REVERSAL_PASSES = 30
_SAMPLES_A_CYCLE = 6
_STEPS = 1e6
_NOISE = 1e-9


def grand_tour(problem: Problem, places: Sequence[int] | IntArray) -> IntArray:
    """Return a short closed tour with one of `places` for each site, from the first one's site.

    Only distance counts. A depot among the places is visited like a site.
    """
    given = np.asarray(places, np.int64)
    if not len(given):
        return given
    near = np.zeros((problem.size, min(2 * _NEAR, len(given) - 1)), np.int64)
    near[given] = given[_nearest(problem, given, near.shape[1])]
    tour = best = _walk(problem, given, near)
    for _ in range(_ORIENTATIONS if len(tour) < len(given) else 1):
        if len(tour) > 2:
            tour = _toured(problem, tour)
        if len(tour) < len(given):
            tour = _with_reversals(problem, tour, _twins(problem, given), near)
        best = min(tour, best, key=lambda each: _km(problem, each, np.roll(each, -1)).sum())
    return np.roll(best, -np.argmax(problem.site_of[best] == problem.site_of[given[0]]))


def _km(problem: Problem, origins: IntArray, destinations: IntArray) -> FloatArray:
    """Return distances. Where there is no way they are merely vast, so that sums compare."""
    return np.minimum(problem.distance(origins, destinations), 1e12)


def _nearest(problem: Problem, places: IntArray, count: int) -> IntArray:
    """Return, by their positions in `places`, the others that each is nearest to, in order."""
    count, own = min(count, len(places) - 1), np.arange(len(places))[:, None]
    if problem.paths is not None:
        found = problem.paths.take(places).nearest(count)[0]
        return np.where(found >= 0, found, (own + 1) % len(places))
    found = np.empty((len(places), count), np.int64)
    for row, place in enumerate(places):
        km = _km(problem, place, places)
        km[row] = np.inf
        nearest = np.argpartition(km, count)[:count]
        found[row] = nearest[np.argsort(km[nearest], kind="stable")]
    return found


def _walk(problem: Problem, places: IntArray, near: IntArray) -> IntArray:
    """Choose a place of each site by going on to the nearest, so that streets run head to tail."""
    site_of, chosen = problem.site_of.tolist(), {}
    for place in places.tolist():
        while site_of[place] not in chosen:
            chosen[site_of[place]] = place
            place = next((p for p in near[place].tolist() if site_of[p] not in chosen), place)
    return np.array(list(chosen.values()))


def _toured(problem: Problem, places: IntArray) -> IntArray:
    """Return a tour through exactly these places."""
    near = _nearest(problem, places, _NEAR)
    after = _patched(problem, places, near, _successors(problem, places, near)).tolist()
    order = [0]
    while len(order) < len(places):
        order.append(after[order[-1]])
    return places[order]


def _successors(problem: Problem, places: IntArray, near: IntArray) -> IntArray:
    """Assign over near pairs, and over the far ones that the longest legs find among themselves."""
    own, count = np.arange(len(places)), len(places)
    near_km = _km(problem, places[:, None], places[near])
    # The order given makes sure that there is an assignment.
    after = np.roll(own, -1)
    pairs = np.append(own[:, None] * count + near, own * count + after)
    km = np.append(near_km, _km(problem, places, places[after]))
    for _ in range(_ASSIGNMENTS):
        after = _assignment(count, pairs, km)
        excess = _km(problem, places, places[after]) - near_km.min(axis=1)
        tails = np.argsort(-excess, kind="stable")[:_LONG_LEGS]
        heads = after[tails]
        block = _km(problem, places[tails, None], places[heads])
        block[tails[:, None] == heads] = np.inf
        rows, columns = linear_sum_assignment(block)
        after[tails] = heads[columns]
        pairs = np.append(pairs, tails * count + heads[columns])
        km = np.append(km, block[rows, columns])
    return after


def _assignment(count: int, pairs: IntArray, km: FloatArray) -> IntArray:
    """Return the cheapest successors, given pairs as `tail * count + head`, which may repeat."""
    pairs, first = np.unique(pairs, return_index=True)
    # SciPy takes a weight of 0 for no pair, and may loop for long on weights that nearly tie.
    steps = 1 + np.rint(km[first] * (_STEPS / (km.max() or 1)))
    weights = csr_array((steps, np.divmod(pairs, count)), shape=(count, count))
    return np.asarray(min_weight_full_bipartite_matching(weights)[1], np.int64)


def _patched(problem: Problem, places: IntArray, near: IntArray, after: IntArray) -> IntArray:
    """Join cycles by letting two places swap successors, the cheaper half of joins at a time."""
    own = np.arange(len(places))
    while True:
        count, cycle = connected_components(csr_array((own + 1, (own, after))))
        if count == 1:
            return after
        tails, heads = _crossings(problem, places, near, cycle)
        others, legs = np.argsort(after)[heads], _km(problem, places, places[after])
        extra = _km(problem, places[tails], places[heads]) - legs[tails] - legs[others]
        extra += _km(problem, places[others], places[after[tails]])
        joined, changed = DisjointSet(range(count)), set[int]()
        for join in np.argsort(extra, kind="stable"):
            if extra[join] > _NOISE and joined.n_subsets <= (count + 1) // 2:
                break
            one, other = tails[join], others[join]
            if changed.isdisjoint((one, other)) and joined.merge(cycle[one], cycle[other]):
                after[one], after[other] = after[other], after[one]
                changed |= {one, other}


def _crossings(
    problem: Problem, places: IntArray, near: IntArray, cycle: IntArray
) -> tuple[IntArray, IntArray]:
    """Return near pairs from one cycle to another. Where there are none, a sample has some."""
    among = np.arange(len(places))
    if (cycle[near] == cycle[:, None]).all():
        cycles = np.split(np.argsort(cycle, kind="stable"), np.cumsum(np.bincount(cycle))[:-1])
        among = np.concatenate([each[:: 1 + len(each) // _SAMPLES_A_CYCLE] for each in cycles])
        near = among[_nearest(problem, places[among], _NEAR)]
    rows, columns = np.nonzero(cycle[near] != cycle[among, None])
    return among[rows], near[rows, columns]


def _twins(problem: Problem, places: IntArray) -> IntArray:
    """Return, by place, the next of its site's places: a street's other direction, or itself."""
    twin, given = np.arange(problem.size), set(places.tolist())
    for group in problem.alternatives:
        its = [place for place in group if place in given]
        twin[its] = its[1:] + its[:1]
    return twin


def _with_reversals(problem: Problem, tour: IntArray, twin: IntArray, near: IntArray) -> IntArray:
    """Drive stretches backwards, each street in its other direction, while that saves (2-opt)."""
    for _ in range(_REVERSAL_PASSES):
        # No stretch spans the end of the array, so that end moves.
        tour = np.roll(tour, len(tour) // 3)
        after = np.roll(tour, -1)
        legs = _km(problem, tour, after)
        turned = np.append(0, np.cumsum(_km(problem, twin[after], twin[tour]) - legs))
        position = np.full(problem.size, -1)
        position[twin[tour]] = np.arange(len(tour))
        ends = position[near[tour]]
        before, column = np.nonzero(ends > np.arange(len(tour))[:, None])
        last = ends[before, column]
        extra = turned[last] - turned[before + 1] - legs[before] - legs[last]
        extra += _km(problem, tour[before], twin[tour[last]])
        extra += _km(problem, twin[after[before]], after[last])
        saving = np.flatnonzero(extra < -_NOISE)
        if not len(saving):
            break
        changed = np.zeros(len(tour), np.bool_)
        for move in saving[np.argsort(last[saving] - before[saving], kind="stable")]:
            stretch = slice(before[move] + 1, last[move] + 1)
            if not changed[before[move] : last[move] + 1].any():
                tour[stretch] = twin[tour[stretch][::-1]]
                changed[before[move] : last[move] + 1] = True
    return tour
