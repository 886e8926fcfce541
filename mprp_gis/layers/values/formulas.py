"""Arithmetic on fields, such as `fill*volume/100`. It is parsed here, and never run as Python."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from mprp_gis.layers.names import shortened
from mprp_gis.layers.values.numerals import parse_typed
from mprp_gis.support.errors import InputError

OPERATOR = re.compile(r"[-+*/×()]")
_END_OF_NAME = re.compile(r"(?=[-+*/×)])|$")
_LONGEST = 200
_DEEPEST = 10


class Operation(NamedTuple):
    """One of `+ - * /` on two formulas."""

    sign: str
    left: "Formula"
    right: "Formula"


Formula = float | str | Operation  # A str is a field's name.


class UnknownFieldError(InputError):
    """The formula holds a `name` that is neither a number nor a field."""

    def __init__(self, name: str) -> None:
        super().__init__(f'There is no field "{name}".')
        self.name = name


def parse_formula(text: str, lookup: Callable[[str], str | None], option: str) -> Formula:
    """Return the formula in `text`. `lookup` gives the field that a name means, if any."""
    parser = _Parser(text, lookup, option)
    if len(text) > _LONGEST:
        raise parser.refusal(f"it is longer than {_LONGEST} characters")
    formula = parser.sum(depth=0)
    if parser.rest:
        raise parser.refusal(f'"{parser.rest}" is left over')
    return formula


def fields_of(formula: Formula) -> list[str]:
    """Return the fields that a formula names."""
    if isinstance(formula, Operation):
        return fields_of(formula.left) + fields_of(formula.right)
    return [formula] if isinstance(formula, str) else []


class _Parser:
    def __init__(self, text: str, lookup: Callable[[str], str | None], option: str) -> None:
        self.text, self.rest = text, text.strip()
        self._lookup, self._option = lookup, option

    def sum(self, depth: int) -> Formula:
        formula = self._product(depth)
        while sign := self._take("+-"):
            formula = Operation(sign, formula, self._product(depth))
        return formula

    def refusal(self, cause: str) -> InputError:
        return InputError(
            f'{self._option} "{shortened(self.text)}" cannot be worked out: {cause}. Give a '
            "field, a number, or a formula such as fill*volume/100."
        )

    def _product(self, depth: int) -> Formula:
        formula = self._factor(depth)
        while sign := self._take("*/×"):
            formula = Operation(sign.replace("×", "*"), formula, self._factor(depth))
        return formula

    def _factor(self, depth: int) -> Formula:
        if depth > _DEEPEST:
            raise self.refusal(f"it is nested more than {_DEEPEST} deep")
        if self._take("-"):
            return Operation("*", -1.0, self._factor(depth + 1))
        if not self._take("("):
            return self._operand()
        formula = self.sum(depth + 1)
        if not self._take(")"):
            raise self.refusal("a bracket is not closed")
        return formula

    def _operand(self) -> Formula:
        """Take the longest name that is a field's, since `kg/day` and `Volume (l)` may be."""
        ends = [match.start() for match in _END_OF_NAME.finditer(self.rest)]
        first = self.rest[: ends[0]].strip()
        if not first:
            raise self.refusal("a field or a number is missing")
        for end in reversed(ends):
            name = self.rest[:end].strip()
            # Within a formula 100 is a number, even beside a field of that name.
            found: Formula | None = parse_typed(name, self._option)
            if isinstance(found, float) and not math.isfinite(found):
                found = self._lookup(name) or self._lookup(name.strip("\"'"))
            if found is not None:
                self.rest = self.rest[end:].lstrip()
                return found
        raise UnknownFieldError(first.strip("\"'"))

    def _take(self, signs: str) -> str:
        sign = self.rest[:1]
        if not sign or sign not in signs:
            return ""
        self.rest = self.rest[1:].lstrip()
        return sign
