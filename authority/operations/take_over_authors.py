"""Makes the authors that the GND or a link names into linked authors of a work.

A GND number finds its record. A bare name gets a new one, since a namesake may be someone else.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from authority.description.headings import NAMELESS
from authority.description.kinds import RecordKind
from authority.gnd.entities import AUTHORS
from authority.gnd.lookup import holder_keys
from authority.models import Record, RecordDraft, Relation
from authority.models.record import HISTORY_KIND
from authority.models.relation import AUTHOR, FROM_GND, TAKEN_FROM
from authority.resolving.resolver import description_for
from authority.resolving.written import WrittenName, split_dates
from authority.store.events import RecordsChanged
from authority.store.records import load_records, new_records, save_records
from authority.tracked.relations import RELATIONS
from authority.works.authors import authors_by_work
from core.history import holds
from core.history.recording import Log
from core.models import Institution


class NamedAuthor(NamedTuple):
    name: str
    gnd_id: str
    institution_id: int | None
    """That is to keep a new record."""


def records_for_authors(log: Log, authors: Sequence[NamedAuthor]) -> list[Record]:
    """One for each. New ones are incidental, and so no more public than their work."""
    numbered = holder_keys({author.gnd_id for author in authors if author.gnd_id})
    institutions, keys = Institution.objects.in_bulk(), []
    drafts: list[RecordDraft] = []
    for author in authors:
        if not (pk := numbered.get(author.gnd_id)):
            # The GND gives persons no number with a hyphen.
            kind = RecordKind.BODY if "-" in author.gnd_id else RecordKind.PERSON
            (draft,) = new_records([kind.value], institutions.get(author.institution_id))
            name = WrittenName(*split_dates(author.name)) if author.name else None
            draft.description = description_for(name or WrittenName(f"{NAMELESS} (GND {author.gnd_id})"))
            draft.gnd_id, draft.is_incidental, pk = author.gnd_id or None, True, draft.pk
            drafts.append(draft)
            numbered |= {author.gnd_id: pk} if author.gnd_id else {}
        keys.append(pk)
    save_records(log, drafts)
    records = load_records(keys)
    return [records[pk] for pk in keys]


def can_be_author(log: Log, record: Record, work: int) -> bool:
    """A number may be that of a place by mistake, and a long write may yet take a record away."""
    held = {holds.new(HISTORY_KIND): [record.pk, work]}
    return record.is_actor and not holds.holder_of(held, apart_from=log.change_set.pk)


def follow_gnd_authors(event: RecordsChanged) -> None:
    works = [
        new
        for new in event.saved
        if new.from_gnd.get(AUTHORS) != (event.before[new.pk].from_gnd.get(AUTHORS) if new.pk in event.before else None)
    ]
    if works and not event.log.change_set.undoes_id:  # an undo puts the relations back itself
        take_gnd_authors(event.log, works)


def take_gnd_authors(log: Log, works: Collection[Record | RecordDraft]) -> None:
    """They follow the work's number, unless the work has authors from elsewhere."""
    present = authors_by_work([work.pk for work in works])
    with log.as_system():
        for work in works:
            authors = present.get(work.pk, [])
            if work.kind != RecordKind.WORK or any(a.relation.origin.get(TAKEN_FROM) != FROM_GND for a in authors):
                continue
            stated = [
                NamedAuthor(a["text"], a.get("number", ""), work.institution_id) for a in work.from_gnd.get(AUTHORS, ())
            ]
            staying = {a.gnd_id or a.name: a.relation.pk for a in authors}
            new = [author for author in stated if (author.gnd_id or author.name) not in staying]
            RELATIONS.remove(log, [staying[key] for key in staying.keys() - {a.gnd_id or a.name for a in stated}])
            records = (r for r in dict.fromkeys(records_for_authors(log, new)) if can_be_author(log, r, work.pk))
            origin = {TAKEN_FROM: FROM_GND}
            RELATIONS.save(log, *(Relation(source_id=work.pk, target=r, role=AUTHOR, origin=origin) for r in records))
