"""The cheapest relaxed trip of one kind through each place, and what those trips collect."""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.solvers.bound.trips.kinds import Kind
from mprp_gis.solvers.bound.trips.labels import (
    ARRIVING,
    DEPOT,
    LEAVING,
    Labels,
    Rewards,
    fill,
    state,
)
from mprp_gis.solvers.bound.trips.network import Network, Networks
from mprp_gis.solvers.bound.trips.scales import Scale
from mprp_gis.support.compiling import entry_point, inlined, load


class Calls(NamedTuple):
    """The calls of some trips. A trip is known by the place that it was chosen for.

    Each of its other calls has a leg to the place `beside` it, which is nearer to that one.
    """

    trip: IntArray
    place: IntArray
    beside: IntArray
    amount: FloatArray


class Pricing:
    """Trips are built from both ends, and joined at each place."""

    def __init__(self, kind: Kind, scale: Scale, networks: Networks, width: int) -> None:
        self.kind, self.scale = kind, scale
        self.forward, self._backward = networks.of(kind, scale)
        places = len(scale.fewest)
        self._out = self._home = Labels.empty(scale.steps, places, width)
        if self._backward is not self.forward:
            self._home = Labels.empty(scale.steps, places, width)
        self._halves = np.zeros((places, 2), np.int64)
        self._taken = np.zeros((scale.steps, places))
        self._calls = np.empty((places * (scale.steps + 1), 5), np.int64)

    def compile(self) -> None:
        """Make the kernels ready, so that this takes none of the bound's time."""
        nothing, labels = np.zeros(len(self._halves)), (self._out, self._home, self.scale.steps)
        load("the bound", fill, self._out, *self.forward, self._rewards(nothing, nothing))
        others = (
            (_join, nothing, self._halves),
            (_trace, self._halves, self.scale.most, self._calls),
        )
        for function, *arguments in others:
            load("the bound", function, *labels, *arguments)

    def cheapest(
        self, per_call: FloatArray, per_amount: FloatArray, tolls: FloatArray | None
    ) -> FloatArray:
        """Return the least that a trip through each place spends on travel, less its rewards."""
        rewards = self._rewards(per_call, per_amount)
        fill(self._out, *_with_tolls(self.forward, tolls), rewards)
        if self._home is not self._out:
            mirrored = rewards._replace(flat=rewards.flat[::-1].copy())
            fill(self._home, *_with_tolls(self._backward, tolls), mirrored)
        costs = np.full(len(per_call), np.inf)
        _join(self._out, self._home, self.scale.steps, costs, self._halves)
        return costs

    def calls(self, places: IntArray) -> Calls:
        """List the calls of the cheapest trips through some places."""
        count = _trace(self._out, self._home, self.scale.steps, self._halves, places, self._calls)
        trip, place, step, size, beside = self._calls[:count].T.copy()
        return Calls(trip, place, beside, self._taken[step, place] + size * self.scale.load)

    def _rewards(self, per_call: FloatArray, per_amount: FloatArray) -> Rewards:
        scale = self.scale
        self._taken[:] = np.where(per_amount > 0, scale.fullest, scale.least)
        flat = per_call + per_amount * self._taken
        flat[np.isnan(flat)] = -np.inf
        return Rewards(flat, per_amount * scale.load, scale.fewest, scale.most, not scale.load)


def _with_tolls(network: Network, tolls: FloatArray | None) -> Network:
    """Add tolls to the listed legs. The others go free, which only loosens the bound."""
    if tolls is None:
        return network
    cost = network.near.cost + np.take_along_axis(tolls, network.near.origin, 1)
    return Network(network.near._replace(cost=cost), network.far)


@entry_point
def _join(out: Labels, home: Labels, steps: int, costs: FloatArray, halves: IntArray) -> None:
    """Pair the labels that leave each place with those that reach it from the other end."""
    for step in range(1, steps + 1):
        for place in range(out.places):
            first = state(out, step, LEAVING, place)
            second = state(home, steps - step, ARRIVING, place)
            for a in range(first, first + out.width):
                if not out.table[a]["cost"] + home.table[second]["cost"] < costs[place]:
                    break
                for b in range(second, second + home.width):
                    cost = out.table[a]["cost"] + home.table[b]["cost"]
                    if not cost < costs[place]:
                        break
                    if not out.table[a]["memory"] & home.table[b]["memory"]:
                        costs[place], halves[place, 0], halves[place, 1] = cost, a, b


@entry_point
def _trace(
    out: Labels, home: Labels, steps: int, halves: IntArray, places: IntArray, calls: IntArray
) -> int:
    """Write a row for each call: trip, place, first step, size, and place beside. Count them."""
    count = 0
    for trip in places:
        for half in range(2):
            labels, beside = (home, trip) if half else (out, -1)
            leaving = home.table[halves[trip, 1]]["before"] if half else halves[trip, 0]
            while leaving != DEPOT:
                arriving = labels.table[leaving]["before"]
                begin = _step_of(labels, arriving)
                size = _step_of(labels, leaving) - begin
                calls[count, 0], calls[count, 1] = trip, leaving // labels.width % labels.places
                calls[count, 2], calls[count, 3] = steps - 1 - begin if half else begin, size
                calls[count, 4], beside = beside, calls[count, 1]
                leaving, count = labels.table[arriving]["before"], count + 1
    return count


@inlined
def _step_of(labels: Labels, label: int) -> int:
    return label // (2 * labels.places * labels.width)
