"""Spots: where on a directed street a truck stops for a point."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray

LEFT, EITHER, RIGHT = 1, 0, -1
SIDE_OF = {"left": LEFT, "any": EITHER, "right": RIGHT}


@dataclass(frozen=True, eq=False)
class Spots:
    """Rows of a point, a directed street, and the share of it at which a truck stops.

    The point lies `metres` from there, on the truck's LEFT or RIGHT, or EITHER if straight in line.
    The truck drives on from the share `until`, which is further along where a stretch is served.
    """

    point: IntArray
    street: IntArray
    share: FloatArray
    until: FloatArray
    metres: FloatArray
    side: IntArray

    def __getitem__(self, rows: IntArray | BoolArray) -> "Spots":
        return Spots(*(getattr(self, column.name)[rows] for column in fields(self)))

    def __add__(self, other: "Spots") -> "Spots":
        names = [column.name for column in fields(self)]
        return Spots(*(np.append(getattr(self, name), getattr(other, name)) for name in names))

    def reversed(self) -> "Spots":
        """Return the same spots for a truck that comes the other way."""
        return replace(
            self,
            street=self.street ^ 1,
            share=1 - self.until,
            until=1 - self.share,
            side=-self.side,
        )

    def distances(self, count: int) -> FloatArray:
        """Return how far each of so many points is from its nearest spot."""
        metres = np.full(count, np.inf)
        np.minimum.at(metres, self.point, self.metres)
        return metres


def side_names(sides: IntArray, kerb: str) -> NDArray[np.object_]:
    """Return "left" or "right" for each side, and `kerb` for EITHER."""
    return np.array([kerb, "left", "right"], object)[sides]
