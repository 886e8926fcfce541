"""Each truck's district: the land that is nearer to its work than to any other truck's."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from mprp_gis.exports.itinerary import Itinerary
from mprp_gis.exports.plane import LocalPlane
from mprp_gis.model.arrays import FloatArray

# Work is thinned to one point in each cell of a grid, with so many cells across the town.
_CELLS = 120
_LEAST_MARGIN_M = 40.0


def districts(tours: Sequence[Itinerary]) -> list[shapely.Geometry]:
    """Return an area for each round of one day. Rounds that mingle make a patchwork."""
    plane = LocalPlane(tours[0].calls[0].lon, tours[0].calls[0].lat)
    work = [_work(tour, plane) for tour in tours]
    points, owners = np.vstack(work), np.repeat(range(len(work)), list(map(len, work)))
    if not len(points):
        return [shapely.Polygon()] * len(tours)
    cell = max(np.ptp(np.quantile(points, [0.02, 0.98], axis=0), axis=0).max() / _CELLS, 1.0)
    _, kept = np.unique(np.floor(points / cell), axis=0, return_index=True)
    points, owners = points[kept], owners[kept]
    if len(points) < 2:
        return [shapely.Polygon()] * len(tours)
    land = _land(points, cell)
    diagram = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=land, ordered=True)
    cells = shapely.make_valid(shapely.get_parts(diagram))
    areas = [shapely.union_all(cells[owners == at]) & land for at in range(len(tours))]
    return list(shapely.transform(shapely.simplify(areas, cell / 8), plane.degrees))


def _work(tour: Itinerary, plane: LocalPlane) -> FloatArray:
    """Return where a round's sites are, or points along the streets that it collects."""
    served = [shapely.LineString(plane.metres(leg.line)) for leg in tour.legs if leg.collecting]
    if served:
        along = shapely.line_interpolate_point(np.c_[served], [0.2, 0.5, 0.8], normalized=True)
        return np.asarray(shapely.get_coordinates(along))
    sites = [(call.lon, call.lat) for call in tour.calls if call.kind == "site"]
    return plane.metres(np.reshape(sites, (-1, 2)))


def _land(points: FloatArray, cell: float) -> shapely.Geometry:
    """Return the land around the points, with the usual gaps between them filled."""
    gaps, _ = KDTree(points).query(points, k=[min(4, len(points))])
    margin = max(float(np.quantile(gaps, 0.75)) / 2, 2 * cell, _LEAST_MARGIN_M)
    _, kept = np.unique(np.floor(points / margin), axis=0, return_index=True)
    discs = shapely.buffer(shapely.points(points[kept]), 6.5 * margin, quad_segs=6)
    return shapely.union_all(discs).buffer(-5 * margin, quad_segs=6)
