"""A colour per vehicle, the same on the map, in QGIS, in Google Earth and on paper."""

import numpy as np

from mprp_gis.exports.values import positions
from mprp_gis.model.arrays import FloatArray
from mprp_gis.rounds import Rounds
from mprp_gis.support.earth import in_space

# From the colour-blind-safe schemes of Okabe and Ito and of Paul Tol, less the hues that vanish on
# a pale map. The most unlike come first.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#e69f00", "#332288", "#cc79a7", "#56b4e9", "#882255")


def vehicle_colours(rounds: Rounds) -> dict[str, str]:
    """Give each vehicle a colour. Once all are in use, it takes the one used farthest away."""
    names = list(dict.fromkeys(rounds.routes["vehicle"]))
    centres = _centres(rounds, names)
    chosen: list[int] = []
    for centre in centres:
        nearest_use = np.full(len(PALETTE), np.inf)
        np.minimum.at(nearest_use, chosen, np.linalg.norm(centres[: len(chosen)] - centre, axis=1))
        chosen.append(int(nearest_use.argmax()))
    return {name: PALETTE[at] for name, at in zip(names, chosen, strict=True)}


def _centres(rounds: Rounds, names: list[str]) -> FloatArray:
    points = in_space(positions(rounds.stops))
    rows = rounds.stops.groupby("vehicle").indices
    return np.array([np.median(points[rows[name]], axis=0) for name in names])
