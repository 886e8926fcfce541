import ast
import configparser
import json
import time
import zipfile

import pytest

from mprp_gis.qgis import cancelling
from mprp_gis.qgis.plugin.inputs import Input
from mprp_gis.scenario.options import OPTIONS, flag_of
from tests import town


@pytest.fixture
def packed(tmp_path):
    assert town.run("qgis-plugin", out=tmp_path / "plugin.zip").exit_code == 0
    with zipfile.ZipFile(tmp_path / "plugin.zip") as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    return {name.removeprefix("mprp_gis_plugin/"): text for name, text in files.items()}


def test_every_option_is_a_parameter_under_its_name_in_capitals(packed):
    forms = json.loads(packed["forms.json"])
    plan, check = ({e["name"]: Input(**e) for e in forms[name]} for name in ("plan", "check"))
    for name in OPTIONS.keys() - {"quiet"}:
        assert plan[name.rstrip("_").upper()].flag == flag_of(name)
    kinds = [plan[name].kind for name in ("VEHICLES", "CAPACITY", "QUANTITY", "METHOD", "SPLIT")]
    assert kinds == ["integer", "number", "field or value", "choice", "switch"]
    assert (plan["CAPACITY"].advanced, plan["SEED"].advanced) == (False, True)
    assert ("PLAN" in check, "SEED" in check) == (True, False)


def test_the_plugin_needs_only_what_qgis_brings(packed):
    metadata = configparser.ConfigParser()
    metadata.read_string(packed["metadata.txt"])
    assert metadata["general"]["qgisMinimumVersion"] == "3.22"
    sources = [text for name, text in packed.items() if name.endswith(".py")]
    nodes = [node for text in sources for node in ast.walk(ast.parse(text, feature_version=(3, 8)))]
    imported = {
        node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level
    }
    assert "qgis" in imported
    assert not any(module.startswith("mprp_gis") for module in imported)


def test_only_a_zip_is_written(tmp_path):
    result = town.run("qgis-plugin", out=tmp_path / "plugin")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])


def test_the_cancel_file_becomes_ctrl_c(tmp_path, monkeypatch):
    monkeypatch.setenv(cancelling.CANCEL_FILE, str(tmp_path / "cancel"))
    cancelling.listen_for_cancel()

    def cancel_and_wait():
        (tmp_path / "cancel").touch()
        for _ in range(600):
            time.sleep(0.1)

    with pytest.raises(KeyboardInterrupt):
        cancel_and_wait()
