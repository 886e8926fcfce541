"""Tell a path as the turns that a driver must be told of."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from mprp_gis.travel.base import Manoeuvre
from mprp_gis.travel.graph.blocks import Blocks
from mprp_gis.travel.network import Access, Trait

# The degrees up to which each word holds.
_STRAIGHT, _SLIGHT, _PLAIN, _SHARP = 25, 50, 130, 160
# Two ways on that lie within these degrees of each other make a fork.
_FORK = 35


class Guide:
    """Knows the ways on at each junction, and so which turns go without saying."""

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        self._access = blocks.streets.access.ravel()
        self._circling = blocks.streets.have(Trait.ROUNDABOUT).repeat(2)
        self._meeting = np.bincount(blocks.tail)
        self._leaving: dict[int, list[int]] = defaultdict(list)
        for street in np.flatnonzero(self._access < Access.CLOSED).tolist():
            self._leaving[blocks.tail[street]].append(street)

    def along(self, streets: Sequence[int], start: float) -> Iterator[Manoeuvre]:
        """Yield the manoeuvres on a run of directed streets, from a share of the first."""
        metres = np.cumsum(self._blocks.metres[np.array(streets) // 2])
        metres -= start * metres[0]
        for step, (before, after) in enumerate(pairwise(streets)):
            if self._circling[after] and not self._circling[before]:
                exit_, street = self._way_off(streets[step + 1 :])
                yield self._at_end(before, "roundabout", street, metres[step])._replace(exit=exit_)
            elif self._circling[before] and not self._circling[streets[: step + 1]].all():
                continue  # The way off was told with the way on.
            elif turn := self.turn(before, after):
                yield self._at_end(before, turn, after, metres[step])

    def turn(self, before: int, after: int) -> str:
        """Return the word for going from one directed street into another; "" if none is needed."""
        if after == before ^ 1:
            return "u-turn"
        if self._access[after] == Access.FERRY != self._access[before]:
            return "ferry"
        if self._circling[before] and self._circling[after]:
            return ""
        renamed = self.name(after) not in ("", self.name(before))
        if self._meeting[self._blocks.head[before]] < 3:
            return _word(self._angles(before, [after])[0]) if renamed else ""
        angle, *others = self._angles(before, [after, *self._other_ways(before, after)])
        fork = [other for other in others if abs(other - angle) < _FORK]
        if fork and abs(angle) <= _STRAIGHT:
            return "slight left" if angle > fork[0] else "slight right"
        obvious = abs(angle) <= _SLIGHT and all(abs(other) > abs(angle) + _FORK for other in others)
        return "" if not renamed and (obvious or abs(angle) <= _STRAIGHT) else _word(angle)

    def name(self, street: int) -> str:
        """Return the name of a directed street."""
        return str(self._blocks.streets.names[street // 2])

    def _angles(self, before: int, afters: list[int]) -> list[float]:
        return [*self._blocks.turn_angle(np.array(before), np.array(afters)).tolist()]

    def _other_ways(self, before: int, after: int) -> list[int]:
        """Return the other streets that a driver might take for the way on."""
        return [
            street
            for street in self._leaving[self._blocks.head[before]]
            if street not in (after, before ^ 1) and self._access[street] < Access.PRIVATE
        ]

    def _way_off(self, streets: Sequence[int]) -> tuple[int, int]:
        """Return the exit's number and street, or 0 and the roundabout if the path ends on it."""
        exits = 0
        for before, after in pairwise(streets):
            if not self._circling[after]:
                return exits + 1, after
            exits += bool(self._other_ways(before, after))
        return 0, streets[0]

    def _at_end(self, before: int, turn: str, after: int, metres: float) -> Manoeuvre:
        lon, lat = self._blocks.line(before)[-1].tolist()
        return Manoeuvre(turn, self.name(after), float(metres), lon, lat)


def _word(angle: float) -> str:
    if abs(angle) <= _STRAIGHT:
        return "straight"
    if abs(angle) > _SHARP:
        return "u-turn"
    degree = "slight " if abs(angle) <= _SLIGHT else "" if abs(angle) <= _PLAIN else "sharp "
    return degree + ("left" if angle > 0 else "right")
