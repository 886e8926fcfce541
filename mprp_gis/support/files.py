"""Read small files, and write all or nothing without touching a run's own input."""

import codecs
import errno
import json
import logging
import os
import shutil
import sys
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from mprp_gis.support import swapping
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

StrPath = str | os.PathLike[str]

_LOCK = ".mprp-gis-lock"
_LEFT_BY_RELEASE_1 = ".writing-????????/new"


def is_file(path: StrPath) -> bool:
    """Say whether a file is there. Path's own raises in a forbidden folder, or on a long name."""
    return os.path.isfile(path)  # noqa: PTH113


def is_folder(path: StrPath) -> bool:
    """Say whether a folder is there, as `is_file` does."""
    return os.path.isdir(path)  # noqa: PTH112


def decoded(data: bytes, errors: str) -> str:
    """Return the text of a file in UTF-8, or in the UTF-16 that Windows marks as such."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if wide else "utf-8-sig", errors)


def read_record(path: Path) -> dict[str, Any]:
    """Return a JSON object that an earlier run left. One that is missing or damaged is empty."""
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError, RecursionError):
        return {}


def check_folder(folder: StrPath) -> None:
    """Refuse a folder that can be neither written to nor made. Nothing is left behind."""
    folder = Path(folder)
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not is_folder(nearest):
        raise InputError(f"{nearest} is not a folder. Choose another --out.")
    try:
        # Permissions alone do not show a read-only disk, or a name that is too long.
        _try_writing(nearest)
        for part in folder.absolute().relative_to(nearest.absolute()).parts:
            with suppress(FileNotFoundError):
                (nearest / part).stat()
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Choose another --out."
        ) from error


def _try_writing(folder: Path) -> None:
    if sys.platform == "win32":
        # There, tempfile takes a refusal for a clash of names, and tries two billion others.
        probe = folder / f".mprp-gis-{uuid.uuid4().hex}"
        os.close(os.open(probe, os.O_CREAT | os.O_EXCL | os.O_WRONLY | os.O_TEMPORARY))
    else:
        tempfile.TemporaryFile(dir=folder).close()


def check_file(path: StrPath, inputs: Iterable[StrPath] = ()) -> None:
    """Refuse a file that cannot be written, or that is one of `inputs` under any name."""
    path = Path(path)
    check_folder(path.parent)
    if is_folder(path):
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


def check_closed(path: Path) -> None:
    """Refuse a file that Windows would not let us replace, because another program has it open."""
    try:
        path.replace(path)
    except OSError as error:
        if swapping.is_in_use(error):
            raise _write_error(path.parent, error) from error


def write_text(path: StrPath, text: str, *, inputs: Sequence[StrPath] = ()) -> None:
    """Write one UTF-8 file, whole or not at all."""
    path = Path(path)
    check_file(path, inputs)
    with staged(path.parent, inputs=inputs) as stage:
        (stage / path.name).write_text(text, encoding="utf-8", newline="")


@contextmanager
def staged(folder: StrPath, *, inputs: Sequence[StrPath] = ()) -> Iterator[Path]:
    """Yield an empty folder, whose files all move into `folder` if the block ends well."""
    with claimed(folder) as stage:
        yield stage
        publish(folder, inputs=inputs)


@contextmanager
def claimed(folder: StrPath) -> Iterator[Path]:
    """Keep other runs out of `folder`, and yield an empty one for the files to `publish`.

    What a killed run left is cleared first. After any failure, `folder` is as it was.
    """
    folder = Path(folder)
    check_folder(folder)
    missing = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            swapping.settle(folder)
            try:
                (folder / swapping.NEW).mkdir(parents=True)
                yield folder / swapping.NEW
            finally:
                swapping.settle(folder)
    except OSError as error:
        raise _write_error(folder, error) from error
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


def publish(
    folder: StrPath, *, inputs: Sequence[StrPath] = (), stale: Iterable[Path] = (), seal: str = ""
) -> None:
    """Put the files written for a `claimed` folder in place, and remove the `stale` ones with them.

    Where that takes several steps, the file named `seal` goes first and comes last.
    """
    folder = Path(folder)
    fresh = sorted(swapping.files_in(folder / swapping.NEW), key=lambda name: str(name) == seal)
    for name in fresh:
        check_file(folder / name, inputs)
    leaving = [*reversed(fresh), *(name for name in stale if not is_among(folder / name, inputs))]
    held = [name for name in dict.fromkeys(leaving) if os.path.lexists(folder / name)]
    swapping.swap(folder, held, fresh)
    for left in folder.glob(_LEFT_BY_RELEASE_1):
        shutil.rmtree(left.parent, ignore_errors=True)


def recover(folder: StrPath) -> None:
    """Before reading a folder, wait for a run that is writing it, or clear up after a dead one."""
    if is_folder(Path(folder, swapping.WORK)):
        # A reader may have no right to write, and then reads what is there.
        with suppress(InputError), claimed(folder):
            pass


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Hold a lock that the system frees when its process dies."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / _LOCK)
    try:
        lock.acquire(timeout=1)
    except Timeout:
        logger.info("Waiting for another run that is writing to %s.", folder)
        lock.acquire()
    try:
        yield
    finally:
        # Windows refuses this, and there the release removes the file.
        with suppress(OSError):
            (folder / _LOCK).unlink()
        lock.release()


def _write_error(folder: Path, error: OSError) -> InputError:
    if swapping.is_in_use(error):
        return InputError(
            f"Cannot replace {error.filename}: another program, such as QGIS or Excel, has it "
            "open, or it is protected. Close it there, or choose another --out."
        )
    is_full = error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
    remedy = "Make room" if is_full else "Close any program that has its files open"
    return InputError(
        f"Cannot write to {folder}: {error.strerror or error}. {remedy}, or choose another --out."
    )
