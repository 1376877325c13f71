"""Each kind of record as a tree of broader and narrower terms."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Count, Q, QuerySet

from authority.models import Record
from authority.relations import Related, references, relations_by_record
from core.bulk import chunks

SLICE, _LEAD_IN = 100, 10


def broader_terms(record: Record) -> list[Record]:
    """From the top of the thesaurus down to the record's own broader term."""
    above: list[Record] = []
    while record.parent:
        record = record.parent
        above.append(record)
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
class Node:
    record: Record
    narrower: int
    below: "Level | None" = None
    references: list[Related] = field(default_factory=list)


@dataclass
class Level:
    """A slice of the terms under one broader term. `start` and `stop` count among all of them."""

    parent_id: int | None
    nodes: list[Node]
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


def level_of(kind: str, parent_id: int | None, start: int = 0, stop: int | None = None) -> Level:
    terms = _siblings(kind, parent_id)
    records = list(terms.defer("description", "from_gnd")[start : min(stop or start + SLICE, start + SLICE)])
    pks = [record.pk for record in records]
    narrower = dict(Record.objects.filter(parent__in=pks).values_list("parent").annotate(Count("pk")))
    see = relations_by_record(pks, references())
    return Level(parent_id, [Node(r, narrower.get(r.pk, 0), None, see[r.pk]) for r in records], start, terms.count())


def opened_to(record: Record) -> Level:
    """The top of a record's thesaurus, unfolded down to the record's own narrower terms."""
    level = level_of(record.kind, record.pk)
    for term in [record, *broader_terms(record)[::-1]]:
        before = Q(name_key__lt=term.name_key) | Q(name_key=term.name_key, pk__lt=term.pk)
        place = _siblings(term.kind, term.parent_id).filter(before).count()
        below, level = level, level_of(term.kind, term.parent_id, place - _LEAD_IN if place >= SLICE else 0)
        for node in level.nodes:
            node.below = below if node.record == term and below.nodes else None
    return level


def trails_of(records: Iterable[Record]) -> dict[int, list[str]]:
    """The names of each record's broader terms, top down."""
    known: dict[int, tuple[str, int | None]] = {record.pk: (record.name, record.parent_id) for record in records}
    trails: dict[int, list[str]] = {pk: [] for pk in known}
    while wanted := {parent for _name, parent in known.values() if parent} - known.keys():
        rows = Record.objects.filter(pk__in=wanted).values_list("pk", "name", "parent")
        known |= dict.fromkeys(wanted, ("", None)) | {pk: (name, parent) for pk, name, parent in rows}
    for pk, trail in trails.items():
        above = known[pk][1]
        while above:
            name, above = known[above]
            trail.insert(0, name)
    return trails


def _siblings(kind: str, parent_id: int | None) -> QuerySet[Record]:
    terms = Record.objects.filter(parent=parent_id) if parent_id else Record.objects.filter(parent=None, kind=kind)
    return terms.order_by("name_key", "pk")
