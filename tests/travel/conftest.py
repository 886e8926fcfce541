import pytest

from tests.travel.towns import elements, write_osm


@pytest.fixture
def osm(tmp_path):
    return lambda *ways, **more: write_osm(tmp_path / "town.osm", elements(*ways, **more))
