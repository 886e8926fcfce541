"""The options that take a field, a formula of fields, or one number for all rows."""

import logging
import math
import operator
import re
from dataclasses import dataclass

import pandas as pd

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import comparable
from mprp_gis.layers.values import formulas
from mprp_gis.layers.values.formulas import Formula, Operation, UnknownFieldError
from mprp_gis.layers.values.numbers import LARGEST, read_numbers
from mprp_gis.layers.values.numerals import parse_typed
from mprp_gis.layers.values.units import Scale
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_PER_KM = re.compile(r"(.+?)(?:/\s*|\sper\s+)km\s*", re.IGNORECASE)
_LENGTH = "km"


@dataclass(frozen=True)
class Amounts:
    """Reads amounts from a layer. `km` is each row's length, if the layer has lines."""

    layer: Layer
    km: pd.Series | None = None

    def read(
        self, spec: str | float, option: str, *, signed: bool = False, scale: Scale | None = None
    ) -> pd.Series:
        """Return an amount for each row, NaN where a field is empty. One for all has no name."""
        column = self._field(spec) if isinstance(spec, str) else None
        if column is not None and column in self.layer.fields:
            remedy = f"Correct it, or give one value for all with {option} N."
            values = read_numbers(self.layer, column, remedy, signed=signed, scale=scale)
            return values.rename(column)
        value = parse_typed(spec, option, self.layer.decimal)
        if math.isnan(value) and isinstance(spec, str):
            return self._worked_out(spec, option, signed=signed, scale=scale)
        if not (abs(value) if signed else value) >= 0 or abs(value) > LARGEST:
            wanted = "a number" if signed else "a number of 0 or more"
            raise InputError(f"{option} is {spec}. Give a field, or {wanted}.")
        return pd.Series(value, self.layer.fields.index, float)

    def _field(self, name: str) -> str | None:
        """Find a field. Punctuation counts in what may be a formula: `kg/2` is not `kg2`."""
        column = self.layer.lookup(name)
        if column and formulas.OPERATOR.findall(name) == formulas.OPERATOR.findall(column):
            return column
        if column and not formulas.OPERATOR.search(name):
            return column
        return _LENGTH if self.km is not None and comparable(name) == _LENGTH else None

    def _worked_out(
        self, spec: str, option: str, *, signed: bool, scale: Scale | None
    ) -> pd.Series:
        per_km = _PER_KM.fullmatch(spec) if self.km is not None else None
        try:
            formula = formulas.parse_formula(per_km[1] if per_km else spec, self._field, option)
        except UnknownFieldError as error:
            if not self.layer.lookup(spec):
                self.layer.require(error.name, option)
            # It was `net-weight` for net_weight after all.
            return self.read(self.layer.require(spec, option), option, signed=signed, scale=scale)
        fields = {name: self._numbers(name) for name in formulas.fields_of(formula)}
        values = (self._evaluate(formula, fields) * (self.km if per_km else 1)).rename(spec)
        complete = pd.DataFrame(fields, values.index).notna().all(axis="columns")
        unusable = complete & ~(values.abs() <= LARGEST)
        if not fields and unusable.any():
            raise InputError(f'{option} "{spec}" is no number. Check what it divides by.')
        self.layer.fault(unusable, values, "not a number", "Check what it divides by.")
        if not signed:
            self.layer.fault(values < 0, values, "which is negative", "Give 0 or more.")
        self._doubt_percentages(spec, fields)
        return values.where(~unusable)

    def _numbers(self, name: str) -> pd.Series:
        return read_numbers(self.layer, name) if name in self.layer.fields else self.km

    def _evaluate(self, formula: Formula, fields: dict[str, pd.Series]) -> pd.Series:
        if isinstance(formula, Operation):
            left, right = (self._evaluate(part, fields) for part in (formula.left, formula.right))
            return _ARITHMETIC[formula.sign](left, right)
        if isinstance(formula, str):
            return fields[formula]
        return pd.Series(formula, self.layer.fields.index, float)

    def _doubt_percentages(self, spec: str, fields: dict[str, pd.Series]) -> None:
        """A spreadsheet shows 70 % and holds 0.7."""
        for name, values in fields.items():
            is_share = name in self.layer.fields and values.max() <= 1 and (values % 1 > 0).any()
            if is_share and re.search(rf"{re.escape(name)}.*/\s*100(?!\d)", spec, re.IGNORECASE):
                logger.warning(
                    '%s: "%s" is never above 1. If it is a share already, leave out the /100.',
                    *(self.layer.name, name),
                )
