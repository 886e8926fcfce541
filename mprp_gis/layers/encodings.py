"""Bytes as text, in whichever encoding they were saved."""

import codecs
import logging
import re

from mprp_gis.errors import InputError
from mprp_gis.layers.names import shortened

logger = logging.getLogger(__name__)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("äöüßé", "àâæçéèêëîïôœùûü", "áéíóúüñ¡¿", "àáâãçéêíóôõúü", "àèéìòù", "æøåäöé",
            "àçèéíïòóúü·", "áðéíóúýþæö")  # fmt: skip
# General detectors need prose. A list of bins may have three accents in all, and then the best
# evidence is whether they make up one language's alphabet. The first that fits wins.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşüâî",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
}
_SIGNS = "€£°ºª²³–—’‘“”„«»…§×½´\u00a0"
# The same for other scripts: what a word of each looks like.
_WORDS = {
    "cp949": "[가-힣]+",
    "cp1251": "[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+",
    "cp1253": "[Ά-Ϋ]?[ά-ώ]+|[Ά-Ϋ]+",
}
_OTHER_SCRIPTS = ["cp932", "gb18030", "cp950", "cp949", "euc_jp", "cp1251", "cp1253", "cp1255",
                  "cp1256", "cp874", "koi8_r"]  # fmt: skip
# Latin words have their accents scattered. Other scripts make runs of high bytes, or of byte pairs.
_NO_LATIN_WORD = re.compile(rb"[\x80-\xff]{4,}|(?:[\x81-\x9f][\x40-\xff]){3,}")
_SAMPLE_BYTES = 200_000


def decode(data: bytes, name: str, encoding: str | None) -> str:
    """Return the text of a file, without its byte-order mark."""
    encoding = checked(encoding) if encoding else detect(data, name)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, line {line}: the text is not {encoding}, or is cut off. Save the file as "
            "UTF-8, or give its code page, such as --encoding cp1252."
        ) from None


def checked(encoding: str) -> str:
    """Return the standard name of the encoding that a user gave."""
    try:
        "a".encode(encoding)
    except (LookupError, UnicodeError):
        raise InputError(
            f'--encoding "{encoding}" is unknown. Give a name such as utf-8, cp1252 or shift_jis.'
        ) from None
    return codecs.lookup(encoding).name


def detect(data: bytes, name: str) -> str:
    """Return the encoding that `data` shows, or else the likeliest code page, with a warning."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii() or data.startswith(codecs.BOM_UTF8) or _is_utf8(data):
        return "utf-8"
    words = dict.fromkeys(word for word in re.split(rb"[\x00-\x2f;]+", data) if not word.isascii())
    sample = b" ".join(words)[:_SAMPLE_BYTES].rsplit(b" ", len(words) > 1000)[0]
    encoding = _code_page(sample)
    logger.warning(
        '%s is not UTF-8 and is read as %s, as in "%s". If that looks wrong, give --encoding.',
        *(name, encoding, shortened(sample.decode(encoding, "replace"), 40)),
    )
    return encoding


def _is_utf8(data: bytes) -> bool:
    """Tell UTF-8, also with a few broken characters, from a code page, in which most are broken."""
    valid = len(data.decode("utf-8", "ignore").encode())
    beyond_ascii = len(data) - len(data.decode("ascii", "ignore"))
    return len(data) - valid <= beyond_ascii / 10


def _code_page(sample: bytes) -> str:
    fits = {encoding: _alphabet_fit(sample, encoding) for encoding in _ALPHABETS}
    latin = max(fits, key=fits.__getitem__)
    in_runs = sum(map(len, _NO_LATIN_WORD.findall(sample)))
    if in_runs < len(re.findall(rb"[\x80-\xff]", sample)) / 2 and fits[latin] > 0.6:
        return latin
    for encoding, word in _WORDS.items():
        runs = re.findall(r"[^\x00-\x7f№«»]+", sample.decode(encoding, "replace"))
        if runs and all(re.fullmatch(word, run) for run in runs):
            return encoding
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else latin if fits[latin] else "latin-1"


def _alphabet_fit(sample: bytes, encoding: str) -> float:
    """Return the largest share of the accented letters that one language of a code page has."""
    try:
        text = sample.decode(encoding)
    except UnicodeDecodeError:
        return 0.0
    # A sign inside a word is a misread letter: Polish ł is ³ in the Western code page.
    letters = re.sub(rf"[\x00-\x7f]|[{_SIGNS}](?![a-z])|[’´\u00a0–]", "", text)
    return max(
        sum(map(letters.count, set(alphabet + alphabet.upper()))) / len(letters) if letters else 1.0
        for alphabet in _ALPHABETS[encoding]
    )
