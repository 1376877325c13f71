"""Reads the words that people use for a level, an audience, or an unknown, doubtful or inferred name."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NoReturn

from django.utils.translation import gettext as _

from cataloguing.description.levels import Audience, Level
from core.errors import Refused
from core.text.folding import fold

_LEVELS = {
    Level.COLLECTION: "collection, Bestand, Nachlass, Vorlass, Sammlung, record group, recordgrp, Archiv, papers",
    Level.FONDS: "fonds, subfonds, sousfonds, sub-collection, subgroup, subgrp, Teilbestand, Unterbestand, "
    "Teilnachlass, Kryptonachlass",
    Level.CLASS: "class, heading, series, subseries, subsubseries, Serie, Unterserie, Teilserie, Reihe, Gliederung, "
    "Gliederungspunkt, Gliederungsgruppe, Systematik, Systematikpunkt, Systematikgruppe, Klassifikation, "
    "Klassifikationspunkt, Klassifikationsgruppe, Klasse, Gruppe, Hauptgruppe, Untergruppe, Teil, Abteilung, Rubrik, "
    "Kategorie, Überschrift",
    Level.FILE: "file, subfile, folder, box, Konvolut, Teilkonvolut, Unterkonvolut, Akte, Akt, Akten, Dossier, "
    "Subdossier, Mappe, Vorgang, Band, Faszikel, Verzeichnungseinheit, VE, Archivale, Archivalieneinheit, "
    "Konvolut Akte Dossier",
    Level.ITEM: "item, part, piece, document, Einzelressource, Einzelstück, Einzeldokument, Einzelobjekt, Dokument, "
    "Stück, Objekt, Schriftstück, Einzelschriftstück, Autograph",
}
_AUDIENCES = {
    Audience.EXTERNAL: "external, extern, public, öffentlich, veröffentlicht, published, publiziert, online, frei, "
    "freigegeben, sichtbar, ja, j, yes, y, x, 1, true, wahr",
    Audience.INTERNAL: "internal, intern, nur intern, nicht öffentlich, unveröffentlicht, nicht veröffentlicht, "
    "unpublished, draft, Entwurf, gesperrt, vertraulich, private, privat, verborgen, nein, n, no, 0, false, falsch",
}
_NOBODY = re.compile(
    r"unbekannte?r?|unleserlich|anonym|ohne ort|unknown|unidentified|illegible|anonymous|no place"
    r"|nn|(?:n\. ?n|k\. ?a|o\. ?o|s\. ?l|n\. ?p)\.?|",
    re.IGNORECASE,
)
_DOUBTED = re.compile(r"(.*?[^\s?(\[]) ?(?:\(\?\)|\[\?\]|\?)")
_ASCERTAINED = re.compile(r"\[(?!ID |GND|\d)([^\[\]]+)\]")


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """A word without case, blanks and punctuation."""
    return fold(text).replace(" ", "")


_LEVEL_WORDS = {squeezed(word): level.value for level, words in _LEVELS.items() for word in words.split(",")}
_AUDIENCE_WORDS = {squeezed(word): value.value for value, words in _AUDIENCES.items() for word in words.split(",")}


def level_named(text: str) -> str:
    return _LEVEL_WORDS.get(squeezed(text), "")


def audience_named(text: str) -> str:
    return _AUDIENCE_WORDS.get(squeezed(text), "")


def refuse_choice(text: str, labels: Iterable[object]) -> NoReturn:
    message = _("“%(text)s” is not understood. Write one of: %(choices)s.")
    raise Refused(message % {"text": text[:80], "choices": ", ".join(map(str, labels))})


def names_nobody(entry: str) -> bool:
    return bool(_NOBODY.fullmatch(entry.strip("?()[] ")))


def without_hedge(entry: str) -> tuple[str, str]:
    """`Herder (?)` and `[Weimar]`: the name, and the link's remark that the marks stand for."""
    remark = ""
    for marks in (_DOUBTED, _ASCERTAINED, _DOUBTED):
        if match := marks.fullmatch(entry):
            entry, remark = match[1].strip(), "vermutlich" if marks is _DOUBTED else remark or "ermittelt"
    return entry, remark
