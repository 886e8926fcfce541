"""The travel between places: coordinates, matrices, or paths on streets."""

import math
from numbers import Real
from typing import TYPE_CHECKING, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.fields.numbers import numbers_of
from mprp_gis.support.errors import InputError

if TYPE_CHECKING:
    from mprp_gis.model.paths import Paths


def travel_fields(
    coordinates: ArrayLike | None,
    distances: "ArrayLike | Paths | None",
    durations: ArrayLike | None,
    speed: float,
    rounding: str,
) -> tuple[int, dict[str, object]]:
    """Return the number of places, and the checked fields that describe travel."""
    if not isinstance(speed, Real) or not 0 < float(speed) < math.inf:
        raise InputError(f"`speed` is {speed!r}. Give a number above 0.")
    if rounding not in ("none", "round", "dimacs"):
        raise InputError(f"`rounding` is {rounding!r}. Choose none, round or dimacs.")
    if distances is not None and rounding != "none":
        raise InputError("`rounding` applies to coordinates. Round `distances` yourself.")
    points = lengths = times = paths = None
    if _is_paths(distances):
        if durations is not None:
            raise InputError("Paths have their own `durations`. Leave those out.")
        paths, size = distances, len(distances)
    elif distances is not None:
        lengths = _matrix("distances", distances)
        size = len(lengths)
        times = None if durations is None else _matrix("durations", durations, size)
    elif coordinates is None or durations is not None:
        raise InputError("Give `coordinates`, or `distances` with optional `durations`.")
    if coordinates is not None:
        points = numbers_of("coordinates", coordinates)
        size = len(np.atleast_1d(points)) if distances is None else size
        if points.shape != (size, 2) or not np.isfinite(points).all():
            raise InputError("`coordinates` must hold a finite x and y for each place.")
    travel = {"coordinates": points, "distances": lengths, "durations": times, "paths": paths}
    return size, {**travel, "speed": float(speed), "rounding": rounding}


def _is_paths(distances: object) -> TypeGuard["Paths"]:
    """Tell paths from a matrix. Importing them loads the compiler, which matrices do not need."""
    if distances is None or isinstance(distances, np.ndarray | list | tuple):
        return False
    from mprp_gis.model.paths import Paths

    return isinstance(distances, Paths)


def _matrix(name: str, values: object, size: int | None = None) -> FloatArray:
    matrix = numbers_of(name, values)
    if matrix.ndim != 2 or not matrix.size or matrix.shape != (size or len(matrix),) * 2:
        raise InputError(f"`{name}` has the shape {matrix.shape}. Give a row and column per place.")
    if not 0 <= matrix.min() <= matrix.max() < math.inf:
        row, column = np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)))[0]
        raise InputError(
            f"`{name}` from place {row} to {column} is {matrix[row, column]}. "
            "Give a finite number, 0 or more."
        )
    return matrix
