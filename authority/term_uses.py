"""The authority records that use a listed term."""

from django.utils.translation import ngettext

from authority.elements import ELEMENTS
from authority.models import Record, Relation
from authority.store import load_records, save_records
from core.bulk import chunks
from core.history.recording import Log
from core.models import Term
from core.term_uses import TermPlaces, TermUse


class RecordTerms(TermUse):
    def users(self, term: Term) -> list[int]:
        if term.vocabulary == "relation_roles":
            ends = Relation.objects.filter(role=term.code or term.label).values_list("source", "target")
            return list({pk for pair in ends for pk in pair if pk})
        if not (places := TermPlaces(ELEMENTS, term)).parts:
            return []
        rows = Record.objects.values_list("pk", "description", "from_gnd").iterator(2000)
        return [pk for pk, own, from_gnd in rows if places.is_in(own) or places.is_in(from_gnd or {})]

    def counted(self, count: int) -> str:
        return ngettext("%(count)s authority record", "%(count)s authority records", count) % {"count": count}

    def rename(self, log: Log, term: Term, label: str) -> None:
        """What the GND said stays in its words."""
        places = TermPlaces(ELEMENTS, term)
        for chunk in chunks(self.users(term)):
            drafts = [record.draft() for record in load_records(chunk).values()]
            for draft in drafts:
                draft.description = places.renamed(draft.description, label)
            save_records(log, drafts)
