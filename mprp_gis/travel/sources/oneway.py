"""Read the directions of a centreline layer from a field, in any of the usual codings."""

import difflib
import logging
import re

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from mprp_gis.model.arrays import BoolArray
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_ALONG, _AGAINST, _BOTH, _CLOSED = (True, False), (False, True), (True, True), (False, False)
_MEANINGS = {
    _ALONG: "along the line",
    _AGAINST: "against it",
    _BOTH: "both ways",
    _CLOSED: "closed",
}
_TWO_WAY = dict.fromkeys(("", "0", "no", "b", "both", "tw"), _BOTH)
# A letter means different things in different codings, so one must fit the whole field.
_CODINGS = (
    {
        **_TWO_WAY,
        **dict.fromkeys(("1", "yes", "y", "true", "forward"), _ALONG),
        **dict.fromkeys(("-1", "reverse", "backward"), _AGAINST),
        **dict.fromkeys(("n", "false", "alternating"), _BOTH),
        "reversible": _CLOSED,
    },
    {**_TWO_WAY, "ft": _ALONG, "tf": _AGAINST, "n": _CLOSED, "nv": _CLOSED},
    {**_TWO_WAY, "f": _ALONG, "t": _AGAINST, "n": _CLOSED},
)
_LIKELY_NAME = re.compile(r"one_?way|direction|trafdir|^dir$", re.IGNORECASE)


def directions(lines: GeoDataFrame, oneway: str | None) -> BoolArray:
    """Return for each row whether it may be driven along its line, and whether against it."""
    if oneway is None:
        likely = [str(name) for name in lines.columns if _LIKELY_NAME.search(str(name))]
        hint = f"Does --oneway {likely[0]} give them?" if likely else "--oneway names their field."
        logger.warning("The streets have no directions, so all count as two-way. %s", hint)
        return np.ones((len(lines), 2), np.bool_)
    field = _find_field(lines, oneway)
    codes = [_code(value) for value in lines[field]]
    coding = _coding(codes, field)
    meanings = (f"{code or 'empty'} is {_MEANINGS[coding[code]]}" for code in sorted(set(codes)))
    logger.info('Street directions from "%s": %s.', field, ", ".join(meanings))
    return np.array([coding[code] for code in codes], np.bool_).reshape(-1, 2)


def holds_directions(values: pd.Series) -> bool:
    """Say whether a field fits one of the codings, and makes some street one-way."""
    codes = [_code(value) for value in values.drop_duplicates()]
    try:
        coding = _coding(codes, values.name)
    except InputError:
        return False
    return any(coding[code] in (_ALONG, _AGAINST) for code in codes)


def _find_field(lines: GeoDataFrame, name: str) -> object:
    if name in lines.columns:
        return name
    fields = {str(field).lower(): field for field in lines.columns if field != lines.geometry.name}
    if name.lower() in fields:
        return fields[name.lower()]
    near = difflib.get_close_matches(name.lower(), fields) or fields
    choices = ", ".join(str(fields[key]) for key in near)
    remedy = f"Choose from: {choices}." if choices else "It has no fields, so leave --oneway out."
    raise InputError(f'The layer of --roads has no field "{name}" for --oneway. {remedy}')


def _code(value: object) -> str:
    return "" if pd.isna(value) is True else str(value).strip().lower().removesuffix(".0")


def _coding(codes: list[str], field: object) -> dict[str, tuple[bool, bool]]:
    found = set(codes)
    remedy = "Recode it as 1 (along the line), -1 (against it) and 0 (both ways)."
    if found - {""} and found <= {"t", "f", ""}:
        raise InputError(
            f'The layer of --roads has only T and F in "{field}", which may mean true and false, '
            f"or to and from. {remedy}"
        )
    coding = max(_CODINGS, key=lambda coding: len(found & coding.keys()))
    if unknown := sorted(found - coding.keys(), key=codes.index):
        rows = "; ".join(f'row {codes.index(code) + 1} has "{code}"' for code in unknown[:5])
        raise InputError(
            f'The layer of --roads has unknown directions in "{field}": {rows}. {remedy}'
        )
    return coding
