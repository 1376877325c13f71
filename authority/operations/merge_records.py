from django.db.models import Q
from django.utils.translation import gettext_noop

from authority.merging import Choices, check_mergeable, merged
from authority.models import Record, RecordDraft, Redirect, Relation
from authority.models.record import combined
from authority.operations.relate_records import sameness
from authority.relations import Roles
from authority.store import reloaded, remove_records, save_records
from authority.thesaurus import broader_terms
from authority.tracked import REDIRECTS, RELATIONS
from authority.uses import all_uses
from core.history.recording import Log, changing
from core.rights import By, Right


def merge_records(duplicate: Record, *, into: Record, by: By, choices: Choices | None = None) -> Record:
    """Make one record of two. Every link follows, the lost name becomes a variant, the old identifier leads on.

    If either record is not publishable, neither is the result, unless `choices` says otherwise.
    """
    with changing(by, gettext_noop("Merged"), Right.CURATE, subject=f"{duplicate.name} → {into.name}") as log:
        duplicate, survivor = reloaded(duplicate), reloaded(into)
        check_mergeable(survivor.draft(), duplicate.draft())
        result = merged(survivor.draft(), duplicate.draft(), choices or {})
        _take_place_in_thesaurus(log, duplicate, survivor, result)
        _take_dates(log, reloaded(survivor).draft(), result)
        for use in all_uses():
            use.relink(log, {duplicate.pk: survivor.pk})
        _take_relations(log, duplicate, survivor)
        _redirect(log, duplicate, survivor, result)
        remove_records(log, [duplicate.pk])
        save_records(log, [result])  # last, since the GND number is free only now
    return reloaded(survivor)


def _take_place_in_thesaurus(log: Log, duplicate: Record, survivor: Record, result: RecordDraft) -> None:
    """Where one of the two stands below the other, the result takes the higher place."""
    moved = [child.draft() for child in duplicate.children.exclude(pk=survivor.pk)]
    for child in moved:
        child.parent_id = survivor.pk if child.kind == survivor.kind else duplicate.parent_id
    if duplicate in broader_terms(survivor):
        raised = survivor.draft()
        raised.parent_id = result.parent_id = duplicate.parent_id
        moved.append(raised)
    elif survivor in broader_terms(duplicate):
        result.parent_id = survivor.parent_id
    save_records(log, moved)


def _take_dates(log: Log, survivor: RecordDraft, result: RecordDraft) -> None:
    """Ahead of the rest: the links that arrive may have closure periods that count from a death."""
    ours, dates = (combined(draft.description, draft.from_gnd).get("existence") for draft in (survivor, result))
    if dates and dates != ours:
        survivor.description["existence"] = dates
        save_records(log, [survivor])


def _take_relations(log: Log, duplicate: Record, survivor: Record) -> None:
    """Those between the two, and those that the survivor has already, go."""
    roles = Roles()
    said = {sameness(row, roles): row for row in Relation.objects.filter(Q(source=survivor) | Q(target=survivor))}
    moved, dropped = [], []
    for row in Relation.objects.filter(Q(source=duplicate) | Q(target=duplicate)):
        if row.source_id == duplicate.pk:
            row.source = survivor
        if row.target_id == duplicate.pk:
            row.target = survivor
        if row.source_id == row.target_id:
            dropped.append(row.pk)
        elif twin := said.get(sameness(row, roles)):
            twin.absorb(row)
            dropped.append(row.pk)
            moved.append(twin)
        else:
            moved.append(row)
    RELATIONS.remove(log, dropped)
    RELATIONS.save(log, *moved)


def _redirect(log: Log, duplicate: Record, survivor: Record, result: RecordDraft) -> None:
    earlier = list(duplicate.redirects.all())
    for redirect in earlier:
        redirect.record = survivor
    dropped = next((n for n in (duplicate.gnd_id, survivor.gnd_id) if n and n != result.gnd_id), "")
    new = Redirect(
        former_pk=duplicate.pk, former_identifier=duplicate.identifier, former_gnd_id=dropped, record=survivor
    )
    REDIRECTS.save(log, *earlier, new)
