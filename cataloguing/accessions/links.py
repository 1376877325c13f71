"""The rows that are derived from an accession's lists of records, collections and branches."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from cataloguing.models.accessions import Accession, AccessionLink
from core.db.bulk import Values, delete_rows, insert_rows
from core.db.projections import Damage, wrong_owners
from core.history.rows import RowsChanged

_COLUMNS = ("accession_id", "record_id", "collection_pk", "branch_pk")


def apply(event: RowsChanged) -> None:
    _write([row for row in event.rows if isinstance(row, Accession) and row.pk])


def rebuild() -> None:
    _write(list(Accession.objects.all()))


def verify() -> Iterator[Damage]:
    accessions = Accession.objects.in_bulk()
    for pk in wrong_owners(AccessionLink, _COLUMNS, accessions, _rows(accessions.values())):
        yield Damage(_("%(unit)s: its links differ from its description.") % {"unit": accessions[pk]})


def _write(accessions: list[Accession]) -> None:
    delete_rows(AccessionLink, "accession_id", [accession.pk for accession in accessions])
    insert_rows(AccessionLink, _COLUMNS, list(_rows(accessions)))


def _rows(accessions: Iterable[Accession]) -> Iterator[Values]:
    for accession in accessions:
        yield from ((accession.pk, pk, None, None) for pk in accession.record_pks)
        yield from ((accession.pk, None, pk, None) for pk in accession.collection_pks)
        yield from ((accession.pk, None, None, pk) for pk in accession.branch_pks)
