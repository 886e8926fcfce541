"""Find names again after people, keyboards and spreadsheets have had them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence

from mprp_gis.exports.titles import vehicle_title
from mprp_gis.layers.rounds import GUARD

_APOSTROPHES = re.compile("['`´ʼ‘’′]")
_WHOLE_NUMBER = re.compile(r"0*(\d+)([.,]0+)?")
_ACCENTS = re.compile("[\u0300-\u036f]")


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", GUARD.sub("", name))


def caseless(name: str) -> str:
    """Return a name without its case and apostrophes. A spreadsheet makes 7 or 7.0 of 007."""
    folded = unicodedata.normalize("NFKC", _APOSTROPHES.sub("", name)).casefold()
    words = " ".join(folded.split())
    number = _WHOLE_NUMBER.fullmatch(words)
    return number[1] if number else words


def accentless(name: str) -> str:
    """Return a name without its accents too."""
    return _ACCENTS.sub("", unicodedata.normalize("NFD", caseless(name)))


_SPELLINGS: tuple[Callable[[str], str], ...] = (str, _composed, caseless, accentless)


def positions_of(wanted: Iterable[str], known: Sequence[str]) -> dict[str, int]:
    """Find names among those that are known, by the strictest spelling that fits just one."""
    found: dict[str, int] = {}
    left = set(wanted)
    for spelt in _SPELLINGS:
        if left:
            keys = [spelt(name) for name in known]
            counts = Counter(keys)
            unique = {key: position for position, key in enumerate(keys) if counts[key] == 1}
            found |= {name: unique[spelt(name)] for name in left if spelt(name) in unique}
            left -= found.keys()
    return found


def positions_of_trucks(wanted: Collection[str], known: Sequence[str]) -> dict[str, int]:
    """Find trucks by their names, or as the map and the sheets call them: "Truck 1" is 1."""
    titles = [vehicle_title(name) for name in known]
    return positions_of(wanted, titles) | positions_of(wanted, known)
