"""Plan each cluster as a few large sites first, since small ruins cannot move or open it whole."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model import week
from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.model.problem import Problem
from mprp_gis.model.timing import Order
from mprp_gis.solvers.search.drafts.clusters import Clusters, clusters_of
from mprp_gis.solvers.search.geometry import positions
from mprp_gis.solvers.search.neighbours import places_by_site
from mprp_gis.solvers.search.rules.tips import loads_in

_MOST_MEMBERS = 40
_PARTS_OF_A_DAY = 4  # A bundle takes at most one such part of a load, a shift or a day's stops.
_KERBS = 4  # A cluster is parted at most so often by what can be reached from what.
# Bundling pays once a bundle is longer than a ruin's strings, or there are this much fewer sites.
_LARGE, _FEWER = 10, 0.7
# It hides the choice among optional sites, so it must then concern more of them.
_IN_LARGE_OPTIONAL, _FEWER_OPTIONAL = 0.02, 0.4


@dataclass
class Bundles:
    """Sites that are planned as one. The first of each row stands for the others."""

    problem: Problem
    members: IntArray  # filled up with repeats of the first
    inner_share: float  # about how much of all driving is within clusters, and so unplanned

    def coarse_problem(self) -> Problem:
        """Return the problem in which the first sites hold all, and the others nothing."""
        problem, coarse = self.problem, copy(self.problem)
        head = np.arange(problem.size)
        head[problem.site_of[self.members]] = problem.site_of[self.members[:, :1]]
        is_head = (head == np.arange(problem.size))[problem.site_of]

        def summed(values: FloatArray) -> FloatArray:
            sums = np.zeros_like(values)
            np.add.at(sums, head, values)
            return np.asarray(sums[problem.site_of])

        for name in ("quantity", "service", "initial", "loads", "per_day"):
            if getattr(problem, name) is not None:
                vars(coarse)[name] = summed(getattr(problem, name))
        weight = problem.quantity if problem.per_day is None else problem.per_day
        price = summed(problem.price * weight) / np.maximum(summed(weight), 1e-300)
        vars(coarse).update(price=price, required=problem.required & is_head, split=False)
        return coarse

    def expanded(self, orders: Sequence[Order]) -> list[Order]:
        """Return orders of the coarse problem with each bundle's sites in its place."""
        problem, sites = self.problem, self.problem.site_of[self.members[:, 0]]
        row_of = np.full(problem.size, -1)
        row_of[sites] = np.arange(len(sites))
        paths = [[problem.vehicles[order.vehicle].start, *order.places] for order in orders]
        before = np.array([place for path in paths for place in path[:-1]], np.int64)
        rows = row_of[problem.site_of[[place for path in paths for place in path[1:]]]]
        walks = iter(_walks(problem, before[rows >= 0], self.members[rows[rows >= 0]]))

        def calls(place: int) -> list[int]:
            return next(walks) if row_of[problem.site_of[place]] >= 0 else [place]

        return [o._replace(places=[p for at in o.places for p in calls(at)]) for o in orders]


def bundles_of(problem: Problem, sites: IntArray) -> Bundles | None:
    """Bundle sites, which come along a curve. Return None if too few stand together."""
    clusters = clusters_of(positions(problem)[sites])
    if not _pays(np.bincount(clusters.label), problem.required[sites]):
        return None
    keys = np.column_stack([clusters.label, _terms(problem, sites)])
    group = _by_reach(problem, sites, np.unique(keys, axis=0, return_inverse=True)[1], clusters)
    rows = _cut(sites, group, _bulk(problem, sites))
    if not _pays(np.array([len(row) for row in rows]), problem.required[sites]):
        return None
    width = max(map(len, rows))
    members = [row + row[:1] * (width - len(row)) for row in rows if len(row) > 1]
    return Bundles(problem, np.array(members), clusters.inner_share)


