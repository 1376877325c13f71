"""Each kind of record as a tree of broader and narrower terms."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from authority.models import Record
from authority.relations.roles import Related, references, relations_by_record
from authority.sharing.access import knows, reads_everything, records_for, relations_for
from core.accounts.rights import By
from core.db.bulk import chunks

SLICE, _LEAD_IN = 100, 10


def broader_terms(record: Record, by: By) -> list[Record]:
    """From the top down to the record's own broader term. Under an unknown term, one stands at the top for now."""
    above: list[Record] = []
    while record.parent_id and (parent := records_for(by).filter(pk=record.parent_id).first()):
        above.append(record := parent)
    return above[::-1]


def with_narrower(pks: Iterable[int]) -> set[int]:
    """These records and all that stand below them."""
    found = level = set(pks)
    while level:
        rows = (Record.objects.filter(parent__in=chunk).values_list("pk", flat=True) for chunk in chunks(level))
        level = {pk for row in rows for pk in row} - found
        found = found | level
    return found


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
    narrower = dict(records_for(by).filter(parent__in=pks).values_list("parent").annotate(Count("pk")))
    see = relations_by_record(pks, references() & relations_for(by))
    return TermSlice(
        parent_id, [TermNode(r, narrower.get(r.pk, 0), None, see[r.pk]) for r in records], start, terms.count()
    )


def opened_to(record: Record, by: By) -> TermSlice:
    """The top of a record's thesaurus, unfolded down to the record's own narrower terms."""
    level = level_of(record.kind, record.pk, by)
    line = [record, *broader_terms(record, by)[::-1]]
    for term, parent_id in zip(line, [*(above.pk for above in line[1:]), None], strict=True):
        before = Q(name_key__lt=term.name_key) | Q(name_key=term.name_key, pk__lt=term.pk)
        place = _siblings(term.kind, parent_id, by).filter(before).count()
        below, level = level, level_of(term.kind, parent_id, by, place - _LEAD_IN if place >= SLICE else 0)
        for node in level.nodes:
            node.below = below if node.record == term and below.nodes else None
    return level


def trails_of(records: Iterable[Record], by: By) -> dict[int, list[str]]:
    """The names of each record's broader terms, top down."""
    known: dict[int, tuple[str, int | None]] = {record.pk: (record.name, record.parent_id) for record in records}
    trails: dict[int, list[str]] = {pk: [] for pk in known}
    while wanted := {parent for _name, parent in known.values() if parent} - known.keys():
        rows = records_for(by).filter(pk__in=wanted).values_list("pk", "name", "parent")
        known |= dict.fromkeys(wanted, ("", None)) | {pk: (name, parent) for pk, name, parent in rows}
    for pk, trail in trails.items():
        above = known[pk][1]
        while above:
            name, above = known[above]
            trail[:0] = [name] if name else []
    return trails


def _siblings(kind: str, parent_id: int | None, by: By) -> QuerySet[Record]:
    terms = records_for(by).order_by("name_key", "pk")
    if parent_id:
        return terms.filter(parent=parent_id) if knows(by, parent_id) else terms.none()
    if reads_everything(by):
        return terms.filter(parent=None, kind=kind)
    return terms.filter(~Exists(records_for(by).filter(pk=OuterRef("parent"))), kind=kind)
