"""Broken rules, in the user's words and in clock times."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mprp_gis.given.rounds import TIME_SLACK, Round
from mprp_gis.instance import Instance
from mprp_gis.model.audit import Violation, audit
from mprp_gis.model.solution import Solution
from mprp_gis.rounds.columns import DECIMALS
from mprp_gis.rounds.figures import clock
from mprp_gis.rounds.summary import BrokenRule

_TIMES = {
    "too_soon": "the truck cannot be at {place} by {value}; the earliest is {limit}",
    "before_opening": "{place} is served at {value}, before it opens at {limit}",
    "after_closing": "{place} is served at {value}, after it closes at {limit}",
    "before_shift": "it leaves at {value}, before its shift starts at {limit}",
    "after_shift": "it is home at {value}, after its shift ends at {limit}",
    "break_window": "the break starts at {value}; the nearest time allowed is {limit}",
}
_AMOUNTS = {
    "over_capacity": "trip {trip} is over capacity from {place} on: it carries {value}{measure}, "
    "and the truck holds {limit}",
    "not_unloaded": "it comes home with {value}{measure} on board, and must unload at a tip first",
    "no_break": "it takes no break",
    "extra_break": "it takes a break that it does not have",
    "max_distance": "it drives {value} km, and may drive {limit}",
    "max_stops": "it makes {value} stops, and may make {limit}",
    "max_load": "it collects {value} in the day, and may collect {limit}",
    "repeat_visit": "{place} is served again; that needs --split, and another truck or trip",
    "over_supply": "{value} is taken from {place}, which holds only {limit} by then",
    "not_emptied": "only {value} is taken from {place}, and all its {limit} must be",
    "bad_number": "the time or the quantity at {place} is not possible",
    "max_duration": "it is out for {value} minutes, and --max-hours allows {limit}",
    "balance": "the longest day is {value} minutes longer than the shortest, and --balance "
    "allows {limit}",
    "wrong_vehicle": "{place} is not for this truck, by --served-by",
}
_OF_A_WEEK = {
    "day_off": "it goes out on a day that it has off",
    "closed_day": "{place} may not be served on this day",
    "repeat_visit": "{place} is served twice in one day",
    "visit_count": "the visits to {place} number {value}, and must number {limit}",
    "uneven_visits": "the days since the last visit to {place} number {value}; evenly spread, "
    "they would number {limit}",
    "overflow": "{place} overflows before this visit: {value} gathers, and it holds {limit}",
    "left_full": "{place} is left with {value} after the last day, and may be left with {limit}",
}


class Fault(NamedTuple):
    """A broken rule. `seq` is the stop's number in the given table; what does not apply is None.

    Only a week has a `day`, from 1.
    """

    rule: str
    message: str
    vehicle: str | None = None
    seq: float | None = None
    site_id: str | int | None = None
    day: int | None = None

    def __str__(self) -> str:
        if self.vehicle is None:
            return self.message[0].upper() + self.message[1:]
        stop = "" if self.seq is None else f", stop {self.seq}"
        return f"{round_title(self.vehicle, self.day)}{stop}: {self.message}"

    def record(self) -> BrokenRule:
        """Return this as plan.json has it."""
        record = BrokenRule(
            rule=self.rule,
            message=self.message,
            vehicle=self.vehicle,
            seq=self.seq,
            site_id=self.site_id,
        )
        if self.day is not None:
            record["day"] = self.day
        return record


def round_title(vehicle: str, day: int | None) -> str:
    """Name a round at the start of a sentence."""
    return f"Vehicle {vehicle}" if day is None else f"Vehicle {vehicle}, day {day}"


def day_number(instance: Instance, day: int) -> int | None:
    """Return the number by which the user knows a day, if there are several."""
    return day + 1 if instance.problem.days > 1 else None


def broken_rules(
    instance: Instance, rounds: Sequence[Round], solution: Solution
) -> Iterator[Fault]:
    """Audit the solution that given rounds make, allowing for the rounding of our files."""
    given = {(its.vehicle, its.day): its for its in rounds}
    routes = {(route.vehicle, route.day): route for route in solution.routes}
    ids = instance.sites.table["site_id"].tolist()
    for violation in audit(
        instance.problem,
        solution,
        time_slack=TIME_SLACK,
        quantity_slack=10.0**-DECIMALS,
        with_balance=True,
    ):
        if violation.vehicle is None:
            yield Fault(violation.rule, _explain(instance, violation, trip=0))
            continue
        key = violation.vehicle, violation.day or 0
        its, earlier = given[key], routes[key].stops[: violation.stop]
        message = _explain(instance, violation, trip=1 + sum(s.kind == "tip" for s in earlier))
        seq = site_id = None
        if violation.stop is not None:
            stop = routes[key].stops[violation.stop]
            calls = its.visits if stop.kind != "break" else its.calls
            turn = sum(s.kind != "break" for s in earlier)
            seq = calls[turn].seq if turn < len(calls) and calls[turn].kind == stop.kind else None
            site_id = ids[instance.rows[stop.place]] if stop.kind == "site" else None
        yield Fault(violation.rule, message, its.name, seq, site_id, day_number(instance, its.day))


def _explain(instance: Instance, violation: Violation, *, trip: int) -> str:
    numbers = [violation.value or 0.0, violation.limit or 0.0]
    if violation.rule in _TIMES:
        template = _TIMES[violation.rule]
        close = abs(numbers[0] - numbers[1]) < 2
        value, limit = (clock(minutes, seconds=close) for minutes in numbers)
    else:
        templates = _AMOUNTS | (_OF_A_WEEK if instance.problem.periodic else {})
        template = templates[violation.rule]
        decimals = 2 if abs(numbers[0] - numbers[1]) > 0.1 else 6
        value, limit = (f"{round(number, decimals):,.12g}" for number in numbers)
    place = "" if violation.place is None else instance.label(violation.place)
    fields = [field for field, _ in instance.scenario.measures]
    measure = "" if violation.measure is None else f" of {fields[violation.measure]}"
    return template.format(place=place, trip=trip, value=value, limit=limit, measure=measure)
