import pytest
import shapely

from mprp_gis.exports.districts import districts
from mprp_gis.exports.itinerary import itineraries
from tests.exports.samples import sample_rounds


def test_each_district_holds_its_own_sites_and_overlaps_no_other():
    tours = itineraries(sample_rounds(["1", "2", "3"], 12))
    areas = districts(tours)
    for tour, area in zip(tours, areas, strict=True):
        assert all(area.contains(shapely.Point(c.lon, c.lat)) for c in tour.calls[1:-1])
    assert shapely.union_all(areas).area == pytest.approx(sum(shapely.area(areas)), rel=0.01)


@pytest.mark.parametrize("spots", [[(25, 60)], [(25, 60), (25.001, 60)], [(25, 60), (-40, 10)]])
def test_sites_at_one_spot_in_a_row_or_far_apart_raise_nothing(spots):
    rounds = sample_rounds(sites_each=2)
    rounds.stops.geometry = shapely.points(spots * (len(rounds.stops) // len(spots)))
    assert shapely.is_valid(districts(itineraries(rounds))).all()
