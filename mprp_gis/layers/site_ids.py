"""What tells the sites apart."""

import logging

import pandas as pd

from mprp_gis.layers.cells import texts
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import distinct, listed, plain

logger = logging.getLogger(__name__)

# What Excel makes of a long number when it saves a CSV file.
_ROUNDED = r"\d([.,]\d+)?E\+\d\d"


def read_ids(rows: Layer, name: str | None) -> pd.DataFrame:
    """Return each row's `given_id` as written, and a unique `site_id`, with `#2` on a repeat."""
    index, keys = rows.fields.index, rows.feature_ids
    if name is None:
        return pd.DataFrame({"site_id": index, "given_id": index.astype(str)}, index)
    if not rows.lookup(name) and keys is not None and plain(str(keys.name or "")) == plain(name):
        given = texts(keys[index])
    else:
        given = rows.text(rows.require(name, "--id"))
    rows.doubt(given == "", f'"{name}" is empty, so the row is the id.')
    rows.doubt(
        given.str.fullmatch(_ROUNDED),
        f'"{name}" has lost digits in a spreadsheet. Keep the column as text there.',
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
