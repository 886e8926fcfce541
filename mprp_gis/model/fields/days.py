"""The days of a plan, and how often its sites are served."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import BoolArray
from mprp_gis.model.fields.numbers import (
    SetsByPlace,
    amounts,
    is_index,
    refuse_places,
    sealed,
    sets,
)
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.support.errors import InputError

if TYPE_CHECKING:
    from mprp_gis.model.problem import Problem

MAX_DAYS = 62  # two months, and a set of days fits in one integer


def day_fields(
    days: int,
    visits: ArrayLike | None,
    per_day: ArrayLike | None,
    on_days: SetsByPlace | None,
    vehicles: Sequence[Vehicle],
    is_site: BoolArray,
) -> dict[str, object]:
    """Return the checked fields. A periodic problem has `visits` or `per_day`, and no other has."""
    if not is_index(days, MAX_DAYS + 1) or not days:
        raise InputError(f"`days` is {days!r}. Give a whole number from 1 to {MAX_DAYS}.")
    if visits is not None and per_day is not None:
        raise InputError("`visits` and `per_day` both say when a site is served. Give one of them.")
    rows, table = sets("on_days", on_days, np.ones_like(is_site), days, "days")
    some_day_is_off = not table.all() or not _always_work(vehicles, days)
    if visits is None and per_day is None and (days > 1 or some_day_is_off):
        visits = 1
    counts = None
    if visits is not None:
        numbers = amounts("visits", visits, is_site)
        refuse_places(
            (numbers % 1 != 0) | (numbers > days),
            f"`visits` must be a whole number, and at most one for each of the {days} `days`.",
        )
        counts = sealed(numbers.astype(np.int64))
    return {
        "days": int(days),
        "visits": counts,
        "per_day": None if per_day is None else amounts("per_day", per_day, is_site),
        "on_days": sealed(table[rows]),
    }


def check_combination(problem: "Problem") -> None:
    """Refuse what has no meaning over several days."""
    for name, remedy in (
        ("split", "A visit takes all that is there: give more visits, or leave `split` out."),
        ("growing", "Give `per_day` for sites that fill from day to day, and leave `growing` out."),
    ):
        if getattr(problem, name):
            raise InputError(
                f"`{name}` cannot be combined with `days`, `visits`, `per_day` or `on_days`. "
                + remedy
            )
    if problem.per_day is None and problem.initial.any():
        raise InputError("`initial` over several days needs `per_day`. Give that, or leave it out.")
    refuse_places(
        problem.initial > problem.quantity,
        "`initial` is above `quantity`, which is all that it holds. Lower it.",
    )


def needs_a_visit(problem: "Problem") -> BoolArray:
    """Return whether each site, if it is required, must be served within the days."""
    if problem.visits is not None:
        return problem.visits > 0
    if problem.per_day is None or problem.repeats:
        return np.ones(problem.size, np.bool_)
    untouched = problem.initial + problem.per_day * problem.days
    return untouched > problem.quantity / 2 * (1 + 1e-9)


def _always_work(vehicles: Sequence[Vehicle], days: int) -> bool:
    for number, truck in enumerate(vehicles):
        if truck.on_days and truck.on_days[-1] >= days:
            raise InputError(
                f"Vehicle {truck.name or number}: `on_days` has day {truck.on_days[-1]}. "
                f"Give days from 0 to {days - 1}, or more `days`."
            )
    return all(truck.on_days is None or len(truck.on_days) == days for truck in vehicles)
