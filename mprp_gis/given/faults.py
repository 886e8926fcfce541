"""Broken rules, in the user's words and in clock times."""

from typing import Any, NamedTuple

from mprp_gis.model.audit import Violation
from mprp_gis.support.clock import DAY, format_time

_TIMES = {
    "too_soon": "the truck cannot be at {place} by {value}; the earliest is {limit}",
    "before_opening": "{place} is served at {value}, before it opens at {limit}",
    "after_closing": "{place} is served at {value}, after it closes at {limit}",
    "before_shift": "it leaves at {value}, before its shift starts at {limit}",
    "after_shift": "it is home at {value}, after its shift ends at {limit}",
    "break_window": "the break starts at {value}; the nearest time allowed is {limit}",
}
_AMOUNTS = {
    "over_capacity": "trip {trip} is over capacity from {place} on: it carries {value}, "
    "and the truck holds {limit}",
    "not_unloaded": "it comes home with {value} on board, and must unload at a tip first",
    "no_break": "it takes no break",
    "extra_break": "it takes a break that it does not have",
    "max_distance": "it drives {value} km, and may drive {limit}",
    "max_stops": "it makes {value} stops, and may make {limit}",
    "max_load": "it collects {value} in the day, and may collect {limit}",
    "repeat_visit": "{place} is served again; that needs --split, and another truck or trip",
    "over_supply": "{value} is taken from {place}, which holds only {limit} by then",
    "not_emptied": "only {value} is taken from {place}, and all its {limit} must be",
    "bad_number": "the time or the quantity at {place} is not possible",
}


class Fault(NamedTuple):
    """A broken rule. `seq` is the stop's number in the given table; what does not apply is None."""

    rule: str
    message: str
    vehicle: str | None = None
    seq: Any = None
    site_id: Any = None

    def __str__(self) -> str:
        if self.vehicle is None:
            return self.message[0].upper() + self.message[1:]
        stop = "" if self.seq is None else f", stop {self.seq}"
        return f"Vehicle {self.vehicle}{stop}: {self.message}"


def explain(violation: Violation, *, place: str, trip: int) -> str:
    """Say how a rule is broken at a place that the user knows by this name."""
    numbers = [violation.value or 0.0, violation.limit or 0.0]
    if violation.rule in _TIMES:
        template = _TIMES[violation.rule]
        close = abs(numbers[0] - numbers[1]) < 2
        value, limit = (_clock(minutes, seconds=close) for minutes in numbers)
    else:
        template = _AMOUNTS[violation.rule]
        decimals = 2 if abs(numbers[0] - numbers[1]) > 0.1 else 6
        value, limit = (f"{round(number, decimals):,.12g}" for number in numbers)
    return template.format(place=place, trip=trip, value=value, limit=limit)


def _clock(minutes: float, *, seconds: bool) -> str:
    if minutes < 0:
        return f"{format_time(minutes % DAY, seconds=seconds)} the day before"
    return format_time(minutes, seconds=seconds)
