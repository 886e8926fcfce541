"""The legs into each place, for trips that are built forwards; and out of it, for the way back."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import BoolArray, FloatArray, IntArray
from mprp_gis.solvers.bound.depths import FAR, conversion
from mprp_gis.solvers.bound.nearest import Nearest, nearest
from mprp_gis.solvers.bound.trips.kinds import Kind
from mprp_gis.solvers.bound.trips.memory import Memory
from mprp_gis.solvers.bound.trips.scales import Scale
from mprp_gis.solvers.bound.visits import TIME, Visits
from mprp_gis.support.compiling import entry_point, inlined


class Near(NamedTuple):
    """The listed legs into each place, cheapest first. Those that are lacking cost infinity."""

    origin: IntArray
    cost: FloatArray
    steps: IntArray
    kept: IntArray  # the sites that a trip still remembers after the leg
    barred: IntArray  # the memory that rules it out
    own: IntArray  # by place: the memory of a visit to it


class Far(NamedTuple):
    """A leg that is not listed costs the `floor` at least, and its change of depth at least.

    In `order` of depth, the floor is the greater of the two for places from `low` up to `high`.
    """

    floor: FloatArray
    steps: IntArray
    out: FloatArray
    back: FloatArray
    order: IntArray
    low: IntArray
    high: IntArray


class Network(NamedTuple):
    """All legs, for one direction."""

    near: Near
    far: Far


class Networks:
    """Makes the networks of each kind of trip, from one list of each place's nearest others."""

    def __init__(self, visits: Visits, candidates: int, listed: int, remembered: int) -> None:
        self._visits, self._listed = visits, listed
        blocks = [sides for _, sides in nearest(visits.problem, visits.sites, candidates)]
        leaving, entering = (Nearest.joined(side) for side in zip(*blocks, strict=True))
        self._sides = entering, leaving
        self._memory = Memory(visits.groups.group, leaving.near[:, :remembered])

    def of(self, kind: Kind, scale: Scale) -> tuple[Network, Network]:
        """Return the network forwards and backwards: twice the same, if they do not differ."""
        forward, backward = (self._network(kind, scale, backwards) for backwards in (False, True))
        tables = zip((*forward.near, *forward.far), (*backward.near, *backward.far), strict=True)
        is_symmetric = scale.load and all(np.array_equal(*pair) for pair in tables)
        return forward, forward if is_symmetric else backward

    def _network(self, kind: Kind, scale: Scale, backwards: bool) -> Network:
        visits, sites = self._visits, self._visits.sites
        to_time = conversion(visits.problem)[TIME]
        rates = np.array([kind.per_distance, kind.per_time]) @ conversion(visits.problem)
        origin, lengths, floor = self._listed_legs(backwards)
        cost, least = _weigh(rates, lengths), _weigh(rates, floor)
        ranks = np.argsort(cost, axis=1, kind="stable")
        origin, cost = np.take_along_axis(origin, ranks, 1), np.take_along_axis(cost, ranks, 1)
        drive = np.take_along_axis(_weigh(to_time, lengths), ranks, 1)
        if scale.skippable.any():
            direct = origin.copy(), cost.copy(), least.copy()
            _add_short_cuts(origin, cost, least, direct, scale.skippable, visits.groups.group)
        service = visits.problem.service[sites]
        before, least_before = (
            (service[:, None], service) if backwards else (service[origin], service.min())
        )
        steps = _steps(scale, before + drive)
        out, back = (rates @ depth[:, sites] for depth in visits.depths[:: -1 if backwards else 1])
        far = _far(least, _steps(scale, least_before + _weigh(to_time, floor)), out, back)
        return Network(Near(origin, cost, steps, *self._memory.along(origin)), far)

    def _listed_legs(self, backwards: bool) -> Nearest:
        """Return the first of the legs that a trip might take, and a floor for the rest."""
        visits = self._visits
        near, lengths, floor = self._sides[backwards]
        own, others = visits.sites[:, None], visits.sites[near]
        ends = (own, others) if backwards else (others, own)
        possible = visits.may_follow(*ends, lengths)
        ranks = np.argsort(~possible, axis=1, kind="stable")
        lengths = np.take_along_axis(np.where(possible, lengths, np.inf), ranks[None], 2)
        floor = np.minimum(floor, lengths[..., self._listed :].min(axis=2, initial=np.inf))
        near = np.take_along_axis(near, ranks[:, : self._listed], 1)
        return Nearest(near, lengths[..., : self._listed], floor)


def _weigh(rates: FloatArray, lengths: FloatArray) -> FloatArray:
    """Add up the measures of legs. One that does not exist stays infinite, even at no charge."""
    total = np.einsum("m,m...->...", rates, lengths.clip(max=FAR))
    return np.where(lengths.max(axis=0) < FAR, total, np.inf)


def _steps(scale: Scale, time: FloatArray) -> IntArray:
    """Return the whole steps from one service to the next, less the one that the visit takes."""
    steps = np.floor(time.clip(max=FAR) / scale.time) - 1
    return np.asarray(steps.clip(0, scale.steps + 1), np.int64)


def _far(floor: FloatArray, steps: IntArray, out: FloatArray, back: FloatArray) -> Far:
    depth = (out + back) / 2
    order = np.argsort(depth, kind="stable")
    low = np.searchsorted(depth[order], depth - floor, "left")
    high = np.searchsorted(depth[order], depth + floor, "right")
    return Far(floor, steps, out, back, order, low, high)


@entry_point
def _add_short_cuts(
    origin: IntArray,
    cost: FloatArray,
    floor: FloatArray,
    direct: tuple[IntArray, FloatArray, FloatArray],
    skippable: BoolArray,
    site: IntArray,
) -> None:
    """Make each leg as cheap as any chain through places that may be skipped, by Dijkstra's method.

    Roads and rounding break the triangle inequality, so to skip a visit could else cost more.
    """
    direct_origin, direct_cost, direct_floor = direct
    for place in range(len(origin)):
        for rank in range(origin.shape[1]):
            via, so_far = origin[place, rank], cost[place, rank]
            if so_far < floor[place] and skippable[via]:
                floor[place] = min(floor[place], so_far + direct_floor[via])
                for leg in range(origin.shape[1]):
                    other, total = direct_origin[via, leg], so_far + direct_cost[via, leg]
                    if total < floor[place] and site[other] != site[place]:
                        dropped = _sort_in(origin[place], cost[place], other, total)
                        floor[place] = min(floor[place], dropped)


@inlined
def _sort_in(origins: IntArray, costs: FloatArray, origin: int, cost: float) -> float:
    """Put a leg into a list, unless it holds a cheaper one. Return the cost of one left over."""
    rank = 0
    while rank < len(origins) - 1 and origins[rank] != origin:
        rank += 1
    is_known = origins[rank] == origin
    dropped = np.inf if is_known else max(cost, costs[rank])
    if cost < costs[rank]:
        while rank > 0 and cost < costs[rank - 1]:
            origins[rank], costs[rank] = origins[rank - 1], costs[rank - 1]
            rank -= 1
        origins[rank], costs[rank] = origin, cost
    return dropped
