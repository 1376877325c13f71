"""The encoding of a text file that does not name it."""

import codecs
import re

from charset_normalizer import from_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SINGLE_BYTE = ("cp1252", "mac_roman", "cp850", "cp1250")
_NEAR_HIGH_BYTES = re.compile(rb"[\x00-\x7f]?[\x80-\xff]+[\x00-\x7f]?")
_ESCAPED = re.compile("[\udc80-\udcff]")
_WEIGHTS = (
    (re.compile(r"[äöü]|(?<=[a-zäöü])ß|(?<![a-z])[ÄÖÜ]"), 3),
    (
        re.compile(
            r"[éèàç]|(?<!\w)[„“‚»«§](?=[\w ])|(?<=[\w.!?])[“”«»](?!\w)|(?<=[ \d])[–—](?=[ \d])|(?<=\w)’|(?<=\d)°"
        ),
        2,
    ),
    (re.compile(r"[áíóúâêôîëïñøåãšžčřěłńśż€…×]|(?<![a-z])[ÉŠŽČŁ]"), 1),
    (re.compile(r"(?<=[a-z])[À-ÖØ-ÞŠŽŸŒ]|(?<=[A-Za-z])[^\w\x00-\x7f’–—´\xa0\xad](?=[a-z])|[\ufffd\u2500-\u25ff]"), -3),
)


def decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    start = content[:2000]
    if start.count(0) > len(start) // 4:
        return content.decode("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be")
    text = content.decode("utf-8-sig", "surrogateescape")
    if not (strays := len(_ESCAPED.findall(text, 0, 5_000_000))) and not _ESCAPED.search(text):
        return text
    if len(re.findall("[\xa0-\u017f\u2010-\u20ac]", text[:5_000_000])) * 4 >= max(strays, 1):
        # Lines from another program were added to a file in UTF-8.
        return _ESCAPED.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    return content.decode(_likeliest(content), "replace")


def _likeliest(content: bytes) -> str:
    """General detectors go wrong on a few umlauts in a short file, so Western text is judged by its letters."""
    matches = (match[0] for match, _count in zip(_NEAR_HIGH_BYTES.finditer(content), range(5000), strict=False))
    runs = list(matches)
    if sum(len(run) > 6 for run in runs) > len(runs) / 3 and (best := from_bytes(content[:200_000]).best()):
        return best.encoding
    sample = b"\n".join(runs)

    def score(encoding: str) -> int:
        text = sample.decode(encoding, "replace")
        return sum(weight * len(pattern.findall(text)) for pattern, weight in _WEIGHTS)

    return max(_SINGLE_BYTE, key=score)
