"""Keep remarks on a plan as it was written from being taken for remarks on the edited one."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def unheard(package: str, *, below: int = logging.ERROR) -> Iterator[None]:
    """Drop what a package logs meanwhile, `below` a level."""
    logger = logging.getLogger(package)
    level = logger.level
    logger.setLevel(max(below, logger.getEffectiveLevel()))
    try:
        yield
    finally:
        logger.setLevel(level)
