import numpy as np

from mprp_gis.model.sharing import sharing_groups


def test_routes_are_linked_through_others():
    route, site = np.array([(0, 7), (1, 5), (2, 8), (2, 7), (3, 6), (3, 6), (4, 8)]).T
    assert sharing_groups(6, route, site).tolist() == [0, 1, 0, 2, 0, 3]
