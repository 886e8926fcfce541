"""What tells the sites apart."""

import logging
import re

import pandas as pd

from mprp_gis.layers.cells import texts
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import distinct, listed, plain

logger = logging.getLogger(__name__)


def read_ids(rows: Layer, name: str | None) -> pd.DataFrame:
    """Return each row's `given_id` as written, and a unique `site_id`, with `#2` on a repeat."""
    index, keys = rows.fields.index, rows.feature_ids
    if name is None:
        return pd.DataFrame({"site_id": index, "given_id": index.astype(str)}, index)
    if not rows.lookup(name) and keys is not None and plain(str(keys.name or "")) == plain(name):
        cells = keys[index]
    else:
        cells = rows.fields[rows.require(name, "--id")]
    given = texts(cells)
    rows.doubt(given == "", f'"{name}" is empty, so the row is the id.')
    rows.doubt(
        cells.map(_is_rounded).eq(True), f'"{name}" has lost digits. Keep the field as text.'
    )
    ids = pd.Series([cell or f"row {row}" for row, cell in given.items()], index, object)
    repeated = ids[ids.duplicated()].unique()
    if len(repeated):
        logger.warning(
            '%s: "%s" repeats %s. Each row stays a site of its own, with #2, #3 … after its id.',
            *(rows.name, name, listed(repeated, most=3)),
        )
    unique = pd.Series(distinct(ids.tolist(), "{}#{}"), index, object)
    return pd.DataFrame({"site_id": unique, "given_id": given})


def _is_rounded(cell: object) -> bool:
    """Tell a long id that was stored as a float, or that Excel wrote to a CSV file as 9E+17."""
    if isinstance(cell, float):
        return abs(cell) >= 2**53
    return (
        isinstance(cell, str) and "E+" in cell and bool(re.fullmatch(r"\d([.,]\d+)?E\+\d\d", cell))
    )
