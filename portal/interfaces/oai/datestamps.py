"""Moves a unit's datestamp whenever the record that harvesters get for it changes, and only then.

The receivers here only name the units that may have changed. Those are read through the gate, and their checksums
decide.
"""

import time
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.db import connection, transaction
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from cataloguing.models import Enclosure, Unit, UnitDraft
from cataloguing.search import postings
from cataloguing.search.terms import Key
from cataloguing.store.inherited import Inheritance
from cataloguing.store.signals import units_affected, units_gone, units_saved
from cataloguing.visibility import gate
from cataloguing.visibility.closure import today
from cataloguing.visibility.reading import Edition, describe
from core.db.bulk import among, chunks, insert_rows, update_rows
from core.db.locks import lock_for_writing
from core.history.staging import stage_finished
from core.models import ChangeSet, Counter, Institution, Term
from exports.formats.marc.fields import Cataloguer
from portal.interfaces.oai.digests import CODED_VOCABULARIES, digests_of
from portal.models import OaiItem

CAUGHT_UP = "oai-day"
"""The counter that holds the day up to which ended closure periods have been stamped."""
_COLUMNS = ("unit_pk", "collection", "datestamp", "is_deleted", "record_digest", "context_digest")


@receiver(units_saved)
def _units_saved(
    drafts: Sequence[UnitDraft],
    before: Mapping[int, UnitDraft],
    inheritances: Mapping[int, Inheritance],
    former_inheritances: Mapping[int, Inheritance],
    staged_in: int,
    **_signal: Any,
) -> None:
    """New units of a long import are reviewed when their change set is complete."""
    is_public = cache(gate.is_public)
    edited = {d.pk for d in drafts if d.pk in before and _entered(d) != _entered(before[d.pk])}
    doubtful = set()
    for pk, inheritance in inheritances.items():
        if (former := former_inheritances.get(pk)) is None:
            doubtful.update([pk] if is_public(inheritance.hidden_until) and not staged_in else [])
        elif (pk in edited or _differ(inheritance, former)) and is_public(
            min(inheritance.hidden_until, former.hidden_until)
        ):
            doubtful.add(pk)
    _review(doubtful | _enclosed_by(d for draft in drafts if draft.pk in edited for d in (draft, before[draft.pk])))


@receiver(units_gone)
def _units_gone(units: Sequence[Unit], **_signal: Any) -> None:
    holders = Enclosure.objects.filter(target__in=among([unit.identifier for unit in units]))
    _review({*(unit.pk for unit in units), *holders.values_list("unit", flat=True), *_enclosed_by(units)})


@receiver(units_affected)
def _units_affected(regated: set[int], renamed: set[int], **_signal: Any) -> None:
    _review(regated | renamed)


@receiver(stage_finished)
def _stage_finished(change_set: ChangeSet, **_signal: Any) -> None:
    created = change_set.changes.filter(kind="unit", action="create").values("object_id")
    _review(gate.public_units().filter(pk__in=created).values_list("pk", flat=True))


@receiver(post_save, sender=Institution)
def _institution_saved(instance: Institution, created: bool, raw: bool, **_signal: Any) -> None:
    if not created and not raw:
        _review(Unit.objects.collections().filter(institution=instance).values_list("pk", flat=True))


@receiver([post_save, post_delete], sender=Term)
def _term_changed(instance: Term, raw: bool = False, **_signal: Any) -> None:
    if instance.vocabulary in CODED_VOCABULARIES and not raw:
        review_all()


def review_all() -> None:
    listed = OaiItem.objects.filter(is_deleted=False).values_list("unit_pk", flat=True)
    _review({*listed, *gate.public_units().values_list("pk", flat=True)})


def catch_up() -> None:
    """Review the units whose closure period has ended since the last harvest. No write tells of that."""
    last_day = Counter.objects.filter(name=CAUGHT_UP).values_list("value", flat=True).first() or 1
    if last_day == today():
        return
    days = postings.each_starting(Key.HIDDEN_UNTIL)
    opened = postings.union(units for term, units in days.items() if last_day <= int(term[1:]) < today())
    closed = Unit.objects.filter(own_closed_until__gt=0, own_closed_until__range=(last_day, today() - 1))
    if not (doubtful := {*opened, *closed.values_list("pk", flat=True)}):
        return
    with transaction.atomic():
        lock_for_writing()
        _review(doubtful)
        Counter.objects.update_or_create(name=CAUGHT_UP, defaults={"value": today()})


