"""An instance's travel: coordinates, or a matrix in one of several layouts."""

import numpy as np

from mprp_gis.model.arrays import FloatArray
from mprp_gis.model.problem import Rounding
from mprp_gis.model.vrplib.sections import Sections
from mprp_gis.support.errors import InputError

NAMES = (
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION", "NODE_COORD_TYPE"),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION"),
)
# The diagonal from which each format lists its triangle of a symmetric matrix.
_TRIANGLES = {"LOWER_ROW": -1, "LOWER_DIAG_ROW": 0, "UPPER_ROW": 1, "UPPER_DIAG_ROW": 0}


def listed_distances(file: Sections, size: int, rounding: Rounding) -> FloatArray | None:
    """Return the matrix that a file lists, or None if distances follow from its coordinates."""
    listed = "EDGE_WEIGHT_SECTION" in file
    kind = file.keywords.get("EDGE_WEIGHT_TYPE", "EXPLICIT" if listed else "EUC_2D")
    if kind == "EUC_2D" and not listed:
        return None
    layout = str(file.keywords.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX"))
    if kind != "EXPLICIT" or layout not in ("FULL_MATRIX", *_TRIANGLES):
        raise InputError(
            f"distances of type {layout if kind == 'EXPLICIT' else kind} cannot be used here. Give "
            f"EUC_2D with coordinates alone, or EXPLICIT as FULL_MATRIX, {', '.join(_TRIANGLES)}."
        )
    if rounding != "none":
        raise InputError("it lists its distances, and they are used as given. Drop --rounding.")
    weights = file.numbers("EDGE_WEIGHT_SECTION")
    if layout in _TRIANGLES:
        triangle = np.tril_indices if layout.startswith("LOWER") else np.triu_indices
        rows, columns = triangle(size, _TRIANGLES[layout])
    else:
        rows, columns = np.divmod(np.arange(size * size), size)
    if len(weights) != len(rows):
        raise InputError(
            f"EDGE_WEIGHT_SECTION has {len(weights)} numbers, but a {layout} of {size} nodes has "
            f"{len(rows)}. Correct one of them."
        )
    matrix = np.zeros((size, size))
    matrix[columns, rows] = weights
    matrix[rows, columns] = weights
    np.fill_diagonal(matrix, 0.0)  # some files forbid staying put with a huge number
    return matrix
