"""Lines on a sketch, whose y runs down the page."""

from collections.abc import Iterable

import numpy as np
import shapely

from mprp_gis.model.arrays import FloatArray

_ARROW_EVERY, _ARROW_GAP, _ARROW_REACH = 22, 40, 5


def simplified(line: FloatArray, tolerance: float = 0.3) -> FloatArray:
    """Drop the points that nobody would see. A turn back along the same street stays."""
    shape = shapely.simplify(shapely.LineString(line), tolerance, preserve_topology=False)
    return np.asarray(shapely.get_coordinates(shape))


def beside(line: FloatArray, distance: float) -> FloatArray:
    """Move a line to its right, so that the two directions of a street lie apart."""
    steps = np.diff(line, axis=0)
    lengths = np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)
    shifts = distance * steps[:, ::-1] * [-1, 1] / lengths
    return np.stack([line[:-1] + shifts, line[1:] + shifts], axis=1).reshape(-1, 2)


def arrows(lines: Iterable[FloatArray]) -> list[list[float]]:
    """Return the x, y and angle of arrows, where the lines run straight and have room."""
    found: dict[tuple[int, int], list[float]] = {}
    for line in lines:
        so_far = np.append(0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum())
        at = np.arange(_ARROW_REACH + 3, so_far[-1] - _ARROW_REACH, _ARROW_EVERY)
        tails, heads = (
            np.column_stack([np.interp(at + reach, so_far, axis) for axis in line.T])
            for reach in (-_ARROW_REACH, _ARROW_REACH)
        )
        for (x, y), (east, south) in zip((tails + heads) / 2, heads - tails, strict=True):
            if np.hypot(east, south) > 1.95 * _ARROW_REACH:
                arrow = np.round([x, y, np.degrees(np.arctan2(south, east))], 1).tolist()
                found.setdefault((x // _ARROW_GAP, y // _ARROW_GAP), arrow)
    return list(found.values())


def svg_path(lines: Iterable[FloatArray]) -> str:
    """Spell lines as the `d` of an SVG path."""
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line.tolist()) for line in lines)
