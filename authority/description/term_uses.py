"""Finds the authority records that use a listed term, and renames the term in them."""

from django.utils.translation import ngettext

from authority.description.elements import ELEMENTS
from authority.sharing.access import as_read_by, records_for, relations_for
from authority.store.records import load_records, save_records
from core.accounts.rights import SYSTEM, By
from core.db.bulk import chunks
from core.history.recording import Log
from core.models import Term
from core.vocabularies.uses import TermPlaces, TermUse


class RecordTerms(TermUse):
    def users(self, term: Term, by: By) -> list[int]:
        if term.vocabulary == "relation_roles":
            ends = relations_for(by).filter(role=term.code or term.label).values_list("source", "target")
            return list({pk for pair in ends for pk in pair if pk})
        places = TermPlaces(ELEMENTS, term)
        if not places.parts:
            return []
        users = (record for record in records_for(by).iterator(2000) if places.is_in(record.combined))
        return [record.pk for record in users if places.is_in(as_read_by(by, record).combined)]

    def counted(self, count: int) -> str:
        return ngettext("%(count)s authority record", "%(count)s authority records", count) % {"count": count}

    def rename(self, log: Log, term: Term, label: str) -> None:
        """What the GND said stays in its words."""
        places = TermPlaces(ELEMENTS, term)
        for chunk in chunks(self.users(term, SYSTEM)):
            drafts = [record.draft() for record in load_records(chunk).values()]
            for draft in drafts:
                draft.description = places.renamed(draft.description, label)
            save_records(log, drafts)
