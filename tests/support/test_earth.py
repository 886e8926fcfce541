import numpy as np
import pytest

from mprp_gis.support import earth


@pytest.mark.parametrize(
    ("here", "there", "km"),
    [((0, 0), (0, 90), 10_007.5), ((179.5, 0), (-179.5, 0), 111.2), ((0, 0), (180, 0), 20_015.1)],
)
def test_distances_run_along_the_surface(here, there, km):
    through = np.linalg.norm(earth.in_space(here) - earth.in_space(there))
    assert earth.over_ground(through) == pytest.approx(km, abs=0.1)


def test_a_town_on_the_180th_meridian_stays_whole():
    town = np.array([(179.8, -17), (179.9, -17), (-179.9, -17)])
    assert earth.middle(town) == pytest.approx((179.9, -17), abs=1e-3)
    assert earth.beside(town, 179.9)[:, 0] == pytest.approx([179.8, 179.9, 180.1])
