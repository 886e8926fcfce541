import subprocess
import sys

import pytest

import mprp_gis
from tests import town


@pytest.mark.parametrize("command", [[], ["plan"], ["check"], ["sweep"], ["solve"]])
def test_help_shows_an_example(command):
    assert "Example:\n    mprp-gis " in town.run(*command, "--help").stdout


def test_no_commands_summary_is_cut_short():
    commands = town.run("--help").stdout.partition("Commands:")[2]
    assert "inspect" in commands
    assert "..." not in commands


def test_help_is_grouped():
    text = town.run("plan", "--help").stdout
    assert text.index("Fleet:") < text.index("  --capacity") < text.index("Tips:")


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "mprp_gis", "plan", "--help"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in imports.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "pandas", "rich", "jinja2"}


def test_version():
    assert town.run("--version").stdout == f"mprp-gis {mprp_gis.__version__}\n"
