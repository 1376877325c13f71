"""Each kind of record as a tree of broader and narrower terms, for the editor and the public catalogue.

`known` are the records that the reader may know of. A term below an unknown one stands at the top, as if that had
never been.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from authority.models import Record
from authority.relations.roles import Related, references, relations_by_record
from authority.sharing.access import knows, reads_everything, records_for, relations_for
from core.accounts.rights import By
from core.db.bulk import among

SLICE, _LEAD_IN = 100, 10


def narrower_terms(known: QuerySet[Record], pk: int) -> QuerySet[Record]:
    return known.filter(parent=pk).order_by("name_key", "pk")


def top_terms(known: QuerySet[Record], kind: str) -> QuerySet[Record]:
    has_broader = Exists(known.filter(pk=OuterRef("parent")))
    return known.filter(~has_broader, kind=kind).order_by("name_key", "pk")


def narrower_counts(known: QuerySet[Record], pks: Iterable[int]) -> dict[int, int]:
    """For those of these terms that have narrower ones."""
    return dict(known.filter(parent__in=pks).values_list("parent").annotate(Count("pk")))


def with_narrower(known: QuerySet[Record], pks: Iterable[int]) -> set[int]:
    """These records and all that stand below them."""
    found = level = set(pks)
    while level:
        level = set(known.filter(parent__in=among(list(level))).values_list("pk", flat=True)) - found
        found = found | level
    return found


def broader_terms(known: QuerySet[Record], record: Record) -> list[Record]:
    """From the top down to the record's own broader term."""
    return trails_of(known, [record])[record.pk]


def trails_of(known: QuerySet[Record], records: Sequence[Record]) -> dict[int, list[Record]]:
    """The `broader_terms` of each record, with one query for each level."""
    above: dict[int, Record] = {}
    level = records
    while wanted := {record.parent_id for record in level if record.parent_id} - above.keys():
        level = list(known.filter(pk__in=wanted).defer("description", "from_gnd"))
        above |= {record.pk: record for record in level}
    trails: dict[int, list[Record]] = {record.pk: [] for record in records}
    for record in records:
        term = record
        while term.parent_id in above:
            term = above[term.parent_id]
            trails[record.pk].insert(0, term)
    return trails


@dataclass
class TermNode:
    record: Record
    narrower: int
    below: "TermSlice | None" = None
    references: list[Related] = field(default_factory=list)


@dataclass
class TermSlice:
    """A slice of the terms under one broader term. `start` and `stop` count among all of them."""

    parent_id: int | None
    nodes: list[TermNode]
    start: int
    total: int

    @property
    def stop(self) -> int:
        return self.start + len(self.nodes)

    @property
    def earlier_start(self) -> int:
        return max(0, self.start - SLICE)

    @property
    def later(self) -> int:
        return self.total - self.stop


def level_of(kind: str, parent_id: int | None, by: By, start: int = 0, stop: int | None = None) -> TermSlice:
    terms = _siblings(kind, parent_id, by)
    records = list(terms.defer("description", "from_gnd")[start : min(stop or start + SLICE, start + SLICE)])
    pks = [record.pk for record in records]
    narrower = narrower_counts(records_for(by), pks)
    see = relations_by_record(pks, references() & relations_for(by))
    return TermSlice(
        parent_id, [TermNode(r, narrower.get(r.pk, 0), None, see[r.pk]) for r in records], start, terms.count()
    )


def opened_to(record: Record, by: By) -> TermSlice:
    """The top of a record's thesaurus, unfolded down to the record's own narrower terms."""
    level = level_of(record.kind, record.pk, by)
    line = [record, *broader_terms(records_for(by), record)[::-1]]
    for term, parent_id in zip(line, [*(above.pk for above in line[1:]), None], strict=True):
        before = Q(name_key__lt=term.name_key) | Q(name_key=term.name_key, pk__lt=term.pk)
        place = _siblings(term.kind, parent_id, by).filter(before).count()
        below, level = level, level_of(term.kind, parent_id, by, place - _LEAD_IN if place >= SLICE else 0)
        for node in level.nodes:
            node.below = below if node.record == term and below.nodes else None
    return level


def _siblings(kind: str, parent_id: int | None, by: By) -> QuerySet[Record]:
    known = records_for(by)
    if parent_id:
        return narrower_terms(known, parent_id) if knows(by, parent_id) else known.none()
    if reads_everything(by):  # then no broader term is unknown, and the index answers
        return known.filter(parent=None, kind=kind).order_by("name_key", "pk")
    return top_terms(known, kind)
