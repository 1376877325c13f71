"""Tells the authority package about the accessions and contacts that link to records."""

from collections.abc import Mapping

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.translation import ngettext

from authority.models import Record
from authority.store.uses import Use
from cataloguing.accessions.reading import accessions_for, contacts_for, newest_first
from cataloguing.models.accessions import Accession, AccessionLink, Contact
from cataloguing.tracked.accessions import ACCESSIONS, CONTACTS
from core.accounts.rights import By
from core.db.bulk import among
from core.history.recording import Log
from core.models import ChangeSet
from core.web.http import EditorRequest


class AccessionUse(Use):
    name, institution = "accessions", "accession__institution"

    def links(self, by: By) -> QuerySet[AccessionLink]:
        return AccessionLink.objects.filter(accession__in=accessions_for(by))

    def counted(self, count: int) -> str:
        return ngettext("%(count)s accession", "%(count)s accessions", count) % {"count": count}

    def section(self, request: EditorRequest, record: Record) -> str:
        accessions = newest_first(accessions_for(request.user).filter(links__record=record))
        return render_to_string("cataloguing/accessions/_of_record.html", {"accessions": accessions})

    def relink(self, log: Log, successors: Mapping[int, int | None]) -> None:
        rows = list(Accession.objects.filter(links__record__in=among(successors)).distinct())
        for row in rows:
            row.record_pks = [new for pk in row.record_pks if (new := successors.get(pk, pk))]
        ACCESSIONS.save(log, *rows)

    def restore_links(self, log: Log, pk: int, deletion: ChangeSet) -> None:
        changes = deletion.changes.filter(kind=ACCESSIONS.name)
        rows = list(Accession.objects.filter(pk__in=[c.object_id for c in changes if pk in c.before["record_pks"]]))
        for row in rows:
            row.record_pks = [*row.record_pks, pk]
        ACCESSIONS.save(log, *rows)


class ContactUse(Use):
    name, institution = "contacts", "institution"

    def links(self, by: By) -> QuerySet[Contact]:
        return contacts_for(by)

    def counted(self, count: int) -> str:
        return ngettext("%(count)s contact", "%(count)s contacts", count) % {"count": count}

    def section(self, request: EditorRequest, record: Record) -> str:
        contacts = contacts_for(request.user).filter(record=record)
        return render_to_string("cataloguing/accessions/_of_record.html", {"contacts": contacts})

    def relink(self, log: Log, successors: Mapping[int, int | None]) -> None:
        rows = list(Contact.objects.filter(record__in=among(successors)))
        for row in rows:
            row.record_id = successors[row.record_id or 0]
        CONTACTS.save(log, *rows)

    def restore_links(self, log: Log, pk: int, deletion: ChangeSet) -> None:
        unlinked = [c.object_id for c in deletion.changes.filter(kind=CONTACTS.name) if c.before["record_id"] == pk]
        rows = list(Contact.objects.filter(pk__in=unlinked, record=None))
        for row in rows:
            row.record_id = pk
        CONTACTS.save(log, *rows)
