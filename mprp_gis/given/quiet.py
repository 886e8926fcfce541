"""Keep remarks on a plan as it was written from being taken for remarks on the edited one."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def unheard(package: str) -> Iterator[None]:
    """Drop what a package logs meanwhile."""
    logger = logging.getLogger(package)
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)
