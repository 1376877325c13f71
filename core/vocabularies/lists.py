"""The pick lists. Their starting values lie in `fixtures/vocabularies/`; administrators edit them in the interface."""

import csv
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from uuid import uuid4

from django.conf import settings
from django.core.cache import cache
from django.db import transaction
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from core.models import Term
from core.text.checksums import json_checksum
from core.vocabularies.actor_roles import role_key

VOCABULARIES = {
    "roles": _("Roles of actors"),
    "place_kinds": _("Kinds of place"),
    "date_kinds": _("Kinds of date"),
    "title_kinds": _("Kinds of title"),
    "identifier_kinds": _("Kinds of identifier"),
    "container_kinds": _("Kinds of container"),
    "holding_types": _("Types of collection"),
    "resource_types": _("Resource types"),
    "content_types": _("Content types"),
    "media_types": _("Media types"),
    "carrier_types": _("Carrier types"),
    "languages": _("Languages"),
    "scripts": _("Scripts"),
    "techniques": _("Production techniques"),
    "stages": _("Stages of creation"),
    "work_roles": _("Relations of units to works"),
    "work_forms": _("Forms of work"),
    "link_kinds": _("Kinds of link"),
    "remarks": _("Remarks"),
    "name_kinds": _("Kinds of name in authority records"),
    "existence_kinds": _("Kinds of date in authority records"),
    "place_roles": _("Roles of places in authority records"),
    "relation_roles": _("Relations between authority records"),
}
_COLUMNS = ("label", "english", "code")
_READING, _READING_SECONDS = "reading-of-terms", 60


class PickLists(NamedTuple):
    offered: dict[str, list[tuple[str, str]]]
    """The German and English wording of the terms that each vocabulary offers."""
    supplied: dict[str, set[str]]
    """The keys of its terms that are not an institution's own."""
    checksum: str

    def is_own(self, vocabulary: str, text: str) -> bool:
        return bool(vocabulary) and role_key(text) not in self.supplied.get(vocabulary, ())


def terms_of(vocabulary: str) -> list[Term]:
    return list(Term.objects.filter(vocabulary=vocabulary))


def all_terms() -> dict[str, list[Term]]:
    terms = defaultdict(list)
    for term in Term.objects.filter(vocabulary__in=list(VOCABULARIES)):
        terms[term.vocabulary].append(term)
    return terms


def pick_lists() -> PickLists:
    """For forms, which all need them."""
    return _pick_lists(_reading())


def _reading() -> object:
    """Names what this process has read of the terms. That is not in the cache, which would copy it for each use."""
    return cache.get_or_set(_READING, lambda: uuid4().hex, _READING_SECONDS)


@lru_cache(maxsize=1)
def _pick_lists(_reading: object) -> PickLists:
    rows = list(Term.objects.values_list("vocabulary", "label", "wording", "english", "is_own", "is_offered"))
    offered, supplied = defaultdict(list), defaultdict(set)
    for vocabulary, label, wording, english, is_own, is_offered in rows:
        if is_offered:
            offered[vocabulary].append((wording or label, english))
        if not is_own:
            supplied[vocabulary].add(role_key(label))
    return PickLists(dict(offered), dict(supplied), json_checksum(rows))


def shown_term(vocabulary: str, text: str) -> str:
    """Descriptions hold terms in German. A listed one is shown in its own wording, or translated."""
    if not vocabulary:
        return text
    key = role_key(text)
    if get_language() == "en":
        english = _english_terms(_reading())
        if (vocabulary, key) in english:
            return english[vocabulary, key]
    return next((wording for label, wording in _renamed(vocabulary) if role_key(label) == key), text)


def typed_term(vocabulary: str, text: str) -> str:
    """A stored term as it stands in a field. `stored_term` is the way back."""
    return next((wording for label, wording in _renamed(vocabulary) if label == text), text)


def stored_term(vocabulary: str, text: str) -> str:
    return next((label for label, wording in _renamed(vocabulary) if wording.casefold() == text.casefold()), text)


def _renamed(vocabulary: str) -> list[tuple[str, str]]:
    """Label and wording of each term that has both."""
    return _renamed_terms(_reading()).get(vocabulary, []) if vocabulary else []


@lru_cache(maxsize=1)
def _renamed_terms(_reading: object) -> dict[str, list[tuple[str, str]]]:
    renamed = defaultdict(list)
    for vocabulary, label, wording in Term.objects.exclude(wording="").values_list("vocabulary", "label", "wording"):
        renamed[vocabulary].append((label, wording))
    return dict(renamed)


@lru_cache(maxsize=1)
def _english_terms(_reading: object) -> dict[tuple[str, str], str]:
    terms = Term.objects.exclude(english="").order_by("-sort").values_list("vocabulary", "label", "english")
    return {(vocabulary, role_key(label)): english for vocabulary, label, english in terms}


@receiver([post_save, post_delete], sender=Term)
def _forget_wordings(**_signal: Any) -> None:
    """Again after the commit, until which another request reads and caches the former ones."""
    cache.delete(_READING)
    transaction.on_commit(lambda: cache.delete(_READING))


def install_starting_values() -> None:
    """Fill each vocabulary that has no terms yet."""
    filled = set(Term.objects.values_list("vocabulary", flat=True))
    for name in VOCABULARIES:
        if name not in filled:
            Term.objects.bulk_create(_starting_values(name))


def _starting_values(name: str) -> list[Term]:
    with (Path(settings.FIXTURES) / "vocabularies" / f"{name}.tsv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", restval=""))
    return [
        Term(
            vocabulary=name,
            sort=10 * number,
            details={key: value for key, value in row.items() if value and key not in _COLUMNS},
            **{column: row.get(column, "") for column in _COLUMNS},
        )
        for number, row in enumerate(rows, 1)
    ]
