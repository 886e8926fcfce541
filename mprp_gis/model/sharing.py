"""Which routes depend on one another because they call at the same sites."""

import numpy as np

from mprp_gis.model.problem import IntArray


def sharing_groups(route_count: int, route: IntArray, site: IntArray) -> IntArray:
    """Return each route's group, given the `route` and `site` of every visit.

    Routes that are linked through shared sites are in one group, and no group affects another.
    """
    by_site = np.argsort(site, kind="stable")
    route, shared = route[by_site], np.flatnonzero(np.diff(site[by_site]) == 0)
    if not len(shared):
        return np.arange(route_count)

    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    pairs = (route[shared], route[shared + 1])
    links = coo_array((np.ones(len(shared)), pairs), (route_count, route_count))
    return np.asarray(connected_components(links, directed=False)[1])
