"""Temporary copies, which let GDAL read a file without touching the folder that it is in."""

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# pyogrio takes a path for a URL, and would cut it at one of these.
URL_SIGN = re.compile(r"[!;?#\t\r\n]")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yield a temporary folder. On Windows a virus scanner may hold on to it, which is no error."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def companions(path: Path) -> list[Path]:
    """Return a file, and those beside it that have its name with another suffix."""
    same = (file for file in path.parent.iterdir() if file.stem.lower() == path.stem.lower())
    return [path, *(file for file in same if file.is_file() and not file.samefile(path))]


@contextmanager
def copied(files: list[Path]) -> Iterator[Path]:
    """Yield the copy of the first of some files of one name, or of a folder."""
    stem = URL_SIGN.sub("_", files[0].stem)
    with scratch_folder() as folder:
        copies = [folder / (stem + URL_SIGN.sub("_", file.suffix.lower())) for file in files]
        for file, copy in zip(files, copies, strict=True):
            if file.is_dir():
                shutil.copytree(file, copy, copy_function=shutil.copyfile)
            else:
                shutil.copyfile(file, copy)
        yield copies[0]
