import json
import shutil

import pytest

import mprp_gis
from mprp_gis import InputError
from tests import town


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A folder in the user's home, with a layer of sites and one of tips."""
    home = tmp_path / "surname"
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(home))
    (home / "work").mkdir(parents=True)
    town.saved(town.street(1, 2), home / "work")
    town.street(3).to_file(home / "work/tips.geojson")
    return home / "work"


def planned(project, out):
    town.plan(project / "sites.geojson", tip=[project / "tips.geojson", town.at(9)], out=out)
    text = (out / "plan.json").read_text()
    assert "surname" not in text
    return json.loads(text)


def assert_opens(folder):
    assert mprp_gis.plan(folder).profit == pytest.approx(60 - 6, abs=0.01)
    checked = mprp_gis.check(folder, plan=folder)
    assert (town.broken(checked), checked.profit) == ([], pytest.approx(60 - 6, abs=0.01))


@pytest.mark.parametrize(("out", "sites"), [("out", "../sites.geojson"), ("", "./sites.geojson")])
def test_a_plan_travels_with_its_inputs(project, tmp_path, out, sites):
    assert planned(project, project / out)["settings"]["sites"] == sites
    assert_opens(shutil.move(project, tmp_path / "sent") / out)


def test_a_plan_that_moves_alone_finds_its_inputs_where_they_were(project, tmp_path):
    assert planned(project, project / "out")["files"]["../tips.geojson"] == "~/work/tips.geojson"
    assert_opens(shutil.move(project / "out", tmp_path / "monday"))
    (project / "sites.geojson").unlink()
    with pytest.raises(InputError, match=r"sites\.geojson"):
        mprp_gis.plan(tmp_path / "monday")


def test_a_copy_reads_the_inputs_that_came_with_it(project, tmp_path):
    planned(project, project / "out")
    shutil.copytree(project, tmp_path / "copy")
    town.saved(town.street(1), project)
    assert_opens(tmp_path / "copy/out")


def test_a_plan_outside_the_home_folder_does_not_name_it(project, tmp_path):
    assert planned(project, tmp_path / "out")["settings"]["sites"] == "~/work/sites.geojson"
    assert_opens(tmp_path / "out")


def test_a_sweep_that_moves_with_its_inputs_is_not_planned_again(project):
    def statuses(folder):
        options = town.options(**town.QUICK, out=folder / "out")
        table = mprp_gis.sweep(folder / "sites.geojson", vary={"seed": [1]}, **options)
        return table["status"].tolist()

    assert statuses(project) == ["planned"]
    assert statuses(project.rename(project.with_name("moved"))) == ["kept"]
