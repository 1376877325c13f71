"""Moves a unit's datestamp whenever the record that harvesters get for it changes, for whatever reason."""

import time
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver

from authority.models import RecordDraft
from authority.models.record import combined
from authority.signals import records_saved
from cataloguing import gate
from cataloguing.closure import today
from cataloguing.models import Enclosure, Link, Unit, UnitDraft
from cataloguing.models.unit import pks_on
from cataloguing.search import postings
from cataloguing.search.terms import Key
from cataloguing.selection import pks_below
from cataloguing.signals import units_removed, units_saved
from cataloguing.store.standing import Standing
from core.bulk import among
from core.elements.declaration import Description
from core.history.staging import stage_finished
from core.locks import lock_for_writing
from core.models import ChangeSet, Counter, Institution
from portal.models import OaiItem

_NAMING = ("title", "shelfmark")
"""By these a record names its parent and the other end of a *Darin* reference."""
_PASSED_DOWN = ("holder", "access", "use_conditions", "closure")
CAUGHT_UP = "oai-day"
"""The counter that holds the day up to which ended closure periods have been stamped."""


@receiver(units_saved)
def _units_saved(
    drafts: Sequence[UnitDraft],
    before: Mapping[int, UnitDraft],
    standings: Mapping[int, Standing],
    former_standings: Mapping[int, Standing],
    staged_in: int,
    **_signal: Any,
) -> None:
    if staged_in and not before:  # they are stamped when their change set is complete
        return
    changed, is_public = set(), cache(gate.is_public)
    for pk, standing in standings.items():
        if (former := former_standings.get(pk)) is None:
            changed.update([] if staged_in else [pk])
        elif _differ(standing, former) and is_public(min(standing.hidden_until, former.hidden_until)):
            changed.add(pk)
    moved = [d.pk for d in drafts if d.pk in before and d.parent_id != before[d.pk].parent_id]
    moved = [pk for pk in moved if is_public(standings[pk].hidden_until)]
    changed.update(moved)
    passing_down = _inheriting_otherwise({pk: (former_standings[pk], standings[pk]) for pk in moved}, before)
    renamed, targets = [], set[str]()
    for draft in drafts:
        old = before.get(draft.pk)
        if old is None or not (is_public(standings[draft.pk].hidden_until) or draft.pk in changed):
            continue
        elements = _changed_elements(old.description, draft.description)
        if elements or old.level != draft.level:
            changed.add(draft.pk)
            renamed += [draft.pk] if elements.intersection(_NAMING) else []
            passing_down += [draft.pk] if elements.intersection(_PASSED_DOWN) else []
        if "enclosures" in elements:
            targets.update(reference["unit"] for reference in old.description.get("enclosures", ()))
    if changed:
        changed.update(_children(renamed), pks_below(passing_down), _referring(changed, targets))
        _stamp(Unit.objects.filter(pk__in=among(list(changed))))


@receiver(units_removed)
def _units_removed(pks: Collection[int], **_signal: Any) -> None:
    referring = _referring(pks, set()).difference(pks)
    _touch(OaiItem.objects.filter(unit_pk__in=among(list(referring))))
    OaiItem.objects.filter(unit_pk__in=among(list(pks)), is_deleted=False).update(is_deleted=True, datestamp=_now())


@receiver(stage_finished)
def _stage_finished(change_set: ChangeSet, **_signal: Any) -> None:
    _stamp(Unit.objects.filter(pk__in=change_set.changes.filter(kind="unit", action="create").values("object_id")))


@receiver(records_saved)
def _records_saved(drafts: Sequence[RecordDraft], before: Mapping[int, RecordDraft], **_signal: Any) -> None:
    if renamed := [d.pk for d in drafts if d.pk in before and _heading(d) != _heading(before[d.pk])]:
        links = Link.objects.filter(record__in=among(renamed), is_internal=False)
        _touch(OaiItem.objects.filter(unit_pk__in=links.values("unit")))


@receiver(post_save, sender=Institution)
def _institution_saved(instance: Institution, created: bool, raw: bool, **_signal: Any) -> None:
    if not created and not raw:
        collections = Unit.objects.collections().filter(institution=instance)
        _touch(OaiItem.objects.filter(collection__in=collections.values("identifier")))


