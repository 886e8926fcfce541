"""The cheapest relaxed trips to each place and step, by dynamic programming.

A label is a part of a trip: its cost less its rewards, what it remembers, and the label before it.
A state is a step, a place, and whether the trip is arriving there or leaving.
"""

from typing import NamedTuple

import numpy as np

from mprp_gis.model.problem import FloatArray, IntArray
from mprp_gis.solvers.bound.trips.network import Far, Near
from mprp_gis.support.compiling import entry_point, inlined, kernel

ARRIVING, LEAVING = range(2)
DEPOT = -1
LABEL = np.dtype([("cost", np.float64), ("memory", np.int64), ("before", np.int64)])

LabelArray = np.ndarray[tuple[int, ...], np.dtype[np.void]]


class Rewards(NamedTuple):
    """What a visit earns: `flat` by step and place, and more for each step that it takes."""

    flat: FloatArray
    per_step: FloatArray
    fewest: IntArray
    most: IntArray
    may_wait: bool


class Labels(NamedTuple):
    """`width` labels for each state, cheapest first, and room to find the least in any range."""

    table: LabelArray
    width: int
    places: int
    least: FloatArray
    holder: IntArray

    @classmethod
    def empty(cls, steps: int, places: int, width: int) -> "Labels":
        """Make room for the labels of one direction."""
        ranges = (places.bit_length() + 2, places + 1)
        table = np.empty((steps + 1) * 2 * places * width, LABEL)
        return cls(table, width, places, np.empty(ranges), np.empty(ranges, np.int64))


@inlined
def state(labels: Labels, step: int, phase: int, place: int) -> int:
    """Return the index of a state's first label."""
    return ((2 * step + phase) * labels.places + place) * labels.width


@entry_point
def fill(labels: Labels, near: Near, far: Far, rewards: Rewards) -> None:
    """Find the labels of all states. A trip may leave the depot at any step."""
    table, steps = labels.table, len(rewards.flat)
    for index in range(len(table)):
        table[index]["cost"] = np.inf
    for step in range(steps + 1):
        for place in range(labels.places):
            _visit(labels, rewards, step, place, near.own[place])
        if step == steps:
            break
        _leap(labels, far, step)
        for place in range(labels.places):
            here = state(labels, step, ARRIVING, place)
            if far.out[place] < table[here]["cost"]:
                _write(table, here, far.out[place], 0, DEPOT)
            # A trip that comes early might as well have left the last place later, at no cost.
            if rewards.flat[step, place] > -np.inf:
                _arrive(labels, near, step, place)


@inlined
def _visit(labels: Labels, rewards: Rewards, step: int, place: int, own: int) -> None:
    table, here = labels.table, state(labels, step, LEAVING, place)
    limit = np.inf
    if rewards.may_wait and step:
        earlier = state(labels, step - 1, LEAVING, place)
        for slot in range(labels.width):
            table[here + slot] = table[earlier + slot]
    for size in range(rewards.fewest[place], min(rewards.most[place], step) + 1):
        reward = rewards.flat[step - size, place] + size * rewards.per_step[place]
        first = state(labels, step - size, ARRIVING, place)
        for label in range(first, first + labels.width):
            cost, memory = table[label]["cost"] - reward, table[label]["memory"]
            if not cost < limit:
                break
            limit = min(limit, _offer(labels, here, cost, memory | own, label, own))


@inlined
def _arrive(labels: Labels, near: Near, step: int, place: int) -> None:
    table, here = labels.table, state(labels, step, ARRIVING, place)
    limit = table[here]["cost"]
    for leg in range(near.origin.shape[1]):
        if near.steps[place, leg] > step:
            continue
        first = state(labels, step - near.steps[place, leg], LEAVING, near.origin[place, leg])
        for label in range(first, first + labels.width):
            cost, memory = table[label]["cost"] + near.cost[place, leg], table[label]["memory"]
            if not cost < limit:
                break
            if not memory & near.barred[place, leg]:
                memory &= near.kept[place, leg]
                limit = min(limit, _offer(labels, here, cost, memory, label, 0))


