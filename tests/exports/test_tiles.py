import pytest

from mprp_gis.exports.tiles import tile_source
from mprp_gis.support.errors import InputError


@pytest.mark.parametrize(
    ("spec", "credit"),
    [
        ("openstreetmap", "OpenStreetMap"),
        ("esri worldimagery", "Esri"),
        ("https://tile.openstreetmap.org/{z}/{x}/{y}.png", "contributors"),
        ("https://{s}.tiles.example.org/{z}/{x}/{-y}.png?key=1", "Tiles: tiles.example.org"),
    ],
)
def test_tiles_are_credited(spec, credit):
    source = tile_source(spec)
    assert credit in source.credit
    assert "{z}" in source.url


@pytest.mark.parametrize("spec", [None, "None"])
def test_there_are_no_tiles_unless_some_are_named(spec):
    assert tile_source(spec) is None


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("Esri.WorldImagry", "Esri.WorldImagery"),
        ("Thunderforest.Transport", "needs a key"),
        ("https://example.org：8080/{z}/{x}/{y}.png", "not an address of tiles"),
        ("https://example.org/map.png", "not an address of tiles"),
        ("https://example.org/{z}/{x}/{y}.png?key={key}", "key filled in"),
    ],
)
def test_unusable_tiles_are_explained(spec, message):
    with pytest.raises(InputError, match=message):
        tile_source(spec)
