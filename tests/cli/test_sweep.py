import pytest

from tests import town


@pytest.fixture
def sweep(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sites = town.saved(town.street(1, 2, kg=80), tmp_path)
    town.street(0).to_file("yard.geojson")
    return lambda vary: town.run("sweep", sites, "--vary", vary, **town.options(**town.QUICK))


@pytest.mark.parametrize(
    ("vary", "rows"),
    [
        ("tip=,yard.geojson", ["none 78.00", "yard.geojson 154.00 best"]),
        ("tip=25,60", ["25,60 154.00 best"]),
        ("break=none,30@08:00-08:01", ["none 78.00 level", "30@08:00-08:01 78.00 level"]),
        ("cost-per-km=2,", ["2 76.00", "default 78.00 best"]),
    ],
)
def test_how_values_are_parted_and_named(sweep, vary, rows):
    lines = [line.split() for line in sweep(vary).stdout.split("\n\n")[0].splitlines()[1:]]
    assert [" ".join(words[:2] + words[5:]) for words in lines] == rows


@pytest.mark.parametrize(
    ("vary", "remedy"),
    [
        ("vehicles=1-3", "List each value"),
        ("vehicles=1..3", "List each value"),
        ("capacity=100:500:100", "List each value"),
        ("depot=25,60,25.1,60", "semicolons"),
    ],
)
def test_slips_in_the_values_get_their_remedy(sweep, vary, remedy):
    result = sweep(vary)
    assert (result.exit_code, remedy in result.stderr) == (2, True)


def test_a_sweeps_folder_is_no_plan_to_check(sweep):
    sweep("vehicles=1")
    result = town.run("check", "sites.geojson", plan="out", **town.options())
    assert "out holds a sweep" in result.stderr
