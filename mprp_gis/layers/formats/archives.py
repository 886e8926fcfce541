"""Unpacking zip, gzip, bzip2 and xz files."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from mprp_gis.layers import limits
from mprp_gis.layers.formats.scratch import scratch_folder
from mprp_gis.support.errors import InputError

SUFFIXES = (".zip", ".kmz", ".gz", ".bz2", ".xz")

_ZIP_START = b"PK\x03\x04"
_STREAMS: dict[bytes, Callable[[Path], io.BufferedIOBase]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError)


def is_archive(path: Path, name: str) -> bool:
    """Tell whether a file is packed. A workbook is a zip too, but is read as it is."""
    start = _start(path)
    if not start.startswith(_ZIP_START):
        return any(re.match(pattern, start) for pattern in _STREAMS)
    with _damage(name), zipfile.ZipFile(path) as archive:
        limits.check_bytes(name, sum(member.file_size for member in archive.infolist()))
        return not {"[Content_Types].xml", "mimetype"} & set(archive.namelist())


@contextmanager
def unpacked(path: Path, name: str) -> Iterator[Path]:
    """Yield a temporary folder with a zip's files, or the one file in another archive."""
    with scratch_folder() as folder:
        with _damage(name):
            is_zip = _start(path).startswith(_ZIP_START)
            content = (_unzip if is_zip else _decompress)(path, name, folder)
        yield content


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(8)


def _unzip(path: Path, name: str, folder: Path) -> Path:
    with zipfile.ZipFile(path) as archive:
        # macOS packs a hidden twin of every file.
        members = [m for m in archive.namelist() if not PurePosixPath(m).name.startswith(".")]
        try:
            archive.extractall(folder, members)
        except RuntimeError:
            raise InputError(f"{name} is locked or packed oddly. Unpack it first.") from None
    return folder


def _decompress(path: Path, name: str, folder: Path) -> Path:
    opener = next(opener for start, opener in _STREAMS.items() if re.match(start, _start(path)))
    target = folder / (path.stem if path.suffix.lower() in SUFFIXES else path.name)
    with opener(path) as packed, target.open("wb") as file:
        while block := packed.read(1 << 24):
            file.write(block)
            limits.check_bytes(name, file.tell())
    return target


@contextmanager
def _damage(name: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, NotImplementedError, UnicodeDecodeError):
        raise InputError(f"{name} is cut off or damaged. Fetch or save it again.") from None
