import errno
from pathlib import Path

import pytest

from mprp_gis.support import files
from mprp_gis.support.errors import InputError


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.is_file() and p.read_text() for p in folder.rglob("*")
    }


def write_all(folder, texts, **options):
    with files.staged(folder, **options) as stage:
        for name, text in texts.items():
            (stage / name).parent.mkdir(exist_ok=True)
            (stage / name).write_text(text)


def test_text_is_written_as_utf8_into_a_new_folder(tmp_path):
    files.write_text(tmp_path / "a" / "b.json", "Töölö\n")
    assert (tmp_path / "a" / "b.json").read_bytes() == "Töölö\n".encode()
    assert [path.name for path in (tmp_path / "a").iterdir()] == ["b.json"]


def test_new_files_replace_old_and_stale_ones_and_no_others(tmp_path):
    write_all(tmp_path, {"a": "old", "sub/b": "old", "mine": "mine"})
    write_all(tmp_path, {"a": "new"}, stale=[Path("sub/b")])
    assert contents(tmp_path) == {"a": "new", "mine": "mine"}


@pytest.mark.parametrize("alias", ["same", "symlink_to", "hardlink_to"])
def test_an_input_is_not_overwritten_under_any_name(tmp_path, alias):
    source = target = tmp_path / "input.vrp"
    source.write_text("input")
    if alias != "same":
        target = tmp_path / "other"
        getattr(target, alias)(source)
    with pytest.raises(InputError, match="is an input of this run"):
        files.write_text(target, "output", inputs=[source])
    assert target.read_text() == "input"


def test_a_stale_file_stays_if_it_is_an_input(tmp_path):
    write_all(tmp_path, {"b": "input"})
    write_all(tmp_path, {"a": "new"}, stale=[Path("b")], inputs=[tmp_path / "b"])
    assert contents(tmp_path) == {"a": "new", "b": "input"}


@pytest.mark.parametrize("failing_move", range(6))
@pytest.mark.parametrize(
    ("failure", "raised"),
    [(PermissionError(errno.EACCES, "In use"), InputError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failure_at_any_move_is_undone(tmp_path, monkeypatch, failing_move, failure, raised):
    write_all(tmp_path, {"a": "old", "b": "old", "stale": "old"})
    before, replace, moves = contents(tmp_path), Path.replace, iter(range(99))

    def unreliable(source, target):
        if next(moves) == failing_move:
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(raised):
        write_all(tmp_path, {"a": "new", "b": "new", "sub/c": "new"}, stale=[Path("stale")])
    assert contents(tmp_path) == before


def test_a_folder_that_cannot_be_made_is_refused_beforehand(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files.check_folder("new/deeper")
    with pytest.raises(InputError, match="too long"):
        files.check_folder("new/" + "x" * 300)
    assert contents(tmp_path) == {}


def test_a_failed_write_leaves_no_new_folder(tmp_path):
    with pytest.raises(InputError, match="No space"), files.staged(tmp_path / "a" / "b"):
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("file/x", "not a folder"),
        ("file/x/y", "not a folder"),
        ("folder", "is a folder"),
        ("x" * 300, "too long"),
    ],
)
def test_an_impossible_destination_is_explained(tmp_path, name, message):
    (tmp_path / "file").touch()
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match=message):
        files.write_text(tmp_path / name, "")
