"""A given round, at the places of today's problem. What its table does not say is NaN or None."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from mprp_gis.model.schedule import Order

# Our files keep times to the second, so the span between two of them can be out by one.
TIME_SLACK = 1.01 / 60
# They keep the km so far to a millionth.
KM_SLACK = 3e-6
# They keep positions to 1 cm, and this is about 20.
SAME_SPOT_DEGREES = 2e-6


class Call(NamedTuple):
    """A row of the table. It may mean any of its `choices`, of which `place` is the one taken."""

    kind: Literal["site", "tip", "break"]
    place: int
    choices: tuple[int, ...] = ()
    time: float = math.nan
    quantity: float = math.nan
    seq: float | None = None
    km: float = math.nan
    side: str = ""
    row: int = -1  # of the sites. Door to door, it has a stretch for each pass and block.
    lon: float = math.nan
    lat: float = math.nan
    collect_km: float = math.nan
    stretch: float = math.nan


@dataclass(frozen=True, kw_only=True)
class Round:
    """One truck's day, under the name that the table has for the truck. `day` counts from 0.

    The `unnumbered` calls have no place in it yet. It `needs_tips` if its table leaves them to us.
    """

    name: str
    vehicle: int
    day: int
    calls: Sequence[Call]
    unnumbered: Sequence[Call] = field(default=())
    needs_tips: bool = False
    departure: float = math.nan
    arrival: float = math.nan
    km: float = math.nan

    @property
    def visits(self) -> list[Call]:
        """The calls at sites and tips."""
        return [call for call in self.calls if call.kind != "break"]

    def order(self) -> Order:
        """Return the visits, for a schedule to be worked out."""
        times = [call.time for call in self.visits]
        known = None if any(map(math.isnan, times)) else times
        return Order(self.vehicle, [call.place for call in self.visits], times=known, day=self.day)

    def at(self, places: Sequence[int], depot: int) -> "Round":
        """Return this round with a place for each visit. A break is where the truck stands."""
        following, here, calls = iter(places), depot, []
        for call in self.calls:
            here = here if call.kind == "break" else int(next(following))
            calls.append(call._replace(place=here))
        return replace(self, calls=calls)
