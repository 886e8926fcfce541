"""Refuse what `solve` cannot use, with one message that names the argument."""

import sys
from numbers import Integral, Real
from typing import Literal, get_args

from mprp_gis.model.problem import Problem
from mprp_gis.model.schedule import Order, order_of
from mprp_gis.model.solution import Solution
from mprp_gis.support.errors import InputError

Method = Literal["search", "paper", "exact"]

_COUNTS = {"iterations": (0, 10**12), "threads": (1, 256), "seed": (0, 2**64 - 1)}
_MAY_BE_NONE = ("time_limit", "iterations", "threads", "bound_seconds", "progress")


def check_arguments(problem: object, **arguments: object) -> None:
    """Raise an InputError for the first argument of the wrong type, or out of its range."""
    if not isinstance(problem, Problem):
        raise InputError("`solve` takes a Problem. For a layer or a file of sites, call `plan`.")
    for name, value in arguments.items():
        is_sound, wanted = _verdict(name, value)
        if not is_sound and not (value is None and name in _MAY_BE_NONE):
            is_short = value is None or isinstance(value, str | Real)
            shown = repr(value) if is_short else f"a {type(value).__name__}"
            raise InputError(f"`{name}` is {shown}. Give {wanted}.")


def starting_orders(problem: Problem, start: object) -> list[Order]:
    """Return the routes of a solution to start from. Its times still rank those that share."""
    if start is None:
        return []
    if not isinstance(start, Solution):
        raise InputError(f"`start` is a {type(start).__name__}. Give a Solution from `solve`.")
    orders = [order_of(route, with_times=True) for route in start.routes]
    days = {(order.vehicle, order.day) for order in orders}
    places = {place for order in orders for place in order.places}
    known = all(0 <= v < len(problem.vehicles) and 0 <= day < problem.days for v, day in days)
    if (
        not known
        or len(days) < len(orders)
        or not places <= {*problem.sites.tolist(), *problem.tips}
    ):
        raise InputError("`start` uses vehicles, days or places that this problem does not have.")
    return orders


def _verdict(name: str, value: object) -> tuple[bool, str]:
    """Return whether an argument will do, and what would."""
    if name == "method":
        return isinstance(value, str) and value in get_args(Method), "search, paper or exact"
    if name == "progress":
        return callable(value), "a function of the share done and the best profit"
    if name in ("time_limit", "bound_seconds"):
        return _is_within(value, 0, sys.float_info.max), "a number of seconds"
    if name == "epsilon":
        is_positive = _is_within(value, sys.float_info.min, sys.float_info.max)
        return is_positive, "a number above 0, such as 0.1"
    least, most = _COUNTS[name]
    is_count = isinstance(value, Integral) and _is_within(value, least, most)
    return is_count, f"a whole number from {least} to {most:,}"


def _is_within(value: object, least: float, most: float) -> bool:
    if isinstance(value, bool) or not isinstance(value, Real):
        return False
    return least <= (int(value) if isinstance(value, Integral) else float(value)) <= most