def _pays(sizes: IntArray, required: BoolArray) -> bool:
    in_large, fewer = (0.0, _FEWER) if required.all() else (_IN_LARGE_OPTIONAL, _FEWER_OPTIONAL)
    has_large = sizes[sizes >= _LARGE].sum() > in_large * len(required)
    return bool(has_large or np.count_nonzero(sizes) <= fewer * len(required))


def _terms(problem: Problem, sites: IntArray) -> FloatArray:
    """Return what the sites of a bundle must agree in: when they can be served, and by whom."""
    places = places_by_site(problem, sites)
    terms: list[ArrayLike] = [problem.opens[places], problem.closes[places]]
    terms += [problem.required[sites], problem.access[sites], problem.quantity[sites] > 0]
    if problem.periodic:
        terms += [limit[sites] for limit in week.spacing(problem)]
        terms += [] if problem.visits is None else [problem.visits[sites]]
    return np.column_stack(terms)


def _by_reach(problem: Problem, sites: IntArray, group: IntArray, clusters: Clusters) -> IntArray:
    """Part groups by the roads: the other kerb may be farther away than the next cluster."""
    places, left = places_by_site(problem, sites), np.arange(len(sites))
    parted = left.copy()
    for _ in range(_KERBS):
        _, first, its, sizes = np.unique(group[left], True, True, True)
        shared = sizes[its] > 1
        left, head = left[shared], left[first][its][shared]
        inward, outward = (
            _apart(problem, places[head], places[others])
            for others in (left, clusters.beyond[head])
        )
        is_near = (inward <= outward / 2) | (left == head)
        parted[left[is_near]], left = head[is_near], left[~is_near]
    return parted


def _apart(problem: Problem, one: IntArray, other: IntArray) -> FloatArray:
    """Return the shortest way between any places of two rows, in either direction."""
    a, b = one[:, :, None], other[:, None, :]
    return np.asarray(np.minimum(problem.distance(a, b), problem.distance(b, a)).min(axis=(1, 2)))


def _bulk(problem: Problem, sites: IntArray) -> FloatArray:
    """Return the share of a bundle that each site takes up."""
    trucks = problem.vehicles
    day = min(min(truck.shift[1] - truck.shift[0], truck.max_duration) for truck in trucks)
    time = np.minimum(problem.closes[sites] - problem.opens[sites], day)
    load = loads_in(problem, sites, problem.quantity[sites])
    share = np.maximum(load, problem.service[sites] / np.maximum(time, 1e-12))
    stops = min(truck.max_stops for truck in trucks)
    # The coarse problem would count a bundle as one stop.
    least = 1 / _MOST_MEMBERS if stops == np.inf else 1.0
    return np.asarray(np.maximum(_PARTS_OF_A_DAY * share, least))


def _cut(sites: IntArray, group: IntArray, bulk: FloatArray) -> list[list[int]]:
    rows: list[list[int]] = []
    order, last, room = np.argsort(group, kind="stable"), -1, 0.0
    for site, its, size in zip(*(a[order].tolist() for a in (sites, group, bulk)), strict=True):
        if its != last or size > room:
            rows.append([])
            last, room = its, 1 + 1e-9
        rows[-1].append(site)
        room -= size
    return rows


def _walks(problem: Problem, starts: IntArray, members: IntArray) -> list[list[int]]:
    """Go from each start through a row's sites, always on to the nearest place of one."""
    if not len(members):
        return []
    places = places_by_site(problem, members.ravel()).reshape(len(members), -1)
    is_left, at = np.ones(places.shape, np.bool_), starts.copy()
    walks: list[list[int]] = [[] for _ in starts]
    while len(rows := np.flatnonzero(is_left.any(axis=1))):
        ways = np.minimum(problem.distance(at[rows, None], places[rows]), 1e300)
        at[rows] = places[rows, np.where(is_left[rows], ways, np.inf).argmin(axis=1)]
        is_left &= problem.site_of[places] != problem.site_of[at, None]
        for row, place in zip(rows.tolist(), at[rows].tolist(), strict=True):
            walks[row].append(place)
    return walks
