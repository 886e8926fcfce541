import pytest

from mprp_gis.exports.folder import write_folder
from mprp_gis.support.errors import InputError
from tests.exports.samples import sample_rounds


def save(rounds, folder, formats=()):
    write_folder(rounds, folder, formats=formats, tiles=None, inputs=[])


def test_a_users_file_that_is_named_like_a_trucks_survives(tmp_path):
    (tmp_path / "gpx").mkdir()
    (tmp_path / "gpx" / "truck-1.gpx").write_text("mine")
    with pytest.raises(InputError, match=r"truck-1\.gpx is not of an earlier plan"):
        save(sample_rounds(), tmp_path, "gpx")
    assert [path.read_text() for path in tmp_path.rglob("*.*")] == ["mine"]
