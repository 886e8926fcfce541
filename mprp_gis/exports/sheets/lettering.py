"""Choose the labels of a sketch so that none hides another, on paper or on a phone."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mprp_gis.model.arrays import FloatArray

# In a sketch's units.
LETTER_WIDTH, _HEIGHT = 4.8, 10.5
# Letters have their usual size in a sketch of this width on a phone. sheets.css scales them alike.
PHONE_WIDTH = 320


class Label(NamedTuple):
    """Words whose middle is at `x`, `y`. A `fine` one has room only on paper and wide screens."""

    kind: str
    words: str
    x: float
    y: float
    degrees: float = 0.0
    fine: bool = False


class _Room:
    """The part of a sketch that is still free. A label takes a chain of discs."""

    def __init__(self, size: FloatArray, width: float, zoom: float) -> None:
        self._middle, self._reach = size / 2, np.array([width, size[1]]) / 2
        self._zoom, self._taken = zoom, np.empty((0, 2))

    def claim(self, label: Label) -> bool:
        gap, half = self._zoom * _HEIGHT, self._zoom * LETTER_WIDTH * (len(label.words) - 1) / 2
        along = np.linspace(-half, half, 2 + int(3 * half / gap))
        angle = np.radians(label.degrees)
        discs = np.outer(along, [np.cos(angle), np.sin(angle)]) + np.array([label.x, label.y])
        if (abs(discs - self._middle) > self._reach - gap / 2).any():
            return False
        if (np.linalg.norm(self._taken[:, None] - discs, axis=2) < gap).any():
            return False
        self._taken = np.vstack([self._taken, discs])
        return True


def lettered(labels: Iterable[Label], size: FloatArray, narrow: float) -> list[Label]:
    """Keep each text once where it has room, the earlier first. A phone shows a `narrow` part."""
    paper, phone = _Room(size, size[0], 1.0), _Room(size, narrow, narrow / PHONE_WIDTH)
    kept: dict[tuple[str, str], Label] = {}
    for label in labels:
        if (label.kind, label.words) not in kept and paper.claim(label):
            kept[label.kind, label.words] = label._replace(
                fine=label.fine or not phone.claim(label)
            )
    return list(kept.values())
