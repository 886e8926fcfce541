import json
import shlex
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import geopandas as gpd
import pytest
import shapely
from click.testing import CliRunner

from mprp_gis.cli import main
from tests import town

inspecting = import_module("mprp_gis.cli.inspect")

BINS = """Bin ID;type;Weight;opens;x;y
007;glass;12,5;7:00;121804;484762
008;glass;30;8:00;121904;484862
009;glass;8;;0;0
010;paper;n/a;;121704;484662
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my bins.csv").write_text(BINS)
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def plan_as_suggested(run, inspected):
    words = shlex.split(inspected.stdout.splitlines()[-1])
    result = run(*words[1:], "--iterations", 50, "--threads", 1)
    assert result.exit_code == 0, result.stderr
    return json.loads(Path("out/plan.json").read_text(encoding="utf-8"))


def test_it_shows_how_a_file_is_read_and_its_command_runs(run):
    result = run("inspect", "my bins.csv", "--crs", "28992", "--where", "type=glass")
    shown = " ".join(result.stdout.split())
    for part in (
        "rows 3, of which 2",
        "EPSG:28992",
        "longitude 4.9000",
        "Weight number 3 3",
        "opens time 2 2",
        'taken from "x" and "y"',
        "row 3: skipped",
        "--quantity Weight --id 'Bin ID' --opens opens",
    ):
        assert part in shown
    assert plan_as_suggested(run, result)["quantity"] == 42.5


def test_a_field_with_bad_values_is_a_doubt_and_not_suggested(run):
    shown = run("inspect", "my bins.csv", "--crs", "28992").stdout
    assert '"Weight" is "n/a"' in shown
    assert "--quantity 1 " in shown


def test_names_with_units_and_times_in_any_spelling_are_recognised(run):
    Path("a.csv").write_text("lon,lat,Poids (kg),ouvre\n2.35,48.85,5,7h30\n2.36,48.85,6,0800\n")
    shown = " ".join(run("inspect", "a.csv").stdout.split())
    assert "ouvre time" in shown
    assert "--quantity 'Poids (kg)'" in shown


def test_it_asks_for_a_missing_crs(run):
    result = run("inspect", "my bins.csv")
    assert result.exit_code == 2
    assert "--crs" in result.stderr


@pytest.mark.parametrize(
    ("file", "rows", "lon", "lat"),
    [
        ("amsterdam/rest-2021-12-28.csv", 1215, 4.9, 52.4),
        ("cambridge-ma/DPW_LitterBarrels.geojson", 990, -71.1, 42.4),
        ("cambridge-ma/stateplane/DPW_LitterBarrels.shp", 223, -71.1, 42.4),
        ("edinburgh/litter-bins.geojson", 3218, -3.2, 55.9),
        ("madrid/ContenedoresRopa.csv", 651, -3.7, 40.4),
        ("montevideo/Contenedores_domiciliarios.csv", 4219, -56.2, -34.9),
        ("new-york/inventory_clean.csv", 24681, -74.0, 40.7),
        ("philadelphia/BigBelly_Locations.kmz", 979, -75.2, 40.0),
        ("philadelphia/BigBelly_Locations.zip", 979, -75.2, 40.0),
        ("salzburg/recycling.geojson", 360, 13.0, 47.8),
        ("vienna/ALTSTOFFSAMMLUNGOGD.csv", 4404, 16.4, 48.2),
        ("vienna/MISTPLATZOGD.csv", 13, 16.4, 48.2),
    ],
)
def test_every_citys_file_plans(run, public_data, file, rows, lon, lat):
    hint = ["--crs", "EPSG:31981"] if file.startswith("montevideo") else []
    summary = plan_as_suggested(run, run("inspect", public_data / "cities" / file, *hint))
    stops, skipped = (gpd.read_file(f"out/{name}.geojson") for name in ("stops", "skipped"))
    served = stops[stops["kind"] == "site"]
    assert summary["sites_served"] == len(served) > 0
    assert len({*served["site_id"], *skipped.get("site_id", [])}) == rows
    assert len(served) + len(skipped) == rows
    assert served.total_bounds == pytest.approx([lon, lat, lon, lat], abs=0.35)


def test_a_file_that_holds_no_sites_is_called_what_it_is(tmp_path):
    (tmp_path / "day.toml").write_text("depot = [25, 60]")
    assert "is a scenario, not a layer" in town.run("inspect", tmp_path / "day.toml").stderr


def test_a_sensor_export_gets_the_command_that_a_person_would_write(run):
    Path("a.csv").write_text(
        "Valid,Container No,Address,Type,Fill level (%),Volume (l),Max weight,Opening hours,"
        "lon,lat\n"
        "1,C1,Dam 1,glass,50,1000,300,Mo-Fr 08:00-18:00,4.9,52.35\n"
        "2,C2,Rokin 5,glass,25,400,300,,4.901,52.35\n"
    )
    result = run("inspect", "a.csv", "--where", "Fill level (%)>=20")
    assert "--id 'Container No' --label Address --opening-hours 'Opening hours'" in result.stdout
    assert plan_as_suggested(run, result)["quantity"] == 600


def test_streets_are_described_and_their_directions_found(run):
    corners = [(4.9, 52.35), (4.9, 52.351), (4.901, 52.351), (4.901, 52.35), (4.9, 52.35)]
    sides = [shapely.LineString(side) for side in pairwise(corners)]
    fields = {"Direction": ["NB", "EB", "SB", "WB"], "one_way": ["FT", "", "", "B"]}
    gpd.GeoDataFrame(fields, geometry=sides, crs=4326).to_file("block.gpkg")
    result = run("inspect", "block.gpkg")
    assert "streets 0.4 km" in result.stdout
    assert "\n  --roads block.gpkg --oneway one_way\n" in result.stdout
    assert plan_as_suggested(run, result)["quantity"] == pytest.approx(35.9, abs=0.1)


def test_the_command_is_quoted_for_the_windows_prompt(monkeypatch):
    monkeypatch.setattr(inspecting, "os", SimpleNamespace(name="nt"))
    words = ["C:\\bins.csv", "fill>=70", "4.9,52.3", "C:\\my maps\\", 'lid=5"']
    assert inspecting._typed(words) == r'C:\bins.csv "fill>=70" "4.9,52.3" "C:\my maps\\" "lid=5"""'
