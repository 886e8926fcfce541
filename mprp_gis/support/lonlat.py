"""Read a position as people type it, or as they copy it from a GIS."""

import re

_WRAPPING = re.compile(r"(?i)^\s*(point)?\s*[(\[]|[)\]]\s*$")
_FIGURES = re.compile(r"([\d\s.,;:+°−-]|(?<=\d)[eE])*")
# In this order, so that a comma may be the decimal mark where something else parts the two.
_SEPARATORS = (";", r",?\s+", ",")


def numbers_in(text: str) -> list[float] | None:
    """Return the numbers of `4.9,52.3`, `4,9;52,3` or `POINT (4.9 52.3)`.

    Figures that make no pair give an empty list, and other text, such as a file's name, None.
    """
    bare = _WRAPPING.sub("", text).strip()
    if not _FIGURES.fullmatch(bare):
        return None
    splits = (re.split(mark, bare) for mark in _SEPARATORS)
    parts = next((parts for parts in splits if len(parts) == 2), [])
    try:
        return [float(part.replace(",", ".").replace("−", "-").strip("° ")) for part in parts]
    except ValueError:
        return []
