import numpy as np
import osmium
import pytest

from mprp_gis.support.errors import InputError
from mprp_gis.travel import connect, is_line_layer
from mprp_gis.travel.sources.osm import extracts
from tests.travel.towns import (
    RING,
    RING_POINTS,
    RING_TABLE,
    drive,
    elements,
    km,
    minutes,
    table,
    way,
    write_osm,
)


def converted(folder, name):
    with osmium.SimpleWriter(folder / name) as writer:
        for item in osmium.FileProcessor(write_osm(folder / "source.osm", RING)):
            writer.add(item)
    return folder / name


@pytest.mark.parametrize(
    "name", ["a.osm", "a.osm.gz", "a.osm.bz2", "a.osm.pbf", "a.test.pbf", "a.xml"]
)
def test_each_format_gives_a_trucks_streets(tmp_path, name):
    path = converted(tmp_path, name).rename(tmp_path / f"TÖÖLÖ {name.upper()}")
    assert not is_line_layer(path)
    travel = drive(path, *RING_POINTS)
    assert table(travel) == RING_TABLE
    assert minutes(travel)[0] == pytest.approx([0, 1, 3], abs=1e-3)


def test_a_large_file_is_indexed_on_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(extracts, "_IN_MEMORY_BYTES", 0)
    assert table(drive(converted(tmp_path, "a.pbf"), *RING_POINTS)) == RING_TABLE


@pytest.mark.parametrize("name", ["a.osm", "a.osm.gz", "a.osm.bz2", "a.pbf"])
def test_on_windows_libosmium_is_given_no_path_that_is_not_ascii(tmp_path, monkeypatch, name):
    path = converted(tmp_path, name).rename(tmp_path / f"Töölö {name}")
    monkeypatch.setattr(extracts, "_NARROW_PATHS", True)
    monkeypatch.setattr(osmium.io.File, "__init__", lambda *_: pytest.fail("opened by name"))
    assert table(drive(path, *RING_POINTS)) == RING_TABLE


def test_ways_may_come_before_their_nodes(tmp_path):
    assert table(drive(write_osm(tmp_path / "a.osm", RING[::-1]), *RING_POINTS)) == RING_TABLE


def test_streets_drawn_in_an_editor_have_negative_ids(tmp_path):
    path = write_osm(tmp_path / "a.osm", elements(way((0, 0), (700, 0)), sign=-1))
    assert table(drive(path, (0, 0), (700, 0))) == [[0, 700], [700, 0]]


def test_a_way_is_broken_where_a_node_was_clipped_out(tmp_path):
    items = elements(way((0, 0), (500, 0), (1000, 0), (1500, 0), (2000, 0)))
    del items[2]
    travel = drive(write_osm(tmp_path / "a.osm", items), (0, 0), (500, 0), (2000, 0))
    assert table(travel) == [[0, 500], [500, 0]]
    assert travel.skipped[2].startswith("cut off")


def test_a_file_is_cut_to_the_sites_area(tmp_path):
    path = write_osm(tmp_path / "a.osm", RING)
    with pytest.raises(InputError, match=r"a\.osm has no street .* near the sites"):
        drive(path, (20_000, 0), (21_000, 0))


def test_a_weight_limit_forces_a_detour(tmp_path):
    bridge = way((0, 0), (400, 0), maxweight="7.5")
    path = write_osm(tmp_path / "a.osm", elements(bridge, way((0, 0), (0, 300), (400, 0))))
    lengths = [table(drive(path, (0, 0), (400, 0), truck_weight_t=t))[0][1] for t in (7.5, 12)]
    assert lengths == [400, 800]


@pytest.mark.parametrize("name", ["a.osm", "a.osm.gz", "a.osm.bz2", "a.pbf"])
@pytest.mark.parametrize("share", [0, 0.8])
def test_a_cut_off_file_is_an_error(tmp_path, name, share):
    path = converted(tmp_path, name)
    content = path.read_bytes()
    path.write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match="cannot be read as OpenStreetMap data"):
        drive(path, *RING_POINTS)


def test_a_missing_file_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"a\.pbf is not a file"):
        drive(tmp_path / "a.pbf", *RING_POINTS)


@pytest.mark.parametrize(
    ("name", "centre"),
    [
        ("helsinki/Helsinki.osm.pbf", (24.945, 60.168)),
        ("heidelberg/heidelberg.test.pbf", (8.685, 49.406)),
    ],
)
def test_real_extracts_load(public_data, name, centre):
    points = centre + np.random.default_rng(0).uniform(-0.003, 0.003, (30, 2))
    travel = connect(points, anchors=1, speed_kmh=None, roads=public_data / "cities" / name)
    assert not travel.skipped
    assert 0.3 < km(travel).mean() < 1.5
    assert not np.allclose(km(travel), km(travel).T)
