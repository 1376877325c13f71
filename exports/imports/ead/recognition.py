"""Finds an earlier import of a finding aid, and chooses the identifiers of its units."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import Q

from cataloguing.models import Unit
from core.db.bulk import among, chunks
from core.db.serials import xml_id
from exports.formats.ead.identifiers import delivered_id, stored_forms, twin_of
from exports.formats.ead.reading import report
from exports.formats.ead.reading.outline import FileUnit, FindingAid, Marks
from exports.formats.ead.values import is_id
from exports.models.imports import ImportedFindingAid

_WORLDWIDE = re.compile(r"[A-Z]{2}-[\w.]+-.+")
"""An id that starts with an ISIL means one thing everywhere; `ref1` does not."""


class Earlier(NamedTuple):
    collection: Unit
    imported: int | None
    """The latest `ImportedFindingAid` in force, if the collection came from a file."""
    is_placeholder: bool = False


class Holdings:
    """The collections that share a mark with one of these finding aids."""

    def __init__(self, wanted: Sequence[Marks]) -> None:
        in_force = ImportedFindingAid.objects.in_force()
        roots = Unit.objects.collections().defer("description").select_related("institution")
        pks: set[int] = set()
        ids = {name for marks in wanted for name in stored_forms(marks.top_id)}
        for texts in chunks({*ids, *(text for marks in wanted for text in marks[:3])} - {""}):
            alike = in_force.filter(Q(top_id__in=texts) | Q(eadid__in=texts) | Q(title__in=texts))
            pks.update(alike.values_list("collection_pk", flat=True))
            pks.update(roots.filter(Q(identifier__in=texts) | Q(title__in=texts)).values_list("pk", flat=True))
        self.latest = {unit.pk: Earlier(unit, None) for unit in roots.filter(pk__in=among(list(pks))).order_by("pk")}
        self.by_mark: dict[str, list[tuple[int, Marks]]] = {}
        imports = in_force.filter(collection_pk__in=among(list(self.latest))).order_by("pk")
        for pk, root, is_placeholder, *marks in imports.values_list(
            "pk", "collection_pk", "is_placeholder", *Marks._fields
        ):
            self.latest[root] = Earlier(self.latest[root].collection, pk, is_placeholder)
            self._know(root, Marks(*marks))
        for pk, (unit, imported, _is_placeholder) in self.latest.items():
            self._know(pk, Marks(unit.identifier, unit.identifier, *(() if imported else (unit.title, unit.shelfmark))))
            if (delivered := delivered_id(unit.identifier, unit.institution.isil)) != unit.identifier:
                self._know(pk, Marks(delivered, delivered))

    def earlier(self, marks: Marks, institution_id: int | None, *, trusting: bool) -> Earlier | None:
        """`trusting`: the user or the format says that it is known, so its id alone is enough."""
        for pk, known in (pair for mark in filter(None, marks[:3]) for pair in self.by_mark.get(mark, ())):
            earlier = self.latest[pk]
            if marks.top_id == known.top_id and _WORLDWIDE.fullmatch(marks.top_id):
                return earlier
            if earlier.collection.institution_id == institution_id:
                is_loose = earlier.is_placeholder or (trusting and not (marks.eadid and known.eadid and marks.top_id))
                if _are_same(marks, known, is_loose):
                    return earlier
        return None

    def _know(self, pk: int, marks: Marks) -> None:
        for mark in filter(None, marks[:3]):
            self.by_mark.setdefault(mark, []).append((pk, marks))


def _are_same(one: Marks, other: Marks, is_loose: bool) -> bool:
    same_id, same_eadid, same_title, same_shelfmark = (bool(a) and a == b for a, b in zip(one, other, strict=True))
    if one.top_id and other.top_id:
        return same_id and (is_loose or same_eadid or same_title or same_shelfmark)
    if is_loose and one.eadid and one.eadid == other.top_id:
        return True
    if one.eadid and other.eadid:
        return same_eadid and (is_loose or same_title or same_shelfmark)
    return same_title and one.shelfmark == other.shelfmark


def choose_identifiers(aid: FindingAid, entries: Iterable[FileUnit], isil: str, prefix: str) -> dict[FileUnit, str]:
    """The file's id if that is valid and free. An empty one stands for the next serial.

    An id that another collection has gets the identifier of its own collection in front: `prefix`, or if that is
    still to be handed out, nothing but the two hyphens.
    """
    notes = aid.context.report
    wished = {entry: _wished(aid, entry, isil) for entry in entries}
    taken = _taken(filter(None, wished.values()), isil)
    if aid.root in wished:
        prefix = "" if wished[aid.root] in taken else wished[aid.root]
    chosen, used = {}, set()
    second_choices = _taken((f"{prefix}--{name}" for name in taken), isil) if prefix else set()
    for entry, name in wished.items():
        if name in taken and entry.parent and f"{prefix}--{name}" not in second_choices and name not in used:
            chosen[entry] = f"{prefix}--{name}"
        else:
            chosen[entry] = "" if name in taken or name in used else name
        used.add(name)
        source_id = entry.source_id
        if not source_id:
            notes.repaired(report.ID_MISSING)
        elif chosen[entry] != source_id:
            notes.repaired(report.ID_TAKEN if is_id(source_id) else report.ID_INVALID, entry.line, source_id, entry)
            if not chosen[entry].endswith(f"--{source_id}"):
                entry.add("as_imported", {"kind": "id", "text": source_id})
    return chosen


def _wished(aid: FindingAid, entry: FileUnit, isil: str) -> str:
    if not entry.source_id or aid.context.by_id.get(entry.source_id) is not entry:
        return ""
    return entry.source_id if is_id(entry.source_id) else xml_id(f"{isil}_{entry.source_id}")[:300]


def _taken(identifiers: Iterable[str], isil: str) -> set[str]:
    """Those that a unit has, and those that would be delivered under a unit's id: `ref1` beside `DE-1a-ref1`."""
    names = list(identifiers)
    twins = {twin: name for name in names if (twin := twin_of(name, isil))}
    stored = Unit.stored.values_list("identifier", flat=True)
    delivered_alike = stored.filter(identifier__in=among(twins), institution__isil=isil)
    return set(stored.filter(identifier__in=among(names))) | {twins[twin] for twin in delivered_alike}
