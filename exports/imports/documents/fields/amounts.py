"""Recognises extents such as “2 e. Br. m. U., 5 Bl.”, and the numbers of boxes and folders."""

import re
from functools import lru_cache

from cataloguing.description.extents import NOUNS, NUMBER, pieces_of
from cataloguing.description.letter_extents import SPELLINGS
from exports.imports.documents.outline import Field

_FURTHER_NOUNS = (
    "stück stücke stk st ex expl exemplar exemplare bd bde bdn fasz faszikel ordner bündel bogen bg lfm dossier "
    "dossiers mp doppelbl doppelblatt rolle rollen dokument dokumente schriftstück schriftstücke fol ff p pp page "
    "pages leaf leaves item items folder folders box boxes volume volumes vol vols letter letters pièce pièces "
    "feuillet feuillets registre registres cahier cahiers liasse liasses carton cartons stuk stukken deel delen "
    "omslag omslagen pak pakken briefentwurf briefentwürfe"
)
_NOUNS = frozenset([*(noun.lower().rstrip(".") for noun in NOUNS), *SPELLINGS, *_FURTHER_NOUNS.split()])
_COUNT = re.compile(rf"(?:je |insges\. )?\[?{NUMBER}(?:[,./-]\d+| ?[½¼¾]| 1/2)?\]? ?(?=[^\W\d])")
_WORD = re.compile(r"[^\W\d_]+\.?")
_QUALITIES = re.compile(
    r"\w{1,6}\.|[a-zäöü]{1,3}|eigenhändig\w*|\w+schriftlich\w*|gedruckt\w*|gebunden\w*|geheftet|lose|Unterschrift"
)
_STATES = re.compile(r"(?i)(?:kopien?|schrift(?:en)?|drucke?|entw[uü]rfe?|fassung|original|durchschl[aä]ge?|skripte?)$")
_LEAVES = re.compile(r"Bl\. ?\d+ ?[-–] ?\d+\.?")
_THICKNESS = re.compile(r"\d\d?(?:,\d)? ?cm")
_NO_PLACE_OR_DATE = re.compile(r"\bo\. ?[ODJ]\.")
_INITIALS = re.compile(r"[^\W\d]\.[A-Z]\.")
_FORMAT = re.compile(r"\d+ ?°|\d[\d,.]* ?[x×] ?\d[\d,.]*(?: ?[cm]m)?|(?:DIN )?A ?\d")
_LONGEST = 120
_BOXES = r"Kasten|Karton|Kart\.|Schachtel|Kiste|Kapsel|Box|Carton|Boîte|Doos"
_FOLDERS = r"Mappe|Mp\.|Umschlag|Folder"
CONTAINER = re.compile(
    rf"(?<!\w)(?:(?P<box>{_BOXES})|{_FOLDERS})(?: Nr\.?)?:? ?(?P<number>(?:\d+[a-z]?|[IVX]+)(?: ?[-–/] ?\d+)?)(?!\w)"
)


@lru_cache(maxsize=50_000)
def is_extent(text: str) -> bool:
    """Whether it counts pieces, and says no more than how they are made."""
    if len(text) > _LONGEST or not _COUNT.match(text):
        return bool(_LEAVES.fullmatch(text))
    if _THICKNESS.fullmatch(text):
        return True
    if _NO_PLACE_OR_DATE.search(text):
        return False
    first, *others = pieces_of(text)
    return _counts(first) and all(
        _counts(piece)
        or _FORMAT.fullmatch(piece)
        or (piece.isalpha() and (piece.islower() or _STATES.search(piece)))
        or (not re.search(r"\d", piece) and _only_describes(piece, 0))
        for piece in others
    )


def is_kind_of_paper(text: str) -> bool:
    """As “Typoskript” is, which may stand before a date just as a place does."""
    return any(
        word.lower().rstrip(".") in _NOUNS or _STATES.search(word) for word in _WORD.findall(text) if len(word) > 3
    )


def without_full_stop(extent: str) -> str:
    """That of “3 Hefte.” ends a sentence, and that of “3 Bl.” an abbreviation."""
    return extent[:-1] if re.search(r" (?:Stück|Ordner|Blatt|Heft|Brief|\w{3,}(?:e|en|os))\.$", extent) else extent


def container_field(container: re.Match[str]) -> Field:
    return Field.BOX if container["box"] else Field.FOLDER


def _counts(piece: str) -> bool:
    if not (count := _COUNT.match(piece)) or re.search(r"\d{4}", piece[count.end() :]):
        return False
    if _INITIALS.match(piece, count.end()):
        return False
    is_year = len(count[1]) == 4 and not re.match(r"Bl|S\.|Seiten", piece[count.end() :])
    words = _WORD.findall(piece, count.end())
    return (
        not is_year
        and any(word.lower().rstrip(".") in _NOUNS for word in words)
        and _only_describes(piece, count.end())
    )


def _only_describes(piece: str, start: int) -> bool:
    return all(word.lower().rstrip(".") in _NOUNS or _QUALITIES.fullmatch(word) for word in _WORD.findall(piece, start))
