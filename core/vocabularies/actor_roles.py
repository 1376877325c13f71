"""Gives the spellings of one role the same key for search and counts, since roles are free text."""

import re
from collections.abc import Iterable
from functools import lru_cache

from django.db.models import QuerySet

from core.db.prepared import Prepared
from core.models import Term
from core.text.folding import fold

_GENDER_MARK = re.compile(r"(?<=\w)\s?(?:/-?|[*:_·]|\()(?:in|innen|r|e)\)?(?!\w)", re.IGNORECASE)
_FEMININE = re.compile(r"(?<=\w{4})(?:in|innen)\b")
_PARTY = re.compile(r"(?<=t|d)e[rs]?(?: (?:person|institution|korperschaft|familie))?$")
_SAME = {"autor": "verfasser", "empfanger": "adressat", "photograph": "fotograf", "choreograf": "choreograph"}

WRITER, SENDER, ADDRESSEE, CREATOR = "Verfasser", "Absender", "Adressat", "Bestandsbildner"


@lru_cache(maxsize=4096)
def role_key(role: str) -> str:
    """`Verfasserin` and `Verfasser/-in` give `verfasser`; `Behandelt` and `Behandelte Person` give `behandelt`."""
    key = _PARTY.sub("", _FEMININE.sub("", fold(_GENDER_MARK.sub("", role))))
    return _SAME.get(key, key)[:100]


def keys_of(*roles: str) -> frozenset[str]:
    return frozenset(map(role_key, roles))


WRITERS = keys_of(WRITER, SENDER)
ADDRESSEES = keys_of(ADDRESSEE)
CREATORS = keys_of(CREATOR, "Nachlasser", "Sammler")
SUBJECTS = keys_of("Behandelte Person", "Dokumentierte Person", "Erwähnte Person", "Abgebildete Person")


def has_role(roles: Iterable[str], keys: frozenset[str]) -> bool:
    return any(role_key(role) in keys for role in roles)


def role_terms() -> dict[str, Term]:
    """The listed roles of actors and kinds of place by key, for their label, sort number and relator code."""
    return {role_key(term.label): term for term in _role_terms()}


def relator_codes() -> dict[str, str]:
    return {role_key(label): code for label, code in _role_codes()}


def _listed_roles() -> QuerySet[Term]:
    return Term.objects.filter(vocabulary__in=["roles", "place_kinds"]).order_by("-sort")


_role_terms = Prepared(_listed_roles)
_role_codes = Prepared(lambda: _listed_roles().values_list("label", "code"))
