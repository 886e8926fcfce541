"""Numbers and sets of numbers, given for all places at once or for each."""

import math
from collections.abc import Collection, Sequence
from numbers import Integral, Real
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.support.errors import InputError

SetsByPlace = Sequence[Collection[int] | None]

_Scalar = TypeVar("_Scalar", bound=np.generic)


def sealed(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Make an array read-only."""
    array.flags.writeable = False
    return array


def refuse_places(wrong: BoolArray, message: str) -> None:
    """Raise an InputError that names the first place that is wrong, if any is."""
    if wrong.any():
        raise InputError(f"Place {wrong.argmax()}: {message}")


def is_index(value: object, count: int) -> bool:
    """Return whether a value numbers one of so many things."""
    return isinstance(value, Integral) and not isinstance(value, bool) and 0 <= int(value) < count


def not_negative(name: str, value: object) -> float:
    """Return one finite number, 0 or more."""
    if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise InputError(f"`{name}` is {value!r}. Give a finite number, 0 or more.")
    return float(value)


def numbers_of(name: str, values: object) -> FloatArray:
    """Return a private copy. An array that is already read-only is shared: matrices are large."""
    shared = isinstance(values, np.ndarray) and not values.flags.writeable and values.base is None
    try:
        numbers = np.asarray(values, np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must hold numbers only: {error}.") from None
    return sealed(numbers if shared else numbers.copy())


def of_places(name: str, values: ArrayLike, size: int) -> FloatArray:
    """Return a number for each place."""
    numbers = numbers_of(name, values)
    if numbers.shape not in ((), (size,)):
        raise InputError(
            f"`{name}` has {numbers.size} values for {size} places. "
            "Give one value for all, or one per place with the depot included."
        )
    return sealed(np.broadcast_to(numbers, size).copy())


def of_sites(name: str, values: ArrayLike, is_site: BoolArray) -> FloatArray:
    """Return a number for each place, which is 0 at depots and tips."""
    return sealed(np.where(is_site, of_places(name, values, len(is_site)), 0.0))


def amounts(name: str, values: ArrayLike, where: BoolArray) -> FloatArray:
    """Return a finite number, 0 or more, for each place. It is 0 but `where` it applies."""
    numbers = of_sites(name, values, where)
    is_sound = np.isfinite(numbers) & (numbers >= 0)
    refuse_places(~is_sound, f"`{name}` is negative or not finite. Give 0 or more.")
    return numbers


def flags(name: str, values: ArrayLike, is_site: BoolArray) -> BoolArray:
    """Return a truth for each place, which is False at depots and tips."""
    numbers = of_sites(name, values, is_site)
    refuse_places(np.isnan(numbers), f"`{name}` has no value. Give True or False.")
    return sealed(numbers != 0)


def sets(
    name: str, values: SetsByPlace | None, where: BoolArray, count: int, what: str
) -> tuple[IntArray, BoolArray]:
    """Return each place's row in a table of the different sets of numbers below `count`.

    Row 0 holds them all. It stands for None, and for every place but `where` the sets apply.
    """
    rows = np.zeros(len(where), np.int64)
    known = {frozenset(range(count)): 0}
    if values is not None:
        if not isinstance(values, Collection) or len(values) != len(where):
            raise InputError(f"`{name}` must have None or a list of {what} for each place.")
        for place, chosen in enumerate(values):
            if chosen is None or not where[place]:
                continue
            if not isinstance(chosen, Collection) or not all(is_index(n, count) for n in chosen):
                raise InputError(
                    f"Place {place}: `{name}` is {chosen!r}. "
                    f"Give None, or a list of {what} from 0 to {count - 1}."
                )
            rows[place] = known.setdefault(frozenset(chosen), len(known))
    table = np.zeros((len(known), count), np.bool_)
    for members, row in known.items():
        table[row, list(members)] = True
    return sealed(rows), sealed(table)
