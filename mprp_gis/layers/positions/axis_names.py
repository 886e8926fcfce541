"""What the two fields of a position may be called."""

import re
from collections.abc import Iterator

from mprp_gis.layers.names import plain

# The usual words for the two axes, in plain spelling. A pair is two fields whose names differ in
# these words alone, so `POINT_X` goes with `POINT_Y`, and `start_lon` with `start_lat`.
_AXIS_WORDS = (
    (
        "longitude longitud longitudine longitudinea long lng lon langengrad laengengrad lange "
        "laenge lengtegraad lengte lengdegrad lengdegrader længdegrad langd pituusaste pituus "
        "długosc dlugosc delka dlzka hosszusag boylam долгота μηκος 经度 経度 經度 경도",
        "latitude latitud latitudine latitudinea lat breitengrad breite breedtegraad breedte "
        "breddegrad breddegrader bredd leveysaste leveys szerokosc sirka szelesseg enlem широта "
        "πλατος 纬度 緯度 위도",
    ),
    (
        "easting east rechtswert rechts ostwert ost oost este est ita øst",
        "northing north hochwert hoch nordwert nord noord norte pohjoinen",
    ),
    ("x", "y"),
    ("e", "n"),
)
_BESIDE_A_LETTER = re.compile(
    r"(|utm|gps|geo|wgs|wgs84|etrs|etrs89|rd|gk|lv95|l93|point|pos|position|centroid|map|gis|val"
    r"|[ck]o?ord[a-z]*|wsp[a-z]*|m|\d+)+"
)


def axis_pairs(columns: list[str]) -> Iterator[tuple[str, str]]:
    """Yield the fields that are named like an x and a y, the plainest names first."""
    for x_words, y_words in _AXIS_WORDS:
        xs, ys = _remainders(columns, x_words), _remainders(columns, y_words)
        for rest in sorted(xs.keys() & ys.keys(), key=lambda rest: (len(rest), rest)):
            if xs[rest] != ys[rest]:
                yield xs[rest], ys[rest]


def _remainders(columns: list[str], words: str) -> dict[str, str]:
    """Return the fields that have one of `words`, by what is left of their names."""
    found: dict[str, str] = {}
    for column in columns:
        name = plain(column)
        parts = [plain(part) for part in re.split(r"[\W_]+", column)]
        for word in map(plain, words.split()):
            for match in re.finditer(word, name):
                rest = name[: match.start()] + name[match.end() :]
                if len(word) > 1 or word in parts or _BESIDE_A_LETTER.fullmatch(rest):
                    found.setdefault(rest, column)
    return found
