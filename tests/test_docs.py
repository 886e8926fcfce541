"""The examples and the manual's commands run, in a scratch copy and with short searches."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from mprp_gis import solvers
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import OPTIONS, flag_of
from tests import town

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = {path.name: path for path in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("data", "examples", "tests/cases"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("webbrowser.open", lambda address: True)
    solve = solvers.solve

    def briefly(problem, **options):
        return solve(problem, **options | town.QUICK | {"time_limit": 5})

    monkeypatch.setattr(solvers, "solve", briefly)
    return tmp_path


def run_commands(block):
    """Run each command. Only one that is shown with broken rules or sites left may end with 1."""
    for part in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, shown = part.partition("\n")
        program, *words = shlex.split(command, comments=True)
        if program == "mprp-gis":
            result = town.run(*words)
            faulty = "Broken rules" in shown or "Required sites not served" in shown
            assert result.exit_code == int(faulty), f"{command}\n{result.output}"


@pytest.mark.parametrize("page", [name for name, text in TEXTS.items() if BLOCK.search(text)])
@pytest.mark.usefixtures("scratch")
def test_a_pages_commands_run(page):
    names = {}
    for language, block in BLOCK.findall(TEXTS[page]):
        if language == "console":
            run_commands(block)
        else:
            exec(compile(block, page, "exec"), names)


@pytest.mark.parametrize("name", sorted(path.name for path in ROOT.glob("examples/*.toml")))
def test_an_example_scenario_is_planned_and_passes_its_check(scratch, name):
    scenario = scratch / "examples" / name
    assert town.run("plan", scenario).exit_code == 0
    checked = town.run("check", scenario, plan=load(scenario, {}).out)
    assert "Total" in checked.stdout
    assert checked.exit_code == 0, checked.stdout


@pytest.mark.parametrize("name", sorted(path.name for path in ROOT.glob("examples/*.py")))
def test_an_example_script_writes_a_map(scratch, name):
    runpy.run_path(str(scratch / "examples" / name), run_name="__main__")
    assert list(scratch.glob("maps/*/map.html"))


def test_every_option_is_in_the_manual_with_its_default():
    rows = {
        line.split("`")[1].split()[0]: line
        for line in re.findall(r"\| `--.*", TEXTS["options.md"])[::-1]
    }
    for name, option in OPTIONS.items():
        assert option.explanation in rows[flag_of(name)]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", TEXTS[page])
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []


def anchors_in(text):
    headings = re.findall(r"^#+ (.*)", re.sub(r"\]\(.*?\)", "", text), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_headings(page):
    for target, anchor in re.findall(r"\]\(([^):#]*)#([^)]*)\)", TEXTS[page]):
        assert anchor in anchors_in(TEXTS[Path(target).name or page]), f"{target}#{anchor}"
