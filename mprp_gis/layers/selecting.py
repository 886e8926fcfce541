"""`--where`: the rows that meet conditions such as `type=glass` and `fill>=70`."""

import logging
import re
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import choices, comparable
from mprp_gis.layers.values.comparing import compared, equal
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_SIGN = re.compile("!=|<>|!~|<=|>=|==|[=<>~≠≤≥]")
_SAME_AS = {"<>": "!=", "≠": "!=", "==": "=", "≤": "<=", "≥": ">="}
_ALTERNATIVES = ("=", "~")
_FORM = "FIELD=VALUE, such as type=glass, or the same with !=, <, <=, >, >= or ~ (contains)"


class _Condition(NamedTuple):
    column: str
    sign: str
    value: str


def select(layer: Layer, conditions: Sequence[str]) -> Layer:
    """Return the rows that meet the conditions. On one field, `=` and `~` are alternatives."""
    if not conditions:
        return layer
    keep = pd.Series(True, layer.fields.index)
    any_of: dict[str, pd.Series] = {}
    for condition in (_parse(layer, text) for text in conditions):
        meets = _rows_meeting(layer, condition)
        if condition.sign in _ALTERNATIVES:
            any_of[condition.column] = meets | any_of.get(condition.column, False)
        else:
            keep &= meets
    for meets in any_of.values():
        keep &= meets
    layer.raise_faults()
    if not keep.any():
        raise InputError(f"{layer.name}: no row has {' and '.join(conditions)}. Drop a --where.")
    logger.info("%s: --where keeps %d of %d rows.", layer.name, keep.sum(), len(keep))
    return layer.take(keep)


def _parse(layer: Layer, text: str) -> _Condition:
    splits = [
        (text[: m.start()].strip(), m[0], text[m.end() :].strip()) for m in _SIGN.finditer(text)
    ]
    # A field's own name may hold a sign, as "bins>240l" does.
    names = set(map(comparable, layer.fields.columns))
    exact = [split for split in splits if comparable(split[0]) in names]
    name, sign, value = (exact[-1:] or splits or [("", "", "")])[0]
    # Names match without their punctuation, which must not swallow half of an unknown sign.
    if not name or (not exact and re.search(r"[!^$*+/&|\\-]$|^!", name)):
        raise InputError(f'--where "{text}" is not {_FORM}.')
    column = layer.require(name, "--where")
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
    if is_quoted and not (layer.text(column) == value).any():
        value = value[1:-1].strip()
    return _Condition(column, _SAME_AS.get(sign, sign), value)


def _rows_meeting(layer: Layer, condition: _Condition) -> pd.Series:
    column, sign, value = condition
    if sign[0] in "<>":
        return compared(layer, column, sign, value)
    cells = layer.text(column)
    if "~" in sign:
        part = comparable(value)
        if not part:
            raise InputError(f'--where "{column}{sign}" lacks the text to look for. Add it.')
        found = cells.isin([cell for cell in set(cells) if part in comparable(cell)])
    else:
        found = equal(layer, column, value)
    if not found.any() and (value or sign == "="):
        hint = choices(value, cells.value_counts().index, "values")
        if sign == "=" and value[:1] in ("<", ">"):
            hint = f"To compare, write {column}{value[0]}={value[1:]}."
        message = f'{layer.name}: no row has "{value}" in "{column}". {hint}'
        if sign in _ALTERNATIVES:
            raise InputError(message)
        logger.warning("%s", message)
    return found if sign in _ALTERNATIVES else ~found
