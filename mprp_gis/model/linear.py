"""A small builder of linear and mixed-integer programmes for HiGHS."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.problem import FloatArray

if TYPE_CHECKING:
    import highspy

Sum = dict[int, float]  # the coefficient of each variable


def total(*parts: tuple[float, Sum]) -> Sum:
    """Add up sums, each with its factor."""
    terms: Sum = defaultdict(float)
    for factor, part in parts:
        for variable, coefficient in part.items():
            terms[variable] += factor * coefficient
    return terms


class LinearProgram:
    """Variables are numbered as they are made."""

    def __init__(self) -> None:
        self._bounds: list[tuple[float, float]] = []
        self._integers: list[int] = []
        self._row_bounds: list[tuple[float, float]] = []
        self._row_starts: list[int] = []
        self._columns: list[int] = []
        self._coefficients: list[float] = []

    def variable(self, low: float = 0.0, high: float = math.inf, *, integer: bool = False) -> int:
        """Add a variable and return its number."""
        if integer:
            self._integers.append(len(self._bounds))
        self._bounds.append((low, high))
        return len(self._bounds) - 1

    def constrain(
        self, terms: Mapping[int, float], *, low: float = -math.inf, high: float = math.inf
    ) -> None:
        """Keep a sum between two limits."""
        self._row_bounds.append((low, high))
        self._row_starts.append(len(self._columns))
        self._columns.extend(terms)
        self._coefficients.extend(terms.values())

    def highs(self, gains: Mapping[int, float], **options: object) -> "highspy.Highs":
        """Return a silent HiGHS solver that is ready to maximise a sum."""
        import highspy

        solver = highspy.Highs()
        for name, value in {"output_flag": False, **options}.items():
            solver.setOptionValue(name, value)
        solver.addVars(len(self._bounds), *_sides(self._bounds))
        solver.addRows(
            len(self._row_bounds),
            *_sides(self._row_bounds),
            len(self._columns),
            _indices(self._row_starts),
            _indices(self._columns),
            np.array(self._coefficients, np.float64),
        )
        solver.changeColsCost(len(gains), _indices(gains), np.array([*gains.values()], np.float64))
        if self._integers:
            kinds = np.full(len(self._integers), int(highspy.HighsVarType.kInteger), np.uint8)
            solver.changeColsIntegrality(len(kinds), _indices(self._integers), kinds)
        solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
        return solver

    def maximise(self, gains: Mapping[int, float], **options: object) -> FloatArray | None:
        """Return the variables' best values, or None if there are none."""
        import highspy

        solver = self.highs(gains, **options)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return np.array(solver.getSolution().col_value)


def _sides(bounds: list[tuple[float, float]]) -> FloatArray:
    return np.ascontiguousarray(np.array(bounds, np.float64).reshape(-1, 2).T)


def _indices(values: Iterable[int]) -> NDArray[np.int32]:
    return np.fromiter(values, np.int32)
