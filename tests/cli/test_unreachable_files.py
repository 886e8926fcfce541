"""A name that is too long fails as a forbidden folder does, and does so for root too."""

import json

import pytest

import mprp_gis
from tests import town

LONG = "x" * 300
SITES = town.street(1, 2, kg=10)


@pytest.mark.parametrize("option", ["depot", "tip", "fleet", "roads", "start_from"])
def test_a_file_that_cannot_be_looked_at_is_named(tmp_path, option):
    with pytest.raises(mprp_gis.InputError, match=LONG):
        town.plan(SITES, **{option: f"{LONG}.osm"}, out=tmp_path)


def test_so_is_one_that_a_plan_names(tmp_path):
    stored = {"format": 1, "settings": {"sites": LONG}, "files": {LONG: LONG}}
    (tmp_path / "plan.json").write_text(json.dumps(stored))
    with pytest.raises(mprp_gis.InputError, match=LONG):
        town.plan(tmp_path)


def test_a_link_to_itself_is_no_plan_to_check(tmp_path):
    (loop := tmp_path / "loop").symlink_to("loop")
    with pytest.raises(mprp_gis.InputError, match="loop"):
        town.check(SITES, loop, out=tmp_path / "out")
