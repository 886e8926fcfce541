import pytest

from mprp_gis.exports.folder import write_folder
from mprp_gis.exports.formats import STANDARD_FILES
from mprp_gis.support.errors import InputError
from tests.exports import variants
from tests.exports.samples import sample_rounds


def save(rounds, folder, formats=()):
    write_folder(rounds, folder, formats=formats, tiles=None, inputs=[])


def test_a_users_file_that_is_named_like_a_trucks_survives(tmp_path):
    (tmp_path / "gpx").mkdir()
    (tmp_path / "gpx" / "truck-1.gpx").write_text("mine")
    with pytest.raises(InputError, match=r"truck-1\.gpx is not of an earlier plan"):
        save(sample_rounds(), tmp_path, "gpx")
    assert [path.read_text() for path in tmp_path.rglob("*.*")] == ["mine"]


def test_a_weeks_calendar_gives_each_site_its_days_and_trucks(tmp_path):
    save(variants.week(), tmp_path)
    lines = (tmp_path / "calendar.csv").read_text("utf-8-sig").splitlines()
    assert lines[:2] == [
        "site_id,label,visits,days,day_1,day_2,day_3",
        "00-0,Café Töölö,2,1;3,1,,1",
    ]
    assert lines[-3:] == [
        "01-3,Café Töölö,1,1,2,,",
        "far,Café Töölö,0,,,,",
        "lost,Café Töölö,0,,,,",
    ]


@pytest.mark.parametrize(
    ("earlier", "name"),
    [(variants.week, "calendar.csv"), (variants.door_to_door, "stretches.geojson")],
)
def test_a_file_that_only_some_plans_have_goes_with_its_plan(tmp_path, earlier, name):
    save(earlier(), tmp_path)
    assert (tmp_path / name).exists()
    save(sample_rounds(), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == set(STANDARD_FILES)
