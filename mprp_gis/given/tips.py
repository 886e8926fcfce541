"""Find the tips that a row means, and add the calls at tips that a table leaves out."""

import logging
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from mprp_gis.given.rounds import Call, Round
from mprp_gis.given.spelling import accentless, positions_of
from mprp_gis.instance import Instance
from mprp_gis.model import week
from mprp_gis.model.problem import Problem
from mprp_gis.model.unloading import with_tips
from mprp_gis.rounds.columns import DECIMALS
from mprp_gis.support import earth

logger = logging.getLogger(__name__)

_SAME_PLACE_KM = 0.2  # A tip may be drawn at its gate or at its middle.
_SAME_SPOT_KM = 0.001
# What we call tips that are given as bare coordinates. These names say nothing of the place.
_NAMELESS = re.compile(r"tip( \d+)?")


def tips_named(instance: Instance, name: str) -> list[int]:
    """List the tips of a name: a place for each of their windows. "tip" is any of them."""
    tips = {tip: instance.anchors[tip].name for tip in instance.problem.tips}
    names = list(dict.fromkeys(tips.values()))
    found = positions_of([name], names)
    if name in found:
        return [tip for tip, its in tips.items() if its == names[found[name]]]
    return list(tips) if accentless(name) == "tip" else []


def tips_meant(instance: Instance, name: str, lon: float, lat: float) -> list[int]:
    """List the tips that a call may be at. Its name settles that, and else its position."""
    tips, named = list(instance.problem.tips), tips_named(instance, name)
    if math.isnan(lon) or not tips:
        return named or tips
    km = np.linalg.norm(earth.in_space(instance.lonlat[tips]) - earth.in_space([lon, lat]), axis=1)
    away = dict(zip(tips, km.tolist(), strict=True))
    if named and not _NAMELESS.fullmatch(name):
        if min(away[tip] for tip in named) > _SAME_PLACE_KM:
            logger.warning('A call at "%s" lies away from that tip. It is made at the tip.', name)
        return named
    near = [tip for tip in tips if away[tip] <= min(km.min() + _SAME_SPOT_KM, _SAME_PLACE_KM)]
    return [tip for tip in near if tip in named] or near


class Amounts:
    """What the calls of some rounds will take, as far as that is known before they are timed."""

    def __init__(self, problem: Problem, rounds: Iterable[Round]) -> None:
        self._problem = problem
        days: dict[int, Counter[int]] = defaultdict(Counter)
        for its in rounds:
            for call in (*its.calls, *its.unnumbered):
                if call.kind == "site":
                    days[int(problem.site_of[call.place])][its.day] += 1
        self._days = days

    def known(self, call: Call, day: int) -> float:
        """Return the amount that is stated or that follows from the days, or else NaN."""
        if call.kind != "site" or not self._problem.periodic or not math.isnan(call.quantity):
            # A stated amount may have been rounded up, and a full truck must still hold it.
            return max(call.quantity - 10.0**-DECIMALS / 2, 0.0)
        site = int(self._problem.site_of[call.place])
        days = sorted(self._days[site])
        return week.amounts(self._problem, site, days)[days.index(day)]

    def share(self, call: Call, day: int) -> float:
        """Return a call's share of its site, among that day's calls there."""
        return 1 / max(self._days[int(self._problem.site_of[call.place])][day], 1)


def with_calls_at_tips(problem: Problem, given: Round, amounts: Amounts) -> Round:
    """Return a round with the cheapest further calls at tips that it needs."""
    visits = given.visits
    known = [amounts.known(call, given.day) for call in visits]
    shares = [amounts.share(call, given.day) for call in visits]
    places = with_tips(problem, given.order(), known, shares)
    calls: list[Call] = []
    left = list(reversed(given.calls))
    for place in places:
        while left and (
            left[-1].kind == "break" or (left[-1].kind == "tip" and left[-1].place != place)
        ):
            passed = left.pop()
            calls += [passed] if passed.kind == "break" else []
        is_own = bool(left) and left[-1].place == place
        calls.append(left.pop() if is_own else Call("tip", place, (place,), quantity=0.0))
    calls += [call for call in reversed(left) if call.kind == "break"]
    return replace(given, calls=calls, needs_tips=False)
