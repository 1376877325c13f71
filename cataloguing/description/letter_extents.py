"""Reading the kinds and numbers of letters, cards and telegrams from an extent such as “2 e. Br. mit U., 3 Kt.”."""

import re
from collections import Counter

from cataloguing.description.extents import NUMBER, counted, pieces_of
from cataloguing.description.letter_types import LETTER_TYPE, TYPE_OF_PIECE

_SINGULARS = {kind.lower(): kind for kind in TYPE_OF_PIECE} | {"email": "E-Mail"}
_PLURALS = {counted(2, kind).split()[1].lower(): kind for kind in TYPE_OF_PIECE} | {
    "briefen": LETTER_TYPE,
    "emails": "E-Mail",
}
SPELLINGS = {
    **_SINGULARS,
    **_PLURALS,
    **dict.fromkeys(("br", "brf", "bf", "bfe", "schreiben"), LETTER_TYPE),
    **dict.fromkeys(("kt", "ktn", "kte"), "Karte"),
    **dict.fromkeys(("pk", "postk", "postkt"), "Postkarte"),
    **dict.fromkeys(("ak", "ansichtsk", "ansichtskt"), "Ansichtskarte"),
    **dict.fromkeys(("bk", "briefk", "briefkt"), "Briefkarte"),
    **dict.fromkeys(("tel", "telegr"), "Telegramm"),
}
_COMPOUND = re.compile(r"(?:(?:feld|luft|rohr)post|eil|rund|liebes|geschäfts|foto|künstler|kunst)(\w+)")
_PART_OF_A_LETTER = re.compile(
    r"bll?|blatt|blätter|s|seiten?|doppelbl\w*|bg|bogen|z|zeilen?|cm|mm|u|unterschrift|beil\w*|anl\w*|"
    r"\w*umschl\w*|kuverts?|fotos?|fotografien?|zeichnung(en)?|mappen?"
)
_MEASURE = re.compile(
    r"(?:ca\. ?)?(?:[\d.]+ ?|\w+ )(?:bll?|blatt|blätter|s|seiten?|bg|bogen|"
    r"mappen?|bündel|konvolute?|k[aä]sten|ordner)\b",
    re.IGNORECASE,
)
_NUMBER_WORDS = ("ein", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun", "zehn", "elf", "zwölf")
_IN_WORDS = {word: number for number, word in enumerate(_NUMBER_WORDS, 1)} | {"eine": 1}
_LEADING_NUMBER = re.compile(NUMBER + r"(?= ?[^\W\d])")
_BEFORE_A_FURTHER_COUNT = re.compile(r"(?<=[^\W\d]|\.)(?<!ca\.)(?<!etwa)(?<!\d\.)[ /]+(?=\d+ ?[^\W\d])")
_COUNTED_ALREADY = ("davon", "darunter")
_WORD = re.compile(r"e-mails?|[^\W\d]+", re.IGNORECASE)


def letter_pieces(extent: str) -> dict[str, int]:
    """The number of each kind of correspondence that the extent names."""
    counts: Counter[str] = Counter()
    for piece in _pieces(extent):
        if (kind := _kind_in(piece)) and (number := _number_in(piece)):
            counts[kind] += number
    return dict(counts)


def unread_pieces(extent: str) -> list[str]:
    """What may be correspondence, but was left out of `letter_pieces` because its kind or number is unclear."""
    pieces = _pieces(extent)
    names_a_kind = any(map(_kind_in, pieces))
    return [piece for piece in pieces if _is_unread(piece, names_a_kind)]


def _is_unread(piece: str, names_a_kind: bool) -> bool:
    if _kind_in(piece):
        return not _number_in(piece)
    words = _words(piece)
    if not words or any(map(_PART_OF_A_LETTER.fullmatch, words)):
        return False
    # Beside a known kind, words without a number only describe it: "eigenhändig".
    return not names_a_kind or bool(_LEADING_NUMBER.match(piece))


def _pieces(extent: str) -> list[str]:
    pieces = (piece for piece in pieces_of(extent) if not piece.lower().startswith(_COUNTED_ALREADY))
    return [part for piece in pieces for part in _BEFORE_A_FURTHER_COUNT.split(piece)]


def _words(piece: str) -> list[str]:
    words = (word.lower() for word in _WORD.findall(piece))
    return [found[1] if (found := _COMPOUND.fullmatch(word)) and word not in SPELLINGS else word for word in words]


def _kind_in(piece: str) -> str:
    return next((SPELLINGS[word] for word in _words(piece) if word in SPELLINGS), "")


def _number_in(piece: str) -> int:
    """A singular without a number is one; a plural without one, or a range such as “2-3”, is unknown."""
    if measure := _MEASURE.match(piece):  # “2 S. Brief” counts pages, and “2 S. Br.” may be several letters
        return int(any(word in _SINGULARS for word in _words(piece[measure.end() :])))
    if leading := _LEADING_NUMBER.match(piece):
        return int(leading[1].replace(".", ""))
    words = _words(piece)
    if words[0] in _IN_WORDS:
        return _IN_WORDS[words[0]]
    return 0 if piece[0].isdigit() or not _PLURALS.keys().isdisjoint(words) else 1
