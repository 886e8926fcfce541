"""The rules that can be broken, and how a broken one is reported."""

from typing import Literal, NamedTuple

TOLERANCE = 1e-8

Rule = Literal[
    "unknown_vehicle",  # not in the fleet
    "vehicle_twice",  # two routes for one vehicle on one day
    "unknown_day",  # not a day of the problem
    "unknown_place",  # not a place of the stop's kind, or a break away from the vehicle
    "bad_number",  # a time or quantity that is negative, not finite, or not possible at that stop
    "too_soon",  # value: the time given; limit: when the vehicle can be there
    "before_opening",  # value: the time; limit: the opening
    "after_closing",  # value: the time; limit: the closing
    "before_shift",  # value: the departure; limit: the start of the shift
    "after_shift",  # value: the arrival; limit: the end of the shift
    "over_capacity",  # at the stop that overfills a trip; value: the trip's load of `measure`
    "not_unloaded",  # home with a load although there are tips; value: the load
    "no_break",
    "extra_break",
    "break_window",  # value: its start; limit: the nearer end of its window
    "max_distance",
    "max_stops",
    "max_load",
    "max_duration",
    "wrong_vehicle",  # not among those that may serve the site
    "day_off",  # the vehicle does not work that day
    "closed_day",  # the place is not open that day
    "visit_count",  # value: the days on which the site is served; limit: its `visits`
    "uneven_visits",  # value: days since the last visit; limit: the nearest gap of an even spread
    "overflow",  # value: what has gathered at a required site; limit: what it holds
    "left_full",  # value: a required site's level after the last day; limit: the most allowed
    "balance",  # value: the longest day less the shortest; limit: `balance`
    "repeat_visit",  # twice in a trip, or twice in a day without splitting
    "over_supply",  # value: all taken by then; limit: all there was
    "not_emptied",  # value: all taken; limit: all there was
    "required_missed",  # not served, and not declared in `missed`
    "wrong_total",  # value: as the solution states it; limit: as recounted
]


class Violation(NamedTuple):
    """A broken rule. `stop` indexes the route's stops; what does not apply is None.

    `measure` is a column of the problem's `loads`, or None for the quantity.
    """

    rule: Rule
    vehicle: int | None = None
    stop: int | None = None
    place: int | None = None
    value: float | None = None
    limit: float | None = None
    day: int | None = None
    measure: int | None = None


class Slack(NamedTuple):
    """By how much a time and a quantity may be out."""

    time: float
    quantity: float
