"""Accessions and contacts as far as a user may see them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from django.db.models import QuerySet
from django.http import Http404

from cataloguing.accessions.contract import deadline, is_due
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.tracked.accessions import ACCESSIONS
from cataloguing.visibility import gate
from core.accounts.rights import By, Right, institutions_for, may
from core.dates import parse_date
from core.db.bulk import among
from core.errors import Refused
from core.history.trash import refuse_if_in_trash
from core.text.folding import fold, sort_key, words
from core.web.http import whole_number

LONGEST_QUERY = 300


def accessions_for(by: By) -> QuerySet[Accession]:
    return Accession.objects.filter(institution__in=institutions_for(by, Right.ACCESSIONS)).select_related("contact")


def accession_or_404(by: By, pk: int) -> Accession:
    if found := accessions_for(by).filter(pk=whole_number(pk)).first():
        return found
    refuse_if_in_trash(ACCESSIONS.name, whole_number(pk), by=by)
    raise Http404


def due_accessions(by: By) -> list[Accession]:
    """Those whose contract needs a decision, the most pressing first."""
    with_term = accessions_for(by).exclude(term_end=None).prefetch_related("disposals")
    return sorted(filter(is_due, with_term), key=deadline)


def contacts_for(by: By) -> QuerySet[Contact]:
    return Contact.objects.filter(institution__in=institutions_for(by, Right.ACCESSIONS))


def with_tops(accessions: Sequence[Accession]) -> list[tuple[Accession, list[Unit]]]:
    """Each with the collections and branches that it covers. One that lies in the trash is left out."""
    pks = {pk for one in accessions for pk in one.unit_pks}
    found = Unit.objects.select_related("collection").defer("description", "collection__description")
    units = {unit.pk: unit for unit in found.filter(pk__in=among(pks))}
    return [
        (one, [unit for pk in one.unit_pks if (unit := units.get(pk)) and unit.institution_id == one.institution_id])
        for one in accessions
    ]


def tops_of(accession: Accession) -> list[Unit]:
    return with_tops([accession])[0][1]


def public_units_of(accession: Accession) -> list[tuple[Unit, int]]:
    """Those of its collections and branches that hold public units, with their number."""
    return [(top, count) for top in tops_of(accession) if (count := gate.public_units().branch(top).count())]


def searched(accessions: Iterable[Accession], text: str) -> list[tuple[Accession, list[Unit]]]:
    """With their units, the newest first. One whose very number is asked for leads."""
    found = [
        (one, units)
        for one, units in with_tops(newest_first(accessions))
        if matches(
            text,
            *(one.number, one.date, one.content, one.extent, one.terms, one.use_conditions, one.note, one.contact),
            *(one.get_mode_display(), one.get_title_kind_display(), *units, *(unit.collection for unit in units)),
        )
    ]
    return sorted(found, key=lambda row: fold(row[0].number) != fold(text.strip()))


def found_by_search(by: By, text: str) -> list[Accession]:
    """For the main search."""
    if len(text) > LONGEST_QUERY or not (_wanted_and_barred(text)[0] and may(by, Right.ACCESSIONS)):
        return []
    return [one for one, _units in searched(accessions_for(by), text)]


def newest_first(accessions: Iterable[Accession]) -> list[Accession]:
    return sorted(accessions, key=lambda one: (normal_date(one.date), sort_key(one.number)), reverse=True)


def matches(text: str, *fields: object) -> bool:
    """Every word of the text occurs in one of the fields. A register of accessions is short enough to be read whole."""
    wanted, barred = _wanted_and_barred(text)
    found = fold(" ".join(str(field) for field in fields if field)) if wanted or barred else ""
    return all(word in found for word in wanted) and not any(word in found for word in barred)


def _wanted_and_barred(text: str) -> tuple[list[str], list[str]]:
    """A minus before a word excludes it, as in the main search."""
    barred = " ".join(token for token in text.split() if token.startswith("-"))
    return list(words(" ".join(token for token in text.split() if not token.startswith("-")))), list(words(barred))


def normal_date(date: str) -> str:
    with suppress(Refused):
        return parse_date(date).normal.lstrip("./")
    return ""


def year_received(date: str) -> int | None:
    """Only if the text leaves no doubt about the year."""
    try:
        reading = parse_date(date)
    except Refused:
        return None
    ends = [end for span in (reading.span, reading.alternative) if span for end in (span.start, span.end)]
    years = {end[:4] for end in ends}
    if len(years) != 1 or "" in years or (reading.approximate and years & set(ends)):
        return None
    return int(years.pop())
