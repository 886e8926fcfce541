import pickle
import tracemalloc

import numpy as np
import pytest
from pyproj import Geod

from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle
from mprp_gis.travel import connect

GEOD = Geod(ellps="WGS84")


def scatter(lon, lat, *, length_km, width_km=None, bearing=0, count=300):
    """Return points in a box that is laid on the ground along a bearing."""
    rng = np.random.default_rng(1)
    along, across = rng.uniform(-500, 500, (2, count)) * [[length_km], [width_km or length_km]]
    lons, lats, back = GEOD.fwd(*np.tile([[lon], [lat], [bearing]], count), along)
    return np.column_stack(GEOD.fwd(lons, lats, back + 90, across)[:2])


def straight(lonlat, speed_kmh=None):
    return connect(lonlat, anchors=1, speed_kmh=speed_kmh)


def worst_error(lonlat):
    a, b = np.triu_indices(len(lonlat), 1)
    xy = straight(lonlat).coordinates
    true_km = GEOD.inv(*lonlat[a].T, *lonlat[b].T)[2] / 1000
    return np.abs(np.hypot(*(xy[a] - xy[b]).T) / true_km - 1).max()


REGIONS = {
    "city": scatter(24.94, 60.17, length_km=30),
    "southern city": scatter(-56.2, -34.9, length_km=30),
    "antimeridian": scatter(180, -16.8, length_km=200),
    "arctic": scatter(15.6, 78.2, length_km=300),
    "pole": scatter(0, -90, length_km=100),
    "country": scatter(2.5, 46.5, length_km=1000),
    "long from north to south": scatter(-71, -35, length_km=4000, width_km=400),
    "long from east to west": scatter(100, 0, length_km=4000, width_km=500, bearing=90),
    "long and slanting": scatter(179, 55, length_km=2500, width_km=500, bearing=130),
    "city and far town": np.vstack(
        [scatter(10.7, 59.9, length_km=20), scatter(25.8, 71, length_km=5, count=20)]
    ),
}


@pytest.mark.parametrize("region", REGIONS)
def test_distances_are_within_a_fifth_of_a_percent_of_geodesics(region, caplog):
    assert worst_error(REGIONS[region]) < 0.002
    assert not caplog.records


def test_a_continent_gets_a_warning(caplog):
    assert worst_error(scatter(20, 5, length_km=5000)) > 0.002
    assert "too far apart" in caplog.text


@pytest.mark.parametrize("count", [3, 300])
@pytest.mark.parametrize("stray", [(0, 0), (-30, 55), (60.17, 24.94), (-155, -60)])
def test_a_stray_point_does_not_move_the_plane(stray, count):
    city = REGIONS["city"][:count]
    assert straight(np.vstack([city, stray])).crs == straight(city).crs


@pytest.mark.parametrize("count", [1, 2, 5])
def test_points_at_one_spot_are_no_distance_apart(count):
    xy = straight([(24.94, 60.17)] * count).coordinates
    assert np.ptp(xy, axis=0).tolist() == [0, 0]


def test_the_problem_is_in_km_and_minutes_also_after_pickling():
    ends = [(0, 0), GEOD.fwd(0, 0, 45, 10_000)[:2]]
    travel = pickle.loads(pickle.dumps(straight(ends, speed_kmh=20)))
    problem = Problem(**travel.problem_arguments(), vehicles=[Vehicle(capacity=1)], quantity=1)
    assert problem.distance(0, 1) == pytest.approx(10, rel=1e-4)
    assert problem.duration(0, 1) == pytest.approx(30, rel=1e-4)
    assert np.array_equal(travel.legs([0, 1, 0]), [ends, ends[::-1]])
    assert travel.streets() is None


def test_memory_is_linear_in_the_points():
    points = scatter(4.9, 52.4, length_km=40, count=20_000)
    tracemalloc.start()
    straight(points).problem_arguments()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500 * len(points)