@inlined
def _write(table: LabelArray, index: int, cost: float, memory: int, before: int) -> None:
    label = table[index]
    label["cost"], label["memory"], label["before"] = cost, memory, before


@inlined
def _offer(labels: Labels, first: int, cost: float, memory: int, before: int, bare: int) -> float:
    """Sort a label into a state, unless another is as cheap and remembers no more.

    Where room runs out, the last label stands for those beyond it too: it forgets what they lack.
    Return a cost from which no label can add anything, as one has only the `bare` memory.
    """
    table, end, slot = labels.table, first + labels.width, first
    while slot < end and table[slot]["cost"] <= cost:
        if not table[slot]["memory"] & ~memory:
            return np.inf
        slot += 1
    limit, offered, read = cost if memory == bare else np.inf, memory, slot
    while read < end and table[read]["cost"] < np.inf:
        old = table[read]["cost"], table[read]["memory"], table[read]["before"]
        if offered & ~old[1]:
            _write(table, slot, cost, memory, before)
            cost, memory, before = old
            slot += 1
        read += 1
    if slot == end:
        last = table[end - 1]
        last["memory"] &= memory
        return min(limit, float(last["cost"])) if last["memory"] == bare else limit
    _write(table, slot, cost, memory, before)
    for stale in range(slot + 1, read):
        table[stale]["cost"] = np.inf
    return limit


@kernel
def _leap(labels: Labels, far: Far, step: int) -> None:
    """Give each place its best arrival by a leg that is not listed. Such a leg forgets all."""
    least, holder, places = labels.least, labels.holder, labels.places
    _rank_departures(labels, far, step)
    last_step = len(labels.table) // (2 * places * labels.width) - 1
    for place in range(places):
        if far.floor[place] == np.inf or step + far.steps[place] > last_step:
            continue
        low, high, level = far.low[place], far.high[place], 0
        while 2 << level <= high - low:
            level += 1
        middle = (
            low if least[level, low] <= least[level, high - (1 << level)] else high - (1 << level)
        )
        cost, before = least[level, middle] + far.floor[place], holder[level, middle]
        if least[-2, low] + far.out[place] < cost:
            cost, before = least[-2, low] + far.out[place], holder[-2, low]
        if least[-1, high] - far.back[place] < cost:
            cost, before = least[-1, high] - far.back[place], holder[-1, high]
        _write(
            labels.table, state(labels, step + far.steps[place], ARRIVING, place), cost, 0, before
        )


@inlined
def _rank_departures(labels: Labels, far: Far, step: int) -> None:
    """Find the cheapest departures in ranges of depth.

    Row k has those of 2^k places. The last two have those of all shallower and all deeper places,
    with their depth priced in.
    """
    least, holder, places = labels.least, labels.holder, labels.places
    least[-2, 0] = least[-1, places] = np.inf
    for rank in range(places):
        label = state(labels, step, LEAVING, far.order[rank])
        least[0, rank], holder[0, rank] = labels.table[label]["cost"], label
        cost = least[0, rank] - far.out[far.order[rank]]
        is_new = cost < least[-2, rank]
        least[-2, rank + 1] = cost if is_new else least[-2, rank]
        holder[-2, rank + 1] = label if is_new else holder[-2, rank]
    for rank in range(places - 1, -1, -1):
        cost = least[0, rank] + far.back[far.order[rank]]
        is_new = cost < least[-1, rank + 1]
        least[-1, rank] = cost if is_new else least[-1, rank + 1]
        holder[-1, rank] = holder[0, rank] if is_new else holder[-1, rank + 1]
    for level in range(1, len(least) - 2):
        half = 1 << (level - 1)
        left, right, wide = least[level - 1], least[level - 1, half:], least[level]
        of_left, of_right, of_wide = holder[level - 1], holder[level - 1, half:], holder[level]
        for rank in range(places - 2 * half + 1):
            a, b, of_a, of_b = left[rank], right[rank], of_left[rank], of_right[rank]
            wide[rank], of_wide[rank] = (b, of_b) if b < a else (a, of_a)
