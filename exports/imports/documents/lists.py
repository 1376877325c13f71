"""The old finding aids that an account may work on, and the proposal that each has with its corrections."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import orjson
from django.db.models import Count, QuerySet
from django.utils.translation import get_language

from cataloguing.models import Unit
from core.accounts.rights import By, Right, institutions_for
from core.errors import Refused
from exports.formats.documents.lines import Document
from exports.formats.documents.storing import from_json
from exports.imports.documents.corrections import Correction
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.left_out import all_left_out
from exports.imports.documents.outline import Entry, LeftOut, Outline
from exports.imports.documents.structure.proposing import propose
from exports.models.documents import ListLayout, OldList


class ListRow(NamedTuple):
    old_list: OldList
    into: Unit | None


def lists_for(by: By) -> QuerySet[OldList]:
    own = OldList.objects.filter(institution__in=institutions_for(by, Right.IMPORT_EXPORT))
    return own.defer("document").select_related("change_set")


def layouts_for(by: By) -> QuerySet[ListLayout]:
    return ListLayout.objects.filter(institution__in=institutions_for(by, Right.IMPORT_EXPORT))


def list_rows(by: By) -> list[ListRow]:
    """Those that were worked on last come first."""
    lists = lists_for(by).select_related("changed_by").annotate(corrected=Count("corrections")).order_by("-changed_at")
    units = Unit.objects.readable_by(by).defer("description").in_bulk({one.into for one in lists})
    return [ListRow(one, units.get(one.into)) for one in lists]


def unfinished_lists(by: By) -> list[ListRow]:
    return [row for row in list_rows(by) if not row.old_list.is_imported]


@dataclass
class Proposal:
    """An outline with what the pages look up in it. Requests share it, so none may change it."""

    document: Document
    outline: Outline

    @cached_property
    def left_out(self) -> list[LeftOut]:
        rows = [cells_of(self.document, entry) for entry in self.outline.entries]
        return all_left_out(self.document, self.outline, rows)

    @cached_property
    def entries(self) -> dict[int, Entry]:
        return {entry.key: entry for entry in self.outline.entries}

    def above(self, entry: Entry) -> list[Entry]:
        """From the top down to its parent."""
        ancestors, key = [], entry.parent
        while key is not None:
            ancestors.append(self.entries[key])
            key = self.entries[key].parent
        return ancestors[::-1]


def corrections_of(old_list: OldList) -> list[Correction]:
    return list(old_list.corrections.values_list("content", flat=True))


def document_of(old_list: OldList) -> Document:
    return _document(old_list.pk, old_list.digest)


def proposal_of(old_list: OldList) -> Proposal:
    """A last correction that has lost its ground, since another window took back an earlier one, is passed over."""
    corrections = corrections_of(old_list)
    while corrections:
        try:
            return proposal_with(old_list, corrections)
        except Refused:
            corrections.pop()
    return proposal_with(old_list, [])


def proposal_with(old_list: OldList, corrections: list[Correction]) -> Proposal:
    """Refuses if the last of them cannot be carried out."""
    return _proposal(old_list.pk, old_list.digest, orjson.dumps([old_list.layout, corrections]), get_language())


@lru_cache(maxsize=4)
def _document(pk: int, _digest: str) -> Document:
    return from_json(OldList.objects.values_list("document", flat=True).get(pk=pk))


@lru_cache(maxsize=8)
def _proposal(pk: int, digest: str, said: bytes, _language: str | None) -> Proposal:
    """All that it depends on is in its arguments, so what is remembered is never out of date."""
    document, (layout, corrections) = _document(pk, digest), orjson.loads(said)
    return Proposal(document, propose(document, layout or None, corrections))
