"""Keep an entry point's machine code on disk, and never load code that is stale or damaged."""

import hashlib
import logging
import pickle
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from numba.core import caching, serialize

logger = logging.getLogger(__name__)


class DiskCache:
    """Stands in for Numba's cache, which sees edits to one file only and trusts what it reads."""

    def __init__(self, function: Callable[..., object]) -> None:
        self.function = function

    @cached_property
    def _files(self) -> Any:
        # Numba names the files after the function. By its first call, all its callees exist.
        self.function.__qualname__ += f"_{_digest(self.function)}"
        try:
            return _CheckedCache(self.function)
        except RuntimeError:
            logger.warning("No folder can hold compiled code. Set NUMBA_CACHE_DIR to one that can.")
            return caching.NullCache()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._files, name)

    def load_overload(self, signature: object, context: object) -> object:
        """Return the compiled code, or None to have it compiled."""
        try:
            return self._files.load_overload(signature, context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self._files.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        """Store compiled code. A run does not depend on that."""
        try:
            self._files.save_overload(signature, compiled)
        except Exception as error:
            logger.warning("The compiled code could not be kept (%s). Set NUMBA_CACHE_DIR.", error)


class _Checksummed(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """Machine code with a wrong byte would crash the process, so each copy has a checksum."""

    def reduce(self, compiled: object) -> tuple[int, bytes]:
        content = serialize.dumps(super().reduce(compiled))
        return zlib.crc32(content), content

    def rebuild(self, context: object, stored: tuple[int, bytes]) -> object:
        checksum, content = stored
        if zlib.crc32(content) != checksum:
            raise ValueError("The compiled code is damaged.")
        return super().rebuild(context, pickle.loads(content))


class _CheckedCache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Checksummed


def _digest(entry: Callable[..., object]) -> str:
    """Sum up all that an entry point's machine code is made from."""
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    seen: set[object] = set()
    waiting: list[object] = [entry]
    while waiting:
        item = waiting.pop()
        item = getattr(item, "py_func", item)
        if isinstance(item, int | float | str | tuple):
            digest.update(repr(item).encode())
        elif isinstance(item, FunctionType) and item not in seen:
            seen.add(item)
            code = item.__code__
            values = (value for value in code.co_consts if not isinstance(value, CodeType))
            constants = [value for value in values if value != item.__doc__]
            digest.update(code.co_code + repr((code.co_names, constants)).encode())
            waiting += _named_by(item)
    return digest.hexdigest()[:12]


def _named_by(function: FunctionType) -> Iterator[object]:
    """Yield the outer values that a function names, directly or in one of our modules."""
    names = function.__code__.co_names
    yield from (cell.cell_contents for cell in function.__closure__ or ())
    for value in map(function.__globals__.get, names):
        if isinstance(value, ModuleType) and value.__name__.startswith("mprp_gis"):
            yield from map(vars(value).get, names)
        else:
            yield getattr(value, "_fields", value)
