"""What a label, the head of a column or the name of a style says of the words that it stands for."""

import re
from functools import lru_cache
from typing import NamedTuple

from cataloguing.cells.words import squeezed
from exports.imports.documents.outline import Field
from exports.imports.tables.headers import says_internal
from exports.imports.tables.synonyms import SYNONYMS, TITLE_LIKE

KEYS = {
    Field.SHELFMARK: "shelfmark",
    Field.NOTATION: "notation",
    Field.TITLE: "title",
    Field.DATES: "dates",
    Field.EXTENT: "extent",
    Field.BOX: "containers:Kasten",
    Field.FOLDER: "containers:Mappe",
    Field.CONTAINS: "contents",
    Field.ALSO_CONTAINS: "enclosure_notes",
    Field.NOTE: "notes",
    Field.WRITER: "actors:Verfasser",
    Field.ADDRESSEE: "actors:Adressat",
    Field.PLACE: "places",
    Field.LANGUAGE: "languages",
    Field.SUBJECT: "subjects",
}
"""The column of a spreadsheet for each field."""

_NAMES = {
    Field.SHELFMARK: "cote, cotes, Nr, Nummer, No, lfd Nr, inventarisnummer",
    Field.TITLE: f"analyse, intitulé, titre, beschrijving, omschrijving, {', '.join(TITLE_LIKE)}",
    Field.DATES: "dates extrêmes, année, années, datering, periode, inclusive dates",
    Field.EXTENT: "importance matérielle, omvang, Blatt, Bl, Stück, Zahl",
    Field.BOX: "Kasten, box, carton, boîte, doos, Kapsel",
    Field.FOLDER: "Mappe, folder",
    Field.CONTAINS: "enth, contains, includes, contient, bevat",
    Field.ALSO_CONTAINS: "dabei, beiliegend, Anlage, Anlagen",
    Field.NOTE: "Bem, remarque, remarques, observations, opmerking, opmerkingen, NB",
    Field.WRITER: "von, from, Verfasser, Absender, Schreiber, sender, writer, expéditeur, afzender",
    Field.ADDRESSEE: "to, Adressat, addressee, destinataire",
    Field.PLACE: "Absendeort, Entstehungsort, lieu, ville, villes, plaats",
    Field.LANGUAGE: "langue, taal",
}
_BY_KEY = {key: field for field, key in KEYS.items()}
_FIELDS = {
    **{name: _BY_KEY.get(key, Field.NOTE) for name, key in SYNONYMS.items() if not key.startswith("#")},
    **{squeezed(name): field for field, names in _NAMES.items() for name in names.split(",")},
}
_OWN_NAMES = {squeezed(name) for names in _NAMES.values() for name in names.split(",")}
_INTERNAL = re.compile(r"intern|vertraulich|öffentlich|confidential|staff", re.IGNORECASE)
_ASIDE = re.compile(r"\([^()]*\)")
_VERMERK = r"(?:Enthält|Enth\.|Darin)(?: (?:auch|nur|u\. ?a\.|v\. ?a\.|unter anderem|vor allem))?(?![^\W\d])"
_OF_FACTS = r"(?:Laufzeit|Datierung|Umfang)"
_LEADING = re.compile(
    rf"(?P<vermerk>{_VERMERK}|{_OF_FACTS}(?= \d)) ?:?\s*"
    r"|#?(?P<name>[^\W\d_][\w.'’/() -]{0,34}?) ?(?P<sign>:(?!//|\d\d\b(?!\.))|=|\t)\s*"
)
_WITHIN = re.compile(
    rf"(?<=[.;,)\]–—-] )(?:{_VERMERK}|[^\W\d_]{{2,20}}\.?(?: [^\W\d_]{{2,12}})?:)|(?<= )(?:{_VERMERK}|{_OF_FACTS}):"
)
_QUALIFIER = re.compile(r"(?<= )(?:nur|[uv]\. ?a\.|unter anderem|vor allem)$")
"""It says how complete a list of contents is, and so is more than a label."""
_SHORTEST_ABBREVIATION = 4


class Label(NamedTuple):
    name: str
    """As `squeezed` gives it."""
    end: int
    """Where the words begin that it stands for."""


@lru_cache(maxsize=4096)
def field_named(name: str) -> Field | None:
    return Field.NOTE if _is_internal(name) else _FIELDS.get(squeezed(_ASIDE.sub("", name)))


def _is_internal(name: str) -> bool:
    """“Private Briefe” or “Dienstliche Reisen” may well open a title, so fewer words count than over a table."""
    return len(name.split()) <= 3 and bool(_INTERNAL.search(name)) and says_internal(name)


def field_abbreviated(word: str) -> Field | None:
    """`beme` for “Bemerkungen”. The shortest name that begins so counts."""
    names = [name for name in _FIELDS if name.startswith(word)] if len(word) >= _SHORTEST_ABBREVIATION else []
    return _FIELDS[min(names, key=len)] if names else None


@lru_cache(maxsize=4096)
def key_named(name: str) -> str:
    """The column for a label that no field stands for, such as “Altsignatur”. Nothing for any other."""
    if says_internal(name):
        return "!notes"
    word = squeezed(_ASIDE.sub("", name))
    key = "" if word in _OWN_NAMES else SYNONYMS.get(word, "")
    return "" if key in _BY_KEY or key.startswith("#") or key in ("level", "audience") else key


@lru_cache(maxsize=50_000)
def label_of(text: str) -> Label | None:
    """What may be a label at the start. Whether an unknown one is, the whole list shows."""
    if not (match := _LEADING.match(text)):
        return None
    name = match["vermerk"] or match["name"]
    if len(name.split()) > 4 or (match["sign"] == "\t" and not field_named(name)):
        return None
    if _is_internal(name):
        return Label("intern", match.end())
    if name.islower() and field_named(name) in (Field.WRITER, Field.ADDRESSEE):
        return None
    if qualifier := _QUALIFIER.search(match["vermerk"] or ""):
        return Label(squeezed(name[: qualifier.start()]), qualifier.start())
    return Label(squeezed(name), match.end())


@lru_cache(maxsize=50_000)
def labels_within(text: str) -> tuple[int, ...]:
    """Where labels may begin in running text."""
    return tuple(match.start() for match in _WITHIN.finditer(text))
