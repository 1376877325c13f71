"""Merges one authority record into another."""

from django.db.models import Q
from django.utils.translation import gettext_noop

from authority.merging.combining import Choices, check_mergeable, merged_with_foreign
from authority.models import Record, RecordDraft, Redirect, Relation
from authority.models.gnd import Comparison
from authority.models.record import HISTORY_KIND, combined
from authority.operations.relate_records import sameness
from authority.relations.roles import Roles
from authority.sharing.access import as_read_by
from authority.sharing.ownership import is_held_by_others, writing
from authority.sharing.rights import check_removal, withdrawn
from authority.store.records import reloaded, reloaded_for, remove_records, save_as_given, save_records
from authority.store.uses import all_uses, links_of_units, public_among
from authority.thesaurus.tree import broader_terms
from authority.tracked.relations import REDIRECTS, RELATIONS
from core.accounts.rights import By, Right
from core.history.recording import Log
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress

MERGED = gettext_noop("Merged")


def merge_records(
    duplicate: Record, *, into: Record, by: By, choices: Choices | None = None, progress: Progress = no_progress
) -> Record:
    """Make one record of two. Every link follows, the lost name becomes a variant, the old identifier leads on.

    If either record is not publishable, neither is the result, unless `choices` says otherwise.
    """
    with changing_in_turns(by, MERGED, Right.MANAGE_RECORDS, None, f"{duplicate.name} → {into.name}", progress) as log:
        duplicate, survivor = reloaded_for(by, duplicate), reloaded_for(by, into)
        result = planned_result(duplicate, survivor, by, choices or {})
        log.hold(HISTORY_KIND, [duplicate.pk, survivor.pk])
        were_public = public_among([duplicate.pk])
        _take_dates(log, survivor.draft(), result)
        if log.takes_turns_for(links_of_units([duplicate.pk])):
            _withdraw_ahead(log, reloaded(survivor).draft(), result)
        for use in all_uses():
            use.relink(log, {duplicate.pk: survivor.pk})
        _take_place_in_thesaurus(log, duplicate, reloaded(survivor), result)
        _take_relations(log, duplicate, survivor)
        _redirect(log, duplicate, survivor, result)
        _take_finding(duplicate, result)
        remove_records(log, [duplicate.pk], were_public)
        save_as_given(log, [result])  # last, since the GND number is free only now
    return as_read_by(by, reloaded(survivor))


def planned_result(duplicate: Record, survivor: Record, by: By, choices: Choices) -> RecordDraft:
    """Refuses a merge that this account cannot make."""
    check_mergeable(survivor.draft(), duplicate.draft())
    if is_held_by_others(survivor, writing(by)):
        raise withdrawn(survivor.name)
    check_removal(by, duplicate, is_merged=True)
    return merged_with_foreign(survivor.draft(), duplicate.draft(), choices, by)


def _take_place_in_thesaurus(log: Log, duplicate: Record, survivor: Record, result: RecordDraft) -> None:
    """Where one of the two stands below the other, the result takes the higher place."""
    moved = [child.draft() for child in duplicate.children.exclude(pk=survivor.pk)]
    for child in moved:
        child.parent_id = survivor.pk if child.kind == survivor.kind else duplicate.parent_id
    if duplicate in broader_terms(Record.objects.all(), survivor):
        raised = survivor.draft()
        raised.parent_id = result.parent_id = duplicate.parent_id
        moved.append(raised)
    elif survivor in broader_terms(Record.objects.all(), duplicate):
        result.parent_id = survivor.parent_id
    save_records(log, moved)


def _take_dates(log: Log, survivor: RecordDraft, result: RecordDraft) -> None:
    """Ahead of the rest: the links that arrive may have closure periods that count from a death."""
    ours, dates = (combined(draft.description, draft.from_gnd).get("existence") for draft in (survivor, result))
    if dates and dates != ours:
        survivor.description["existence"] = dates
        save_as_given(log, [survivor])


def _withdraw_ahead(log: Log, survivor: RecordDraft, result: RecordDraft) -> None:
    """The public must not see the links that arrive, turn by turn, from a record that is withheld."""
    if survivor.is_publishable and not result.is_publishable:
        survivor.is_publishable, survivor.withdrawn_by_id = False, result.withdrawn_by_id
        save_as_given(log, [survivor])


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


def _take_finding(duplicate: Record, result: RecordDraft) -> None:
    """A number that is unchecked or in doubt stays so."""
    if result.gnd_id and result.gnd_id == duplicate.gnd_id:
        Comparison.objects.filter(record=result.pk).delete()
        for finding in Comparison.objects.filter(record=duplicate):
            finding.pk, finding.record_id = None, result.pk  # a copy, since an undo brings the duplicate back
            finding.save()


def _redirect(log: Log, duplicate: Record, survivor: Record, result: RecordDraft) -> None:
    earlier = list(duplicate.redirects.all())
    for redirect in earlier:
        redirect.record = survivor
    dropped = next((n for n in (duplicate.gnd_id, survivor.gnd_id) if n and n != result.gnd_id), "")
    new = Redirect(
        former_pk=duplicate.pk, former_identifier=duplicate.identifier, former_gnd_id=dropped, record=survivor
    )
    REDIRECTS.save(log, *earlier, new)
