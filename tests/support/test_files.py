import errno
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest

from mprp_gis.support import files, swapping
from mprp_gis.support.errors import InputError


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.is_file() and p.read_text() for p in folder.rglob("*")
    }


@pytest.fixture(params=["with links", "without links"])
def has_links(request, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    if request.param == "without links":
        monkeypatch.setattr(Path, "symlink_to", refuse)
    return request.param == "with links" and sys.platform != "win32"


def write_all(folder, texts, **options):
    with files.claimed(folder) as stage:
        for name, text in texts.items():
            (stage / name).parent.mkdir(exist_ok=True)
            (stage / name).write_text(text)
        files.publish(folder, **options)


def test_text_is_written_as_utf8_into_a_new_folder(tmp_path):
    files.write_text(tmp_path / "a" / "b.json", "Töölö\n")
    assert (tmp_path / "a" / "b.json").read_bytes() == "Töölö\n".encode()
    assert [path.name for path in (tmp_path / "a").iterdir()] == ["b.json"]


def test_new_files_replace_old_and_stale_ones_and_no_others(tmp_path, has_links):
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
def test_a_failure_at_any_move_is_undone(
    tmp_path, monkeypatch, has_links, failing_move, failure, raised
):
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


def states_during(action, folder, copies, monkeypatch):
    """Return copies of the folder as a kill before each change to it would leave it."""
    states, numbers = [], count()

    def watched(change):
        def call(*arguments, **options):
            states.append(shutil.copytree(folder, copies / str(next(numbers)), symlinks=True))
            return change(*arguments, **options)

        return call

    with monkeypatch.context() as patch:
        for name in ("replace", "unlink", "rmdir", "link"):
            patch.setattr(os, name, watched(getattr(os, name)))
        action()
    return states


def readable(folder):
    return {name: text for name, text in contents(folder).items() if text and name[0] != "."}


def test_a_kill_at_any_moment_leaves_one_set_and_the_next_run_clears_up(
    tmp_path, monkeypatch, has_links
):
    folder, mine = tmp_path / "out", {"mine": "mine", "sub/mine": "mine"}
    old = dict.fromkeys(["a", "seal", "sub/b", "old/c"], "old")
    new = dict.fromkeys(["a", "seal", "sub/b", "new/d"], "new")
    write_all(folder, old | mine)
    states = states_during(
        lambda: write_all(folder, new, stale=[Path("old/c")], seal="seal"),
        *(folder, tmp_path / "copies", monkeypatch),
    )
    assert all(whole | mine in map(readable, states) for whole in (old, new))
    for state in states:
        found = readable(state)
        assert mine.items() <= found.items()
        assert not {"old", "new"} <= set(found.values())
        if has_links or "seal" in found:
            assert found in (old | mine, new | mine)
        with files.claimed(state):
            pass
        assert readable(state) in (old | mine, new | mine)
        assert not [p for p in state.rglob("*") if p.is_symlink() or p.name.startswith(".")]


def test_runs_into_one_folder_take_turns(tmp_path):
    def run(number):
        write_all(tmp_path, dict.fromkeys("abcdef", str(number)))
        with files.claimed(tmp_path):
            return set(readable(tmp_path).values())

    with ThreadPoolExecutor(3) as pool:
        assert [len(found) for found in pool.map(run, range(12))] == [1] * 12
    assert set(contents(tmp_path)) == set("abcdef")


def test_what_release_1_left_when_it_was_killed_is_cleared(tmp_path):
    (tmp_path / ".writing-k3x_9abc" / "new").mkdir(parents=True)
    (tmp_path / ".writing-my-notes").mkdir()
    write_all(tmp_path, {"a": "new"})
    assert set(contents(tmp_path)) == {"a", ".writing-my-notes"}


def test_a_file_that_windows_holds_open_is_named_and_nothing_changes(tmp_path, monkeypatch):
    write_all(tmp_path, {"a": "old", "plan.gpkg": "old"})
    replace = Path.replace

    def as_on_windows(source, target):
        if source == tmp_path / "plan.gpkg":
            error = PermissionError(errno.EACCES, "Used by another process", str(source))
            error.winerror = 32
            raise error
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr(swapping, "_link_old_files", lambda *_: False)
    monkeypatch.setattr(swapping, "_PAUSES", (0, 0))
    with pytest.raises(InputError, match=r"plan\.gpkg: another program"):
        files.check_closed(tmp_path / "plan.gpkg")
    with pytest.raises(InputError, match=r"plan\.gpkg: another program"):
        write_all(tmp_path, {"a": "new", "plan.gpkg": "new"}, seal="a")
    assert contents(tmp_path) == {"a": "old", "plan.gpkg": "old"}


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
