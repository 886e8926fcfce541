from itertools import combinations

import numpy as np
import pytest

from mprp_gis.exports.colours import PALETTE, vehicle_colours
from tests.exports.samples import sample_rounds

# Linear RGB as it is seen without each kind of cone (Machado, Oliveira and Fernandes, 2009).
VISION = {
    "full": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])


def cielab(colour, vision):
    linear = (np.array(list(bytes.fromhex(colour[1:]))) / 255) ** 2.2
    x, y, z = np.cbrt(TO_XYZ @ (vision @ linear).clip(0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISION)
def test_colours_differ_for_colour_blind_people(vision):
    seen = [cielab(colour, np.array(VISION[vision])) for colour in PALETTE]
    assert min(np.linalg.norm(a - b) for a, b in combinations(seen, 2)) > 14


def test_a_colour_is_used_again_far_from_its_first_use():
    rounds = sample_rounds([str(number) for number in range(len(PALETTE) + 1)])
    *first, again = vehicle_colours(rounds).values()
    assert tuple(first) == PALETTE
    # The fans turn by 2.4 radians each, which puts the fifth and eighth opposite the ninth.
    assert again in (first[4], first[7])
