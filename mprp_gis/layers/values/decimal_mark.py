"""Deciding whether `1,200` or `1.200` has decimals or thousands."""

import logging
import re
from statistics import median

import numpy as np
import pandas as pd

from mprp_gis.layers.cells import texts
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.values.numerals import OTHER_MARK, parse_number

logger = logging.getLogger(__name__)

_SAMPLE_ROWS = 200
# Beside whole numbers of this size, a 1.1 would be out of place and a 1,100 would not.
_SIZEABLE = 20


def decimal_mark(layer: Layer, column: str, unclear: pd.Series) -> str | None:
    """Return the mark that the rest of the column shows, else the rest of the file, else None."""
    cells = layer.all_fields[column]
    own = _marks_shown(cells)
    if own:
        return own.pop() if len(own) == 1 else None
    doubtful = texts(layer.fields[column][unclear]).unique()
    seen = "," if "," in doubtful[0] else "."
    if not all(seen in cell for cell in doubtful):
        return None
    sample = layer.all_fields.head(_SAMPLE_ROWS)
    elsewhere = {mark for name in sample for mark in _marks_shown(sample[name])}
    written = set(texts(cells))
    whole = [int(cell) for cell in written if re.fullmatch(r"[1-9]\d{0,14}", cell)]
    padded = [cell.endswith("0") for cell in written if seen in cell]
    # Whatever wrote 1.100 for 1.1 would have written 240.000 for 240.
    if any(padded) and whole and max(whole) < 1000 and median(whole) >= _SIZEABLE:
        mark = OTHER_MARK[seen]
    elif seen == "." and "," not in elsewhere and layer.delimiter != ";":
        if not all(padded) and not (whole and _SIZEABLE <= median(whole) <= max(whole) < 1000):
            return "."
        mark = "."
    elif elsewhere == {seen}:
        mark = seen
    elif seen not in elsewhere and (
        layer.delimiter == seen or (elsewhere and min(whole, default=1000) < 1000)
    ):
        mark = OTHER_MARK[seen]
    else:
        return None
    logger.warning(
        '%s: "%s" in "%s" is read as %g, going by the rest of the file. If not, give --decimal %s.',
        *(layer.name, doubtful[0], column, parse_number(doubtful[0], mark)),
        "comma" if mark == "." else "point",
    )
    return mark


def _marks_shown(cells: pd.Series) -> set[str]:
    """Return the decimal marks that some of `cells` can only be read with."""
    shown = set()
    for cell in {cell for cell in cells.tolist() if isinstance(cell, str)}:
        fitting = [mark for mark in OTHER_MARK if not np.isnan(parse_number(cell, mark))]
        if len(fitting) == 1:
            shown.add(fitting[0])
    return shown
