"""Matching the names that people type against the names in their files."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

_MOST_LISTED = 25


def plain(name: str) -> str:
    """Return `name` without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def comparable(text: str) -> str:
    """Return `text` in a form that case, spacing and the coding of accents do not change."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def natural(text: str) -> str:
    """Return a key that sorts `Zone 2` before `zone 10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(24), comparable(text))


def near_matches(name: str, known: Iterable[str], *, cutoff: float = 0.6) -> list[str]:
    """Return the few of `known` that `name` may be a slip for, the likeliest first."""
    by_plain = {plain(other): other for other in known}
    return [by_plain[key] for key in difflib.get_close_matches(plain(name), by_plain, 3, cutoff)]


def listed(names: Iterable[object], *, most: int = _MOST_LISTED, quote: str = '"') -> str:
    """Return the first of `names` for a message, and how many more there are."""
    everything = list(names)
    shown = ", ".join(f"{quote}{shortened(str(name))}{quote}" for name in everything[:most])
    return shown if len(everything) <= most else f"{shown} and {len(everything) - most:,} more"


def choices(name: str, known: Iterable[str], what: str) -> str:
    """Return the sentences that help someone who asked for `name`, which is not among `known`."""
    known = list(known)
    near = near_matches(name, known)
    guess = "Did you mean " + " or ".join(f'"{other}"' for other in near) + "? " if near else ""
    return f"{guess}Its {what} are {listed(known)}." if known else f"It has no {what}."


def shortened(text: str, width: int = 60) -> str:
    """Return `text` on one line of at most `width` characters, safe to print."""
    line = "".join(char if char.isprintable() else " " for char in text[: width + 1])
    return line if len(line) <= width else line[: width - 1] + "…"


def distinct(names: Iterable[str], pattern: str = "{}_{}") -> list[str]:
    """Return `names` with each repeat numbered from 2, clashing with none of the others."""
    result = list(names)
    taken = set(result)
    if len(taken) == len(result):
        return result
    counts: dict[str, int] = {}
    for position, name in enumerate(result):
        counts[name] = counts.get(name, 0) + 1
        if counts[name] > 1:
            while pattern.format(name, counts[name]) in taken:
                counts[name] += 1
            result[position] = pattern.format(name, counts[name])
            taken.add(result[position])
    return result
