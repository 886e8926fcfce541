"""A cache for functions that take arrays and tables, which functools cannot hash."""

import hashlib
from collections.abc import Callable, Hashable, Mapping
from typing import Generic, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Memo(Generic[Arguments, Result]):
    """A function that runs once for the same arguments. A table is the same only as itself."""

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        self._function = function
        self._results: dict[Hashable, Result] = {}
        # Kept alive, so that no other object can take on their identity.
        self._arguments: list[object] = []

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        """Return the function's result."""
        key = _key((arguments, keywords))
        if key not in self._results:
            self._results[key] = self._function(*arguments, **keywords)
            self._arguments.append((arguments, keywords))
        return self._results[key]


def _key(value: object) -> Hashable:
    if isinstance(value, Mapping):
        return _key(tuple(value.items()))
    if isinstance(value, tuple):
        return tuple(map(_key, value))
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).digest()
    try:
        hash(value)
    except TypeError:
        return id(value)
    return value