@contextmanager
def announced_anew() -> Iterator[None]:
    """For a transaction that replaces all tables: harvesters then fetch every item again, and lose those that went."""
    if not OaiItem.objects.exists():
        yield
        return
    items, columns = OaiItem._meta.db_table, "identifier, unit_pk, collection"
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TEMPORARY TABLE former_items AS SELECT {columns} FROM {items}")
        yield
        OaiItem.objects.update(datestamp=(now := _now()))
        cursor.execute(
            f"INSERT INTO {items} ({columns}, datestamp, is_deleted) "
            f"SELECT {columns}, %s, %s FROM former_items WHERE true ON CONFLICT (identifier) DO NOTHING",
            [now, True],
        )
        cursor.execute("DROP TABLE former_items")


def _review(pks: Iterable[int]) -> None:
    """Stamp those of these units whose record has changed, and go on to the units that take something from them."""
    if not (waiting := set(pks)):
        return
    cataloguer, now, reviewed = Cataloguer(), _now(), set[int]()
    while waiting:
        reviewed |= waiting
        giving = [pk for chunk in chunks(sorted(waiting), 1000) for pk in _stamp(chunk, cataloguer, now)]
        waiting = _taking_from(giving) - reviewed


def _stamp(pks: Collection[int], cataloguer: Cataloguer, now: int) -> list[int]:
    """List what has changed as such, and what is no longer public as deleted. Gives those whose context changed."""
    units = describe(pks, Edition.PUBLIC)
    gone = OaiItem.objects.filter(unit_pk__in=among(list(set(pks) - {unit.pk for unit in units})), is_deleted=False)
    if giving := list(gone.values_list("unit_pk", flat=True)) if len(units) < len(pks) else []:
        gone.update(is_deleted=True, datestamp=now)
    known = OaiItem.objects.filter(identifier__in=among([unit.identifier for unit in units]))
    items = {item.identifier: item for item in known.values_list("pk", "identifier", *_COLUMNS, named=True)}
    new, changed = [], []
    for unit in units:
        digests, item = digests_of(unit, cataloguer), items.get(unit.identifier)
        is_listed = item is not None and not item.is_deleted and item.unit_pk == unit.pk
        stamp = item.datestamp if item and is_listed and item.record_digest == digests.record else now
        row = (unit.pk, unit.collection.identifier, stamp, False, *digests)
        if not (item and is_listed and item.context_digest == digests.context):
            giving.append(unit.pk)
        if item is None:
            new.append((*row, unit.identifier))
        elif row != item[2:]:
            changed.append((*row, item.pk))
    insert_rows(OaiItem, (*_COLUMNS, "identifier"), new)
    update_rows(OaiItem, _COLUMNS, changed)
    return giving


def _taking_from(pks: list[int]) -> set[int]:
    """The children of these units, and the units at the other end of their *Darin* references."""
    if not pks:
        return set()
    units = among(pks)
    takers = set(Unit.stored.filter(parent__in=units).values_list("pk", flat=True))
    if Enclosure.objects.exists():
        holders = Enclosure.objects.filter(target__in=Unit.stored.filter(pk__in=units).values("identifier"))
        enclosed = Unit.stored.filter(identifier__in=Enclosure.objects.filter(unit__in=units).values("target"))
        takers.update(holders.values_list("unit", flat=True), enclosed.values_list("pk", flat=True))
    return takers


def _enclosed_by(units: Iterable[Unit | UnitDraft]) -> set[int]:
    targets = [reference["unit"] for unit in units for reference in unit.description.get("enclosures", ())]
    return set(Unit.stored.filter(identifier__in=among(targets)).values_list("pk", flat=True)) if targets else set()


def _entered(draft: UnitDraft) -> object:
    return draft.level, draft.audience, draft.parent_id, draft.description


def _now() -> int:
    """A harvest that ran while the transaction was open has not seen it, so a slow one is stamped again after."""
    stamp = int(time.time())

    def stamp_again() -> None:
        if (later := int(time.time())) > stamp:
            OaiItem.objects.filter(datestamp=stamp).update(datestamp=later)

    transaction.on_commit(stamp_again, robust=True)
    return stamp


def _differ(one: Inheritance, other: Inheritance) -> bool:
    """In more than the path: a record names its parent, but no unit further up."""
    return one._replace(path=other.path) != other
