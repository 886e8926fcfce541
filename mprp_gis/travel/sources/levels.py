"""Keep an overpass apart from the street beneath it, where a layer draws both through one point."""

import logging
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.travel.sources.fields import field_named, marked

logger = logging.getLogger(__name__)

_END_FIELDS = (
    ("fzlev", "tzlev"),
    ("fzlevel", "tzlevel"),
    ("fromzlev", "tozlev"),
    ("refzlevel", "nrefzlevel"),
    ("felev", "telev"),
    ("fromelev", "toelev"),
    ("flevel", "tlevel"),
    ("fromlevel", "tolevel"),
    ("frmlvlco", "tolvlco"),
    ("nodelevelf", "nodelevelt"),
    ("startlevel", "endlevel"),
    ("startgradeseparation", "endgradeseparation"),
)
# Two segments pass through a vertex if the cosine of the angle between them is below this.
_ONWARD_COSINE = -0.5


@dataclass(frozen=True, eq=False)
class Levels:
    """The level at the start and the end of each row, where 0 is the ground.

    Levels that are given `by_end` meet only their like. A level for a whole line says less: a
    bridge meets the streets at its ends.
    """

    ends: FloatArray
    by_end: bool = False

    @classmethod
    def of(cls, layer: GeoDataFrame) -> "Levels":
        """Read a pair of fields for the ends, or else `layer` or `level`, `bridge` and `tunnel`."""
        for names in _END_FIELDS:
            fields = [field_named(layer, [name]) for name in names]
            if None not in fields:
                logger.info('Streets meet only at the same level, by "%s" and "%s".', *fields)
                return cls(_numbered(layer[fields]), by_end=True)
        level = (marked(layer, "bridge") - marked(layer, "tunnel")).astype(np.float64)
        if (field := field_named(layer, ("layer", "level", "zlevel", "zlev"))) is not None:
            stated = pd.to_numeric(layer[field], errors="coerce").fillna(0).to_numpy(np.float64)
            # Where most streets are off the ground, the field is about something else.
            if 2 * np.count_nonzero(stated) <= len(stated):
                level = np.where(stated == 0, level, stated)
                if stated.any():
                    logger.info('Streets whose "%s" is not 0 pass over or under others.', field)
        return cls(np.column_stack([level, level]))

    @property
    def off_ground(self) -> BoolArray:
        """Mark the rows that lie above or below the ground from end to end."""
        return np.asarray(self.ends.all(axis=1))


def _numbered(codes: pd.DataFrame) -> FloatArray:
    """Number the codes of levels, which may be letters. The commonest, and none, are the ground."""
    cells = pd.Series(codes.to_numpy(object).ravel()).astype("string").str.strip()
    numbers = pd.factorize(cells.str.removesuffix(".0").replace("", pd.NA))[0] + 1
    ground = np.bincount(numbers[numbers > 0], minlength=1).argmax()
    return np.where(numbers == ground, 0.0, numbers).reshape(-1, 2)


def overpasses_apart(ends: IntArray, level: FloatArray, xy: FloatArray) -> FloatArray:
    """Return a level for each end of each segment: 0, but where its line passes over another."""
    vertex, other, levels = ends.ravel(), ends[:, ::-1].ravel(), level.repeat(2)
    apart = np.zeros(len(vertex))
    crossings = np.flatnonzero(np.bincount(vertex) >= 4)
    rows = np.flatnonzero(np.isin(vertex, np.intersect1d(crossings, vertex[levels != 0])))
    for at in pd.Series(rows).groupby(vertex[rows]).agg(list):
        meeting = np.array(at)
        offsets = xy[other[meeting]] - xy[vertex[meeting]]
        if all(_passes(offsets[levels[meeting] == one]) for one in set(levels[meeting])):
            apart[meeting] = levels[meeting]
    return apart.reshape(-1, 2)


def _passes(offsets: FloatArray) -> bool:
    """Say whether some two of the segments at a vertex carry on from each other."""
    return any(
        a @ b < _ONWARD_COSINE * np.hypot(*a) * np.hypot(*b) for a, b in combinations(offsets, 2)
    )
