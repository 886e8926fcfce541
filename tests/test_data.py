import gzip
import runpy
from pathlib import Path

import geopandas as gpd

from mprp_gis.travel import connect

DATA = Path(__file__).parents[1] / "data"
KITCHENS, STREETS = "helsinki-kitchens.geojson", "helsinki-streets.osm.gz"


def test_the_script_derives_the_shipped_files(public_data, tmp_path):
    script = runpy.run_path(str(DATA / "derive.py"))
    extract = public_data / "cities/helsinki/Helsinki.osm.pbf"
    script["write_kitchens"](extract, tmp_path / KITCHENS)
    script["write_streets"](extract, tmp_path / STREETS)
    assert (tmp_path / KITCHENS).read_text("utf-8") == (DATA / KITCHENS).read_text("utf-8")
    # The first two lines name the version of the library that wrote the file.
    made, shipped = (gzip.decompress((at / STREETS).read_bytes()) for at in (tmp_path, DATA))
    assert made.splitlines()[2:] == shipped.splitlines()[2:]


def test_the_streets_reach_every_kitchen():
    points = gpd.read_file(DATA / KITCHENS).get_coordinates()
    travel = connect(points, anchors=1, speed_kmh=None, roads=DATA / STREETS)
    assert len(set(travel.kept)) == 355
