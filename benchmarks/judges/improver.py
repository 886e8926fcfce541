"""What a planner would try by eye: add or drop a cluster, merge rounds, swap trucks, uncross.

It reads a problem's plain figures, and does its own sums. It knows coordinates, capacities, costs,
service and the length of a shift, with all trucks at place 0.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise, permutations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import cdist

if TYPE_CHECKING:
    from mprp_gis.model.problem import Problem

Round = list[int]
Change = dict[int, Round]  # new rounds, by truck
_NOISE = 1e-7


class Score(NamedTuple):
    """A plan's worth. Each figure decides only where those before it tie."""

    required: int
    profit: float
    idle_trucks: int
    negative_km: float

    def beats(self, other: "Score") -> bool:
        """Return whether this is the better, by more than rounding."""
        steps = [mine - its for mine, its in zip(self, other, strict=True)]
        return next((step > 0 for step in steps if abs(step) > _NOISE), False)


class Improver:
    """Takes the first change that helps, until none does."""

    def __init__(self, problem: "Problem", rounds: Change) -> None:
        self.problem = problem
        self.km = cdist(problem.coordinates, problem.coordinates).tolist()
        self.rounds = [rounds.get(truck, []) for truck in range(len(problem.vehicles))]
        self.clusters = [[site] for site in problem.sites.tolist()]
        for pair in linkage(problem.coordinates[problem.sites], "single")[:, :2].astype(int):
            self.clusters.append(self.clusters[pair[0]] + self.clusters[pair[1]])

    def score(self, change: Change | None = None) -> Score | None:
        """Return the worth of some trucks' rounds, or of all, or None if one cannot be driven."""
        rounds = dict(enumerate(self.rounds)) if change is None else change
        scores = [self._score(truck, sites) for truck, sites in rounds.items()]
        return None if None in scores else Score(*map(sum, zip(*scores, strict=True)))

    def improve(self) -> list[str]:
        """Improve the rounds, and return the names of the moves that helped."""
        moves = (self.uncross, self.swap_trucks, self.merge, self.drop_cluster, self.add_cluster)
        helped = []
        while found := next(((m, c) for m in moves for c in m() if self._helps(c)), None):
            move, change = found
            helped.append(move.__name__.replace("_", " "))
            self.rounds = [change.get(truck, sites) for truck, sites in enumerate(self.rounds)]
        return helped

    def uncross(self) -> Iterator[Change]:
        """Drive part of a round backwards (2-opt)."""
        km = self.km
        for truck, sites in enumerate(self.rounds):
            path = [0, *sites, 0]
            for i, j in combinations(range(len(sites) + 1), 2):
                (a, b), (c, d) = path[i : i + 2], path[j : j + 2]
                if km[a][c] + km[b][d] < km[a][b] + km[c][d] - _NOISE:
                    yield {truck: sites[:i] + sites[i:j][::-1] + sites[j:]}

    def swap_trucks(self) -> Iterator[Change]:
        """Let two trucks, of which one may be idle, drive each other's rounds."""
        for one, other in combinations(range(len(self.rounds)), 2):
            yield {one: self.rounds[other], other: self.rounds[one]}

    def merge(self) -> Iterator[Change]:
        """Join two rounds end to end, on either truck or an idle one."""
        out = [truck for truck, sites in enumerate(self.rounds) if sites]
        idle = [truck for truck, sites in enumerate(self.rounds) if not sites]
        for one, other in permutations(out, 2):
            first, second = self.rounds[one], self.rounds[other]
            for joined in (first + second, first + second[::-1], first[::-1] + second):
                for truck in (one, other, *idle):
                    yield {one: [], other: []} | {truck: joined}

    def drop_cluster(self) -> Iterator[Change]:
        """Leave out the optional sites of a cluster, or of a round."""
        for cluster in self.clusters + self.rounds:
            gone = {site for site in cluster if not self.problem.required[site]}
            touched = [
                (t, sites) for t, sites in enumerate(self.rounds) if gone.intersection(sites)
            ]
            if touched:
                yield {t: [site for site in sites if site not in gone] for t, sites in touched}

    def add_cluster(self) -> Iterator[Change]:
        """Give a truck the sites of a cluster that nobody serves, each at its shortest detour."""
        served, km = {site for sites in self.rounds for site in sites}, self.km
        left = (tuple(s for s in cluster if s not in served) for cluster in self.clusters)
        for cluster in filter(None, dict.fromkeys(left)):
            for truck, sites in enumerate(self.rounds):
                longer = list(sites)
                for site in cluster:
                    legs = pairwise([0, *longer, 0])
                    detours = [km[a][site] + km[site][b] - km[a][b] for a, b in legs]
                    longer.insert(int(np.argmin(detours)), site)
                yield {truck: longer}

    def _helps(self, change: Change) -> bool:
        after = self.score(change)
        return bool(after) and after.beats(self.score({t: self.rounds[t] for t in change}))

    def _score(self, number: int, sites: Round) -> Score | None:
        if not sites:
            return Score(0, 0.0, 1, 0.0)
        problem, truck = self.problem, self.problem.vehicles[number]
        km = sum(self.km[a][b] for a, b in pairwise([0, *sites, 0]))
        time, load = km / problem.speed + problem.service[sites].sum(), problem.quantity[sites]
        if load.sum() > truck.capacity + _NOISE or time > truck.shift[1] - truck.shift[0] + _NOISE:
            return None
        cost = truck.fixed_cost + truck.cost_per_distance * km + truck.cost_per_time * time
        return Score(int(problem.required[sites].sum()), load @ problem.price[sites] - cost, 0, -km)
