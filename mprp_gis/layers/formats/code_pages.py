"""Guessing the code page of text that is not Unicode.

General detectors need prose, and a list of bins may have three accents in all. So each common code
page is first scored by how much of the text it turns into one language's everyday letters.
"""

import re

_WESTERN = "äöüßé àâæçéèêëîïôœùûü áéíóúüñ¡¿ àáâãçéêíóôõúü àèéìòù æøåäöé àçèéíïòóúü·"
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": "ąćęłńóśźż áäčďéěíĺľňóôŕřšťúůýž áéíóöőúüű ăâîşţ čćđšž",
    "cp1254": "çğıİöşüâî",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
}
_ALL_WESTERN = _WESTERN.replace(" ", "") + "ðýþÿšž"
# A sign that a letter follows is mostly a misread letter: Polish ł is ³ in the Western code page.
_SIGN = re.compile("[€£°ºª²³”»…§×½](?![a-z])|[’‘“„«´–—\u00a0]")
_CAPITALISED_WORDS = {
    "cp1251": "[А-ЯЁІЇЄҐ][а-яёіїєґ]*|[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+",
    "cp1253": "[Ά-Ϋ][ά-ώ]*|[ά-ώ]+|[Ά-Ϋ]+",
}
# East Asian standards keep their everyday characters together, under these first bytes.
_EVERYDAY = {
    "cp949": rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "euc_jp": rb"[\xa1\xa3-\xa5\xb0-\xcf].",
    "cp950": rb"[\xa1\xa4-\xc6].",
}
_DATED = ("cp850", "mac_roman")
_RARER = ["cp1255", "cp1256", "cp874", "koi8_r", "cp866", "cp1258"]


def likeliest(sample: bytes) -> str:
    """Return the code page that makes most sense of some words. The commoner one wins a tie."""
    fits = {}
    for encoding in (*_ALPHABETS, *_CAPITALISED_WORDS, *_EVERYDAY):
        try:
            fits[encoding] = _fit(sample.decode(encoding), encoding)
        except UnicodeDecodeError:
            continue
    best = max(fits, key=lambda encoding: fits[encoding] - 0.05 * (encoding in _DATED))
    if fits[best] >= 0.7:
        return best
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=[*fits, *_RARER]).best()
    return match.encoding if match else best


def _fit(text: str, encoding: str) -> float:
    """Return the share of the characters beyond ASCII that are at home in `encoding`."""
    text = _SIGN.sub(" ", text)
    total = len(re.findall(r"[^\x00-\x7f]", text))
    if not total:
        return 1.0
    if encoding in _ALPHABETS:
        return _in_one_alphabet(text, encoding) / total
    # Other scripts seldom touch a Latin letter, as a misread accent does.
    runs = re.findall(r"(?<![a-zA-Z\x80-\uffff])[\x80-\uffff]++(?![a-z])", text)
    if encoding in _CAPITALISED_WORDS:
        words = "".join(run for run in runs if re.fullmatch(_CAPITALISED_WORDS[encoding], run))
        return 0.0 if words.islower() else len(words) / total
    codes = (char.encode(encoding, "replace") for char in "".join(runs))
    return sum(bool(re.fullmatch(_EVERYDAY[encoding], code)) for code in codes) / total


def _in_one_alphabet(text: str, encoding: str) -> float:
    # Accents come among plain letters, and a capital one does not follow a small letter.
    words = re.findall(r"\S*[a-zA-Z]\S*|(?<!\S)\S(?!\S)", text)
    letters = re.sub(r"(?<=[a-z])[À-ÖØ-Þ]", "", " ".join(words))

    def count(alphabet: str) -> int:
        return sum(
            letters.count(letter) for letter in set(alphabet + alphabet.upper()) if letter > "~"
        )

    mixed = 0.9 * count(_ALL_WESTERN) if encoding == "cp1252" else 0
    return max(mixed, *map(count, _ALPHABETS[encoding].split()))
