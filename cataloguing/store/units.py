"""Saving and removing units, with their derived columns and their history."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping, Sequence

from django.db import connection, models
from django.utils.translation import gettext as _

from cataloguing.description.levels import Audience
from cataloguing.models import Unit, UnitDraft
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.review.own_version import OwnVersion
from cataloguing.review.proposing import without_proposed
from cataloguing.store import checks, rows
from cataloguing.store.events import UnitsChanged
from cataloguing.store.inherited import (
    Inheritance,
    check_children,
    inheritance_of,
    inheritances_of,
    own_values_of,
    pass_down,
)
from cataloguing.store.locations import keep_locations
from cataloguing.titles.building import as_entered, update_built_titles
from cataloguing.tree.walking import pks_on
from cataloguing.visibility import gate
from core.accounts.rights import Right
from core.db import serials
from core.db.bulk import chunks, delete_with_derived, insert_rows, keys_to, stored_now, update_rows
from core.db.events import publish
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description, first_text
from core.errors import Refused
from core.fields import dump
from core.history.dependants import release, still_needed
from core.history.kinds import State
from core.history.recording import Log, LogEntry
from core.models import Institution

_PLACE_COLUMNS = ("parent_id", "position", *Inheritance._fields)


def new_units(levels: Sequence[str], institution: Institution) -> list[UnitDraft]:
    """Empty drafts with their keys and identifiers, to be placed, filled and handed to `save_units`."""
    identifiers = serials.new_identifiers(institution.isil, len(levels))
    return [UnitDraft(*values) for values in zip(new_keys(len(levels)), identifiers, levels, strict=True)]


def new_keys(count: int) -> range:
    """Primary keys for drafts that bring their own identifiers."""
    return serials.take(HISTORY_KIND, count)


def load_units(pks: Iterable[int]) -> dict[int, Unit]:
    return {unit.pk: unit for chunk in chunks(pks) for unit in Unit.stored.filter(pk__in=chunk)}


def load_in_batches(pks: Iterable[int]) -> Iterator[dict[int, Unit]]:
    return map(load_units, chunks(sorted(set(pks))))


def all_units() -> Iterator[dict[int, Unit]]:
    """In batches, with those that a long import still hides."""
    return load_in_batches(Unit.stored.values_list("pk", flat=True))


def reloaded(unit: Unit) -> Unit:
    """The unit as it is now. Call it inside `changing`, where nobody else can write."""
    if current := _finished.first(unit.pk):
        return current
    raise Refused(_("“%(title)s” has been deleted in the meantime. It is in the trash.") % {"title": unit})


@Prepared
def _finished(pk: Slot) -> models.QuerySet[Unit]:
    return Unit.objects.filter(pk=pk)


def save_units(log: Log, drafts: Iterable[UnitDraft], stored: Mapping[int, Unit] | None = None) -> None:
    """Create, change and move units, in any order and mixture. Their descriptions must be clean already.

    `stored` saves a query: the units that the drafts were made from in this transaction, or `{}` if all are new.
    What needs review is not written, but proposed.
    """
    by_pk = {draft.pk: _tidied(draft) for draft in drafts}
    own = OwnVersion(log.by)
    if stored is None or own.reviewed_at or any(draft.follows_box for draft in by_pk.values()):
        stored = load_units(by_pk)
    keep_locations(log, own, by_pk, stored)
    if own.reviewed_at and not log.reaches_all_institutions:
        by_pk = without_proposed(log, own, by_pk, stored)
    before = {pk: stored[pk].draft() for pk in by_pk if pk in stored}
    changed = [draft for pk, draft in by_pk.items() if draft != before.get(pk)]
    if not changed:
        return
    new = [draft for draft in changed if draft.pk not in before]
    checks.check_identifiers(new)
    checks.check_institutions(changed)
    checks.follow_merges(changed)
    checks.check_links_may_be_made(log, changed, before)
    update_built_titles(changed, before)
    changed = [draft for draft in changed if draft != before.get(draft.pk)]
    if not changed:
        return

    own_values = {draft.pk: own_values_of(draft) for draft in changed}
    inheritances = inheritances_of(own_values)
    old = {pk: inheritance_of(stored[pk]) for pk in own_values if pk in before}
    check_children([pk for pk in old if before[pk].level != own_values[pk].level], own_values)
    below = pass_down({pk: inheritances[pk] for pk in old if old[pk] != inheritances[pk]}, own_values)

    moves = [*((old.get(pk), inheritance) for pk, inheritance in inheritances.items()), *below.values()]
    edits = [(before[pk], by_pk[pk], inheritances[pk]) for pk in old]
    log.require(Right.DESCRIBE, (s.institution_id for s in (*old.values(), *inheritances.values())))
    log.require(Right.PUBLISH, checks.changes_what_is_public(moves, edits))
    log.require(Right.PUBLISH, checks.opens_or_closes_files({pk: (old[pk], inheritances[pk]) for pk in old} | below))

    _insert(log, new, inheritances)
    _update([draft for draft in changed if draft.pk in before], stored, inheritances)
    update_rows(Unit, Inheritance._fields, [(*inheritance, pk) for pk, (_old, inheritance) in below.items()])
    entries = (_entry(d, own_values[d.pk].title, stored.get(d.pk), inheritances[d.pk]) for d in changed)
    log.record(HISTORY_KIND, entries)
    inheritances.update((pk, inheritance) for pk, (_old, inheritance) in below.items())
    old.update((pk, former) for pk, (former, _new) in below.items())
    publish(UnitsChanged(changed, before, inheritances, old, _staged_in(log)))


def rewrite_units(log: Log, pks: Iterable[int], rewritten: Callable[[Description], Description]) -> None:
    """Replace, in any number of units, the elements that `rewritten` gives for each description."""
    for stored in load_in_batches(pks):
        drafts = [unit.draft() for unit in stored.values()]
        for draft in drafts:
            draft.description |= rewritten(draft.description)
        save_units(log, drafts, stored)


def save_titles(drafts: Sequence[UnitDraft], stored: Mapping[int, Unit]) -> None:
    """Build the built titles of these units anew. They derive from records, whose history tells why they changed."""
    update_built_titles(drafts, {})
    changed = [draft for draft in drafts if draft.description != stored[draft.pk].description]
    if not changed:
        return
    before = {draft.pk: stored[draft.pk].draft() for draft in changed}
    inheritances = {pk: inheritance_of(stored[pk]) for pk in before}
    reworded = [d for d in changed if first_text(d.description, "title") != stored[d.pk].title]
    update_rows(Unit, ("description",), [(dump(draft.description), draft.pk) for draft in changed])
    _update(reworded, stored, inheritances)
    publish(UnitsChanged(changed, before, inheritances, inheritances))


def remove_units(log: Log, pks: Collection[int], *, together_with: Container[int] | None = None) -> None:
    """Delete exactly these units, which must be whole branches.

    `together_with` are all that go into the trash as one, where these are only a part.
    """
    units = load_units(pks)
    right = Right.DESCRIBE if log.takes_back_own_work else Right.DELETE
    log.require(right, (unit.institution_id for unit in units.values()))
    release(log, Unit, units)
    _check_whole(units)
    in_order = sorted(units.values(), key=lambda unit: unit.path)
    log.record(HISTORY_KIND, (_deletion(unit, together_with or units) for unit in in_order))
    delete_with_derived(Unit, units)
    publish(UnitsChanged(removed=list(units.values())))


def _tidied(draft: UnitDraft) -> UnitDraft:
    if not all(draft.description.values()):
        draft.description = {name: statements for name, statements in draft.description.items() if statements}
    if draft.parent_id:
        draft.institution_id = None
    if draft.audience not in (Audience.EXTERNAL, Audience.INTERNAL):
        raise Refused(_("“%(text)s” is not among the choices.") % {"text": draft.audience})
    draft.level, draft.audience = str(draft.level), str(draft.audience)
    return draft


def _staged_in(log: Log) -> int:
    return log.change_set.pk if log.change_set.is_pending else 0


def _insert(log: Log, new: list[UnitDraft], inheritances: dict[int, Inheritance]) -> None:
    bookkeeping = (1, stored_now(), _staged_in(log))
    insert_rows(
        Unit,
        ("id", *_PLACE_COLUMNS, *rows.CONTENT_COLUMNS, "version", "changed_at", "staged_in"),
        [(d.pk, d.parent_id, d.position, *inheritances[d.pk], *rows.content_row(d), *bookkeeping) for d in new],
    )
    serials.reserve(draft.identifier for draft in new)


def _update(drafts: list[UnitDraft], stored: Mapping[int, Unit], inheritances: dict[int, Inheritance]) -> None:
    """A unit that only changes its place keeps its version, so that an open form can still be saved."""
    placed, edited, now, unseen = [], [], stored_now(), _unseen_edits(drafts, stored)
    for draft in drafts:
        unit, place = stored[draft.pk], (draft.parent_id, draft.position, *inheritances[draft.pk])
        if (unit.level, unit.audience, unit.description) == (draft.level, draft.audience, draft.description):
            placed.append((*place, draft.pk))
        else:
            edited.append((*place, *rows.content_row(draft), unit.version + 1, now, unseen.get(draft.pk), draft.pk))
    update_rows(Unit, _PLACE_COLUMNS, placed)
    update_rows(Unit, (*_PLACE_COLUMNS, *rows.CONTENT_COLUMNS, "version", "changed_at", "public_changed_at"), edited)


def _unseen_edits(drafts: list[UnitDraft], stored: Mapping[int, Unit]) -> dict[int, object]:
    """The units of which only hidden things were edited, each with the moment of its last change for the public."""
    pairs = [(draft, stored[draft.pk]) for draft in drafts]
    pairs = [(d, unit) for d, unit in pairs if d.level == unit.level and d.description != unit.description]
    shown = gate.public_descriptions([one.description for pair in pairs for one in pair])
    return {
        unit.pk: connection.ops.adapt_datetimefield_value(unit.public_changed_at or unit.changed_at)
        for (_draft, unit), new, old in zip(pairs, shown[::2], shown[1::2], strict=True)
        if new == old
    }


def _entry(draft: UnitDraft, label: str, old: Unit | None, new: Inheritance) -> LogEntry:
    state, scope, owner = rows.state_of(draft), new.collection_id, new.institution_id
    if old is None:
        return LogEntry(draft.pk, label, None, as_entered(state), scope, owner)
    left = old.collection_id if old.collection_id != scope else None
    return LogEntry(draft.pk, label, rows.state_of(old.draft()), state, scope, owner, None, left, _stamps_of(old))


def _deletion(unit: Unit, deleted: Container[int]) -> LogEntry:
    head = next(pk for pk in pks_on(unit.path) if pk in deleted)
    label, state = unit.title or unit.shelfmark or unit.identifier, rows.state_of(unit.draft())
    return LogEntry(unit.pk, label, state, None, unit.collection_id, unit.institution_id, head, None, _stamps_of(unit))


def _stamps_of(unit: Unit) -> State:
    return {"version": unit.version, "changed_at": unit.changed_at, "public_changed_at": unit.public_changed_at}


def _check_whole(units: dict[int, Unit]) -> None:
    for chunk in chunks(units):
        for pk, parent, title in Unit.stored.filter(parent__in=chunk).values_list("pk", "parent", "title"):
            if parent and pk not in units:
                message = _("“%(title)s” cannot go, because “%(child)s” has since been put into it.")
                raise Refused(message % {"title": units[parent], "child": title})
        for link in keys_to(Unit, models.PROTECT):
            for user in link.model._base_manager.filter(**{f"{link.name}__in": chunk})[:1]:
                raise still_needed(units[getattr(user, link.attname)], user)
