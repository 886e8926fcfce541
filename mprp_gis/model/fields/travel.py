"""The travel between places: coordinates or matrices."""

import math
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.fields.numbers import numbers_of
from mprp_gis.support.errors import InputError


def travel_fields(
    coordinates: ArrayLike | None,
    distances: ArrayLike | None,
    durations: ArrayLike | None,
    speed: float,
    rounding: str,
) -> tuple[int, dict[str, object]]:
    """Return the number of places, and the checked fields that describe travel."""
    if not isinstance(speed, Real) or not 0 < float(speed) < math.inf:
        raise InputError(f"`speed` is {speed!r}. Give a number above 0.")
    if rounding not in ("none", "round", "dimacs"):
        raise InputError(f"`rounding` is {rounding!r}. Choose none, round or dimacs.")
    points = lengths = times = None
    if distances is not None:
        if rounding != "none":
            raise InputError("`rounding` applies to coordinates. Round `distances` yourself.")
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
    travel = {"coordinates": points, "distances": lengths, "durations": times}
    return size, {**travel, "speed": float(speed), "rounding": rounding}


def _matrix(name: str, values: ArrayLike, size: int | None = None) -> FloatArray:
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
