"""Replace several files of a folder so that a kill at any moment never leaves some of each set.

The new files wait in `WORK`/new. Where there are symbolic links, every name becomes a link through
`WORK`/shown, and one renaming of that turns them all from old to new. Elsewhere, as on Windows, the
old files all leave before the first new one comes. Either way, `settle` ends what was begun.
"""

import json
import os
import shutil
import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

# Inside the folder, so that every move stays on one disk and is a mere renaming. Not from mkdtemp,
# whose folders give their files rights on Windows that shut out every other user.
WORK = Path(".mprp-gis-writing")
NEW, _OLD, _SHOWN = WORK / "new", WORK / "old", WORK / "shown"
_LINKED, _ARRIVING = WORK / "linked.json", WORK / "arriving.json"

# What Windows says of a file that another program has open.
_IN_USE = (5, 32)
_PAUSES = (0.05, 0.2, 0.75)


def files_in(folder: Path) -> list[Path]:
    """List the files at any depth, relative to the folder."""
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def swap(folder: Path, leaving: Sequence[Path], arriving: Sequence[Path]) -> None:
    """Exchange the files `leaving` for those `arriving`, each in its order. Then call `settle`."""
    if _link_old_files(folder, leaving):
        _swap_by_links(folder, list(dict.fromkeys([*leaving, *arriving])))
    else:
        _swap_by_moves(folder, leaving, arriving)


def settle(folder: Path) -> None:
    """Leave plain files, all old or all new, wherever a swap stopped."""
    linked, arriving = _noted(folder, _LINKED), _noted(folder, _ARRIVING)
    for name in linked:
        _replace_link(folder, name)
    if (folder / _ARRIVING).exists():
        _undo_moves(folder, arriving)
    for subfolder in {name.parent for name in (*linked, *arriving, *files_in(folder / _OLD))}:
        with suppress(OSError):
            (folder / subfolder).rmdir()
    shutil.rmtree(folder / WORK, ignore_errors=True)


def move(source: Path, target: Path) -> None:
    """Rename a file over another. Virus scanners hold each new file open for a moment."""
    target.parent.mkdir(parents=True, exist_ok=True)
    for pause in (*_PAUSES, None):
        try:
            source.replace(target)
            return
        except OSError as error:
            if pause is None or not is_in_use(error):
                raise
            time.sleep(pause)


def is_in_use(error: OSError) -> bool:
    """Say whether the error means that another program has the file open."""
    return getattr(error, "winerror", None) in _IN_USE


def _link_old_files(folder: Path, names: Iterable[Path]) -> bool:
    """Give the old files second names under `_SHOWN`, and say whether this disk allowed it."""
    if sys.platform == "win32" or any(_is_behind_link(folder, name) for name in names):
        return False
    try:
        for name in names:
            (folder / _OLD / name).parent.mkdir(parents=True, exist_ok=True)
            os.link(folder / name, folder / _OLD / name)
        (folder / _SHOWN).symlink_to(_OLD.name)
    except OSError:
        shutil.rmtree(folder / _OLD, ignore_errors=True)
        return False
    return True


def _is_behind_link(folder: Path, name: Path) -> bool:
    return (folder / name).resolve() != folder.resolve() / name


def _swap_by_links(folder: Path, names: Sequence[Path]) -> None:
    _note(folder, _LINKED, names)
    for name in names:
        _link(folder, name, _target(folder, name))
    _link(folder, _SHOWN, NEW.name)


def _target(folder: Path, name: Path) -> str:
    """Return where a name points during a swap: relatively, so that the folder can be moved."""
    return os.path.relpath(folder.resolve() / _SHOWN / name, (folder / name).parent.resolve())


def _link(folder: Path, name: Path, target: str) -> None:
    (folder / WORK / "link").symlink_to(target)
    move(folder / WORK / "link", folder / name)


def _replace_link(folder: Path, name: Path) -> None:
    path = folder / name
    if not path.is_symlink() or str(path.readlink()) != _target(folder, name):
        return
    if path.exists():
        move(folder / _SHOWN / name, path)
    else:
        path.unlink()


def _swap_by_moves(folder: Path, leaving: Sequence[Path], arriving: Sequence[Path]) -> None:
    _note(folder, _ARRIVING, arriving)
    for name in leaving:
        move(folder / name, folder / _OLD / name)
    for name in arriving:
        move(folder / NEW / name, folder / name)
    (folder / _ARRIVING).unlink()


def _undo_moves(folder: Path, arriving: Sequence[Path]) -> None:
    for name in reversed(arriving):
        if not (folder / NEW / name).exists() and (folder / name).exists():
            move(folder / name, folder / NEW / name)
    old = [path for path in (folder / _OLD).rglob("*") if path.is_symlink() or path.is_file()]
    order = {name: at for at, name in enumerate(arriving)}
    for name in sorted((p.relative_to(folder / _OLD) for p in old), key=lambda n: order.get(n, -1)):
        move(folder / _OLD / name, folder / name)
    (folder / _ARRIVING).unlink()


def _note(folder: Path, journal: Path, names: Iterable[Path]) -> None:
    draft = folder / WORK / "draft"
    draft.write_text(json.dumps([name.as_posix() for name in names]), encoding="ascii")
    move(draft, folder / journal)


def _noted(folder: Path, journal: Path) -> list[Path]:
    """Return the names in a journal, if there is one. None may lead out of the folder."""
    try:
        names = [Path(name) for name in json.loads((folder / journal).read_bytes())]
    except (FileNotFoundError, ValueError, TypeError):
        return []
    return [name for name in names if not name.anchor and ".." not in name.parts]
