"""Scores how likely two records are duplicates, and gives the reasons."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from rapidfuzz.distance import DamerauLevenshtein

from authority.description.kinds import ACTORS, RecordKind
from core.text.folding import words

_LIFE_DATES = re.compile(r"[(\[<,]\s*[*†]?\s*\d{4}\s*(?:[-–]\s*(?:\d{4})?)?\s*[)\]>]?\s*$")
_NUMBER = re.compile(r"\b(?:\d+|[ivx]{1,4})\b")
LONGEST_NAME = 200
THRESHOLD = 40


class DuplicateReason(models.TextChoices):
    IDENTIFIER = "identifier", _("same identifier in another file")
    NAME = "name", _("same name")
    ORDER = "order", _("same words in another order")
    VARIANT = "variant", _("the name of one is a variant of the other")
    SPELLING = "spelling", _("similar spelling")
    SHORTENED = "shortened", _("forename shortened or missing")
    DATES = "dates", _("same dates")
    OTHER_DATES = "other_dates", _("but different dates")
    OTHER_GND = "other_gnd", _("but different GND numbers")
    OTHER_KIND = "other_kind", _("but different kinds")
    OTHER_PARENT = "other_parent", _("but different broader terms")


_WEIGHTS = {
    DuplicateReason.IDENTIFIER: 110,
    DuplicateReason.NAME: 80,
    DuplicateReason.ORDER: 75,
    DuplicateReason.VARIANT: 70,
    DuplicateReason.SPELLING: 52,
    DuplicateReason.SHORTENED: 50,
    DuplicateReason.DATES: 20,
    DuplicateReason.OTHER_DATES: -60,
    DuplicateReason.OTHER_GND: -45,
    DuplicateReason.OTHER_KIND: -15,
    DuplicateReason.OTHER_PARENT: -25,
}


class Likeness(NamedTuple):
    score: int
    reasons: tuple[DuplicateReason, ...]


@dataclass(slots=True)
class ComparedRecord:
    """What is compared of a record. `bag` is its name's words in alphabetical order."""

    pk: int
    kind: str
    group: str
    name: str
    bag: str
    surname: str
    forenames: tuple[str, ...]
    years: tuple[str, str]
    gnd_id: str | None
    parent_id: int | None
    variants: tuple[str, ...] = ()
    identifiers: tuple[str, ...] = ()


def profile(pk: int, kind: str, name: str, dates: str, gnd_id: str | None, parent_id: int | None) -> ComparedRecord:
    is_person = kind == RecordKind.PERSON
    name = _LIFE_DATES.sub("", name[:LONGEST_NAME]) if is_person else name[:LONGEST_NAME]
    surname, forenames = _divided(name) if is_person else ("", ())
    folded, (born, _dash, died) = words(name), dates.partition("-")
    group = "actor" if kind in ACTORS else kind
    bag = " ".join(sorted(folded))
    return ComparedRecord(pk, kind, group, " ".join(folded), bag, surname, forenames, (born, died), gnd_id, parent_id)


def bag_of(name: str) -> str:
    return " ".join(sorted(words(name[:LONGEST_NAME])))


def compare(one: ComparedRecord, other: ComparedRecord) -> Likeness | None:
    """None unless they are alike enough to be looked at."""
    if one.group != other.group or not (alike := _alike(one, other)):
        return None
    reasons = [alike]
    if years := [(ours, theirs) for ours, theirs in zip(one.years, other.years, strict=True) if ours and theirs]:
        gap = max(abs(int(ours) - int(theirs)) for ours, theirs in years)
        reasons += [DuplicateReason.DATES] if gap == 0 else [DuplicateReason.OTHER_DATES] if gap > 1 else []
    if one.gnd_id and other.gnd_id:
        reasons.append(DuplicateReason.OTHER_GND)
    if one.kind != other.kind:
        reasons.append(DuplicateReason.OTHER_KIND)
    if one.parent_id and other.parent_id and one.parent_id != other.parent_id:
        reasons.append(DuplicateReason.OTHER_PARENT)
    score = sum(_WEIGHTS[reason] for reason in reasons)
    return Likeness(score, tuple(reasons)) if score >= THRESHOLD else None


def _divided(name: str) -> tuple[str, tuple[str, ...]]:
    """Surname and forenames, of `Kubin, Alfred` as of `Alfred Kubin`."""
    surname, comma, forenames = name.partition(",")
    if not comma:
        forenames, _space, surname = name.strip().rpartition(" ")
    return " ".join(words(surname)), tuple(words(forenames))


def _alike(one: ComparedRecord, other: ComparedRecord) -> DuplicateReason | None:
    if one.identifiers and any(identifier in other.identifiers for identifier in one.identifiers):
        return DuplicateReason.IDENTIFIER
    if not (one.name and other.name):
        return None
    if one.bag == other.bag:
        return DuplicateReason.NAME if one.name == other.name else DuplicateReason.ORDER
    if one.bag in other.variants or other.bag in one.variants:
        return DuplicateReason.VARIANT
    if one.surname and one.surname == other.surname and _shortened(one.forenames, other.forenames):
        return DuplicateReason.SHORTENED
    return DuplicateReason.SPELLING if _misspelt(one.name, other.name) else None


def _shortened(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    """`A.` and `Th.` stand for longer names; `Paul` does not stand for `Paula`."""
    return all(
        a == b or (min(len(a), len(b)) <= 2 and (a.startswith(b) or b.startswith(a)))
        for a, b in zip(ours, theirs, strict=False)
    )


def _misspelt(one: str, other: str) -> bool:
    """A slip of the pen in a long enough name, unless it is in a number or an initial, where it makes another name."""
    length = min(len(one), len(other))
    slips = 0 if length < 7 else 1 if length < 20 else 2
    if DamerauLevenshtein.distance(one, other, score_cutoff=slips) > slips:
        return False
    differing = set(one.split()) ^ set(other.split())
    return _NUMBER.findall(one) == _NUMBER.findall(other) and all(len(word) > 1 for word in differing)
