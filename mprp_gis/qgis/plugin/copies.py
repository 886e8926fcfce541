"""Keep the layers that a plan was made from in its folder, so that its plan.json repeats it."""

from __future__ import annotations

import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from qgis import core

_FOLDER = "inputs"
_OURS = re.compile(r"qgis-[0-9a-f]{12}")


@contextmanager
def copies_in(out: Path) -> Iterator[Path]:
    """Yield a folder that no other run has. Afterwards, only those that the plan names remain."""
    fresh, was_there = out / _FOLDER / f"qgis-{uuid.uuid4().hex[:12]}", out.exists()
    record = out / "plan.json"
    earlier = _named_in(record)
    try:
        yield fresh
    except OSError as error:
        raise core.QgsProcessingException(f"Cannot write to {out}: {error.strerror}.") from None
    finally:
        for name in {fresh.name, *earlier} - _named_in(record):
            shutil.rmtree(fresh.with_name(name), ignore_errors=True)
        for folder in (fresh.parent, *([] if was_there else [out])):
            with suppress(OSError):
                folder.rmdir()


def _named_in(record: Path) -> set[str]:
    try:
        return set(_OURS.findall(record.read_text(encoding="utf-8", errors="replace")))
    except OSError:
        return set()
