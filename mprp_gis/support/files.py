"""Read small files, and write all or nothing without touching a run's own input."""

import codecs
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from mprp_gis.support.errors import InputError

StrPath = str | os.PathLike[str]


def decoded(data: bytes, errors: str) -> str:
    """Return the text of a file in UTF-8, or in the UTF-16 that Windows marks as such."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if wide else "utf-8-sig", errors)


def read_record(path: Path) -> dict[str, Any]:
    """Return a JSON object that an earlier run left. One that is missing or damaged is empty."""
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def check_folder(folder: StrPath) -> None:
    """Refuse a folder that can be neither written to nor made. Nothing is left behind."""
    folder = Path(folder)
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest} is not a folder. Choose another --out.")
    try:
        # Permissions alone do not show a read-only disk, or a name that is too long.
        tempfile.TemporaryFile(dir=nearest).close()
        for part in folder.absolute().relative_to(nearest.absolute()).parts:
            with suppress(FileNotFoundError):
                (nearest / part).stat()
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Choose another --out."
        ) from error


def check_file(path: StrPath, inputs: Iterable[StrPath] = ()) -> None:
    """Refuse a file that cannot be written, or that is one of `inputs` under any name."""
    path = Path(path)
    check_folder(path.parent)
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        raise InputError(f"{path} is a folder, and a file must go there. Choose another --out.")
    if is_among(path, inputs):
        raise InputError(
            f"{path} is an input of this run, and would be overwritten. Choose another --out."
        )


def is_among(path: Path, others: Iterable[StrPath]) -> bool:
    """Say whether a file is one of `others`, through links and differences of case too."""
    for other in others:
        with suppress(OSError):
            if path.samefile(other):
                return True
    return False


def files_in(folder: Path) -> list[Path]:
    """List the files at any depth, relative to the folder."""
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def write_text(path: StrPath, text: str, *, inputs: Sequence[StrPath] = ()) -> None:
    """Write one UTF-8 file, whole or not at all."""
    path = Path(path)
    check_file(path, inputs)
    with staged(path.parent, inputs=inputs) as stage:
        (stage / path.name).write_text(text, encoding="utf-8", newline="")


@contextmanager
def staged(
    folder: StrPath, *, inputs: Sequence[StrPath] = (), stale: Iterable[Path] = ()
) -> Iterator[Path]:
    """Yield an empty folder, whose files all move into `folder` if the block ends well.

    The files `stale`, relative to `folder`, go at the same moment. After any failure, `folder` is
    as it was.
    """
    folder = Path(folder)
    check_folder(folder)
    missing = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Inside the folder, so that every move stays on one disk and is a mere renaming.
        work = Path(tempfile.mkdtemp(prefix=".writing-", dir=folder))
        try:
            (work / "new").mkdir()
            yield work / "new"
            _swap_in(work, folder, inputs, stale)
        finally:
            shutil.rmtree(work, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror or error}. Close any program that has its "
            "files open, or choose another --out."
        ) from error
    finally:
        _remove_if_empty(missing)


def _swap_in(work: Path, folder: Path, inputs: Sequence[StrPath], stale: Iterable[Path]) -> None:
    fresh = files_in(work / "new")
    for name in fresh:
        check_file(folder / name, inputs)
    leaving = {*fresh, *(name for name in stale if not is_among(folder / name, inputs))}
    old = [folder / name for name in sorted(leaving) if os.path.lexists(folder / name)]
    moves = [(path, work / f"old-{number}") for number, path in enumerate(old)]
    moves += [(work / "new" / name, folder / name) for name in fresh]
    try:
        _move_all(moves)
    finally:
        _remove_if_empty({(folder / name).parent for name in leaving} - {folder})


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    begun = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                target.replace(source)
        raise


def _remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()
