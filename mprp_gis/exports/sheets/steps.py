"""A round as the lines of its sheet: turns, streets with their stops, and halts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from mprp_gis.exports.itinerary import Call, Itinerary, side_of
from mprp_gis.rounds.rounds import Leg
from mprp_gis.travel.base import Manoeuvre

# A shorter drive between two stretches is the junction between them.
_SAME_SPOT_M = 5.0


@dataclass
class Turn:
    """A manoeuvre, `after` so many metres from the line before. It may be made `collecting`."""

    kind: ClassVar[str] = "turn"
    after: float
    manoeuvre: Manoeuvre
    collecting: bool = False


@dataclass
class Halt:
    """A depot, a tip or a break, with the call before it."""

    kind: ClassVar[str] = "halt"
    after: float
    call: Call
    before: Call | None = None


@dataclass
class Street:
    """Stops with no turn between them, each after so many metres, and the `turn` into it."""

    kind: ClassVar[str] = "street"
    name: str
    stops: list[tuple[float, Call]]
    turn: Turn | None = None


@dataclass
class Stretch:
    """A length of one street that is collected door to door, without a gap."""

    kind: ClassVar[str] = "stretch"
    after: float
    name: str
    metres: float
    calls: list[Call]
    side: str
    turn: Turn | None = None


Step = Turn | Halt | Street | Stretch


def steps_of(tour: Itinerary) -> list[Step]:
    """Return the lines of a round's sheet, with as much on each as belongs together."""
    steps: list[Step] = [Halt(0.0, tour.calls[0])]
    for step in _single_steps(tour):
        last = steps[-1]
        if isinstance(last, Street) and isinstance(step, Street) and last.name == step.name:
            last.stops += step.stops
        elif isinstance(last, Stretch) and isinstance(step, Stretch) and _goes_on(last, step):
            last.calls += step.calls
            last.metres += step.metres
        elif isinstance(last, Turn) and isinstance(step, Street | Stretch) and _enters(last, step):
            step.turn, steps[-1] = last, step
        else:
            steps.append(step)
    return steps


def _goes_on(first: Stretch, second: Stretch) -> bool:
    is_alike = (first.name, first.side) == (second.name, second.side)
    return is_alike and second.after <= _SAME_SPOT_M


def _enters(turn: Turn, step: Street | Stretch) -> bool:
    is_at_once = isinstance(step, Street) or step.after <= _SAME_SPOT_M
    return is_at_once and not turn.collecting and turn.manoeuvre.street == step.name


def _single_steps(tour: Itinerary) -> Iterator[Step]:
    stretch_starts = {leg.origin for leg in tour.legs if leg.collecting}
    after = 0.0
    for leg in tour.legs:
        if leg.collecting:
            calls = tour.served_on(leg)
            yield Stretch(after, calls[0].street, 1000 * leg.km, calls, side_of(calls))
            yield from _turns(leg)
            after = 0.0
            continue
        yield from _turns(leg)
        after = 1000 * leg.km - (leg.manoeuvres[-1].metres if leg.manoeuvres else 0.0)
        call = tour.calls[leg.destination]
        if call.kind != "site":
            yield Halt(after, call, tour.calls[call.seq - 1])
        elif call.seq not in stretch_starts:
            yield Street(call.street, [(after, call)])


def _turns(leg: Leg) -> Iterator[Turn]:
    driven = 0.0
    for manoeuvre in leg.manoeuvres:
        yield Turn(manoeuvre.metres - driven, manoeuvre, leg.collecting)
        driven = manoeuvre.metres
