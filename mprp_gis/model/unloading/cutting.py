"""Cut a round into trips, by a shortest path whose nodes are the cuts (Beasley's split)."""

from typing import NamedTuple

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.support.compiling import entry_point, inlined

ANY_TIP = -1
_SLACK = 1e-9


class Sites(NamedTuple):
    """A round's sites in driving order. A site yields `first + rate * minutes open`, up to `most`.

    `fills` is the share of the truck that `most` takes, in each measure.
    """

    first: FloatArray
    rate: FloatArray
    most: FloatArray
    fills: FloatArray
    price: FloatArray
    whole: BoolArray  # None of it may be left behind.
    seen_at: IntArray  # The last call before it that may not be in its trip, or -1.
    own_tip: IntArray
    to_next: FloatArray  # From the start of service to the next site.


class Detours(NamedTuple):
    """The way from each site (a row) through each tip (a column) to the next, and its cost."""

    there: FloatArray
    onward: FloatArray
    cost: FloatArray


class Clock(NamedTuple):
    """The times that bind, on a clock that stands still during the break."""

    opens: FloatArray
    closes: FloatArray
    tip_opens: FloatArray
    tip_closes: FloatArray
    shift_end: float


class Ways(NamedTuple):
    """For each number of sites, the best way found to have unloaded after them.

    It misses `missed` times, reaches the next site at `time`, and its last trip begins at `first`.
    """

    missed: IntArray
    cost: FloatArray
    time: FloatArray
    first: IntArray
    tip: IntArray


@entry_point
def cut_into_trips(
    sites: Sites, detours: Detours, clock: Clock, hurried: bool, ways: Ways, load: FloatArray
) -> None:
    """Try every trip that fits. Missed times count first, and then cost or, if `hurried`, time."""
    for first in range(len(sites.most)):
        missed, time, worth, forced = ways.missed[first], ways.time[first], 0.0, 0.0
        load[:] = 0.0
        for site in range(first, len(sites.most)):
            time = max(time, clock.opens[site])
            grown = sites.first[site] + sites.rate[site] * (time - clock.opens[site])
            amount = min(grown, sites.most[site])
            before = _fullest(load)
            for measure in range(len(load)):
                part = amount / sites.most[site] if sites.most[site] else 1.0
                load[measure] += sites.fills[site, measure] * part
            full = _fullest(load)
            forced += (full - before) * sites.whole[site]
            if site > first and (forced > 1 + _SLACK or sites.seen_at[site] >= first):
                break
            missed += time > clock.closes[site] + _SLACK
            worth += amount * max(sites.price[site], 0.0)
            cost = ways.cost[first] + (worth * (1 - 1 / full) if full > 1 else 0.0)
            for tip in range(len(clock.tip_opens)):
                if sites.own_tip[site] in (ANY_TIP, tip):
                    unloads = max(time + detours.there[site, tip], clock.tip_opens[tip])
                    arrives = unloads + detours.onward[site, tip]
                    late = unloads > clock.tip_closes[tip] + _SLACK
                    misses = missed + late + (arrives > clock.shift_end + _SLACK)
                    price = arrives if hurried else cost + detours.cost[site, tip]
                    _offer(ways, site + 1, misses, price, arrives, first, tip)
            if sites.own_tip[site] != ANY_TIP:
                break
            time += sites.to_next[site]


@inlined
def _fullest(load: FloatArray) -> float:
    fullest = 0.0
    for measure in range(len(load)):
        fullest = max(fullest, load[measure])
    return fullest


@inlined
def _offer(
    ways: Ways, cut: int, missed: int, cost: float, time: float, first: int, tip: int
) -> None:
    if (missed, cost, time) < (ways.missed[cut], ways.cost[cut], ways.time[cut]):
        ways.missed[cut], ways.cost[cut], ways.time[cut] = missed, cost, time
        ways.first[cut], ways.tip[cut] = first, tip
