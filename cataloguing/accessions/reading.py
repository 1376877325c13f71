"""Accessions and contacts as far as a user may see them."""

from collections.abc import Iterable
from contextlib import suppress

from django.db.models import QuerySet

from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from core.accounts.rights import By, Right, institutions_for
from core.dates import parse_date
from core.errors import Refused
from core.text.folding import fold, sort_key, words


def accessions_for(by: By) -> QuerySet[Accession]:
    return Accession.objects.filter(institution__in=institutions_for(by, Right.ACCESSIONS)).select_related("contact")


def contacts_for(by: By) -> QuerySet[Contact]:
    return Contact.objects.filter(institution__in=institutions_for(by, Right.ACCESSIONS))


def collections_of(accessions: Iterable[Accession]) -> dict[int, Unit]:
    return Unit.objects.defer("description").in_bulk({pk for one in accessions for pk in one.collection_pks})


def newest_first(accessions: Iterable[Accession]) -> list[Accession]:
    return sorted(accessions, key=lambda one: (_normal(one.date), sort_key(one.number)), reverse=True)


def matches(text: str, *fields: object) -> bool:
    """Every word of the text occurs in one of the fields. A register of accessions is short enough to be read whole."""
    wanted = words(text)
    found = fold(" ".join(str(field) for field in fields if field)) if wanted else ""
    return all(word in found for word in wanted)


def _normal(date: str) -> str:
    with suppress(Refused):
        return parse_date(date).normal.lstrip("./")
    return ""