def catch_up() -> None:
    """Stamp the units whose closure period has ended since the last harvest. No write tells of that."""
    last_day = Counter.objects.filter(name=CAUGHT_UP).values_list("value", flat=True).first() or 1
    if last_day == today():
        return
    days = postings.each_starting(Key.HIDDEN_UNTIL)
    opened = postings.union(units for term, units in days.items() if last_day <= int(term[1:]) < today())
    if not opened:
        return
    with transaction.atomic():
        lock_for_writing()
        known = OaiItem.objects.filter(unit_pk__in=among(list(opened)), is_deleted=False).values_list(
            "unit_pk", flat=True
        )
        if fresh := set(opened).difference(known):
            _stamp(Unit.objects.filter(pk__in=among(list(fresh | _referring(fresh, set())))))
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


def _stamp(units: QuerySet[Unit]) -> None:
    """List those that are public as changed, and those that no longer are as deleted."""
    now, public = _now(), units & gate.public_units()
    hidden = units.exclude(pk__in=public.values("pk")).values("pk")
    OaiItem.objects.filter(unit_pk__in=hidden, is_deleted=False).update(is_deleted=True, datestamp=now)
    query, parameters = public.values_list("identifier", "pk", "collection__identifier").query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {OaiItem._meta.db_table} (identifier, unit_pk, collection, datestamp, is_deleted) "
            f"SELECT shown.*, %s, %s FROM ({query}) AS shown WHERE true ON CONFLICT (identifier) DO UPDATE SET "
            "unit_pk = excluded.unit_pk, collection = excluded.collection, "
            "datestamp = excluded.datestamp, is_deleted = excluded.is_deleted",
            [now, False, *parameters],
        )


def _touch(items: QuerySet[OaiItem]) -> None:
    items.filter(is_deleted=False).update(datestamp=_now())


def _now() -> int:
    """A harvest that ran while the transaction was open has not seen it, so a slow one is stamped again after."""
    stamp = int(time.time())

    def stamp_again() -> None:
        if (later := int(time.time())) > stamp:
            OaiItem.objects.filter(datestamp=stamp).update(datestamp=later)

    transaction.on_commit(stamp_again, robust=True)
    return stamp


def _differ(one: Standing, other: Standing) -> bool:
    """In more than the path: a record names its parent, but no unit further up."""
    return one._replace(path=other.path) != other


def _inheriting_otherwise(moves: Mapping[int, tuple[Standing, Standing]], before: Mapping[int, UnitDraft]) -> list[int]:
    """Those moved units to which their new ancestors pass down something else than their former ones."""
    lines = {pk: [pks_on(standing.path)[:-1] for standing in pair] for pk, pair in moves.items()}
    above = list({pk for pair in lines.values() for line in pair for pk in line})
    now = dict(Unit.stored.filter(pk__in=among(above)).values_list("pk", "description"))
    then = now | {pk: before[pk].description for pk in above if pk in before}

    def passed_down(line: list[int], descriptions: dict[int, Description]) -> list[object]:
        return [(name, descriptions[pk][name]) for pk in line for name in _PASSED_DOWN if name in descriptions[pk]]

    return [pk for pk, (old, new) in lines.items() if passed_down(old, then) != passed_down(new, now)]


def _changed_elements(old: Description, new: Description) -> set[str]:
    def shown(description: Description, name: str) -> list[object]:
        return [statement for statement in description.get(name, ()) if gate.is_public_statement(name, statement)]

    return {n for n in old.keys() | new.keys() if old.get(n) != new.get(n) and shown(old, n) != shown(new, n)}


def _children(pks: list[int]) -> list[int]:
    return list(Unit.stored.filter(parent__in=among(pks)).values_list("pk", flat=True)) if pks else []


def _referring(pks: Iterable[int], targets: set[str]) -> set[int]:
    """The units at the other end of these units' *Darin* references, and those with the identifiers `targets`."""
    if not targets and not Enclosure.objects.exists():
        return set()
    units = among(list(pks))
    targets = targets.union(Enclosure.objects.filter(unit__in=units).values_list("target", flat=True))
    holders = Enclosure.objects.filter(target__in=Unit.stored.filter(pk__in=units).values("identifier"))
    enclosed = Unit.stored.filter(identifier__in=among(list(targets))) if targets else Unit.stored.none()
    return {*holders.values_list("unit", flat=True), *enclosed.values_list("pk", flat=True)}


def _heading(draft: RecordDraft) -> object:
    existence = combined(draft.description, draft.from_gnd).get("existence")
    return draft.name, draft.kind, draft.gnd_id, draft.is_publishable, existence
