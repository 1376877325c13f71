"""Moves authority records to the trash, and removes or hands over the links to them."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from authority.description.kinds import interchangeable
from authority.models import Record, Redirect, Relation
from authority.models.record import HISTORY_KIND
from authority.models.relation import AUTHOR, involving
from authority.sharing.access import relations_for
from authority.sharing.rights import check_removal, needed_by_others
from authority.store.events import EditingAuthors
from authority.store.records import all_reloaded_for, reloaded_for, remove_records, save_records, subject_of
from authority.store.uses import all_uses, public_among, used_by_others
from authority.tracked.broader_terms import DELETED
from authority.tracked.relations import REDIRECTS, RELATIONS
from core.accounts.rights import SYSTEM, By, Right
from core.db.bulk import among
from core.db.events import publish
from core.errors import Refused
from core.history.recording import Log
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress


def delete_records(
    records: Sequence[Record],
    *,
    by: By,
    unlink: bool = False,
    relink_to: Record | None = None,
    progress: Progress = no_progress,
) -> None:
    """Put records into the trash. Their relations go with them, and their narrower terms move up.

    If anything links to them, say what becomes of the links: `unlink` removes them, `relink_to` takes them over.
    """
    with changing_in_turns(by, DELETED, Right.MANAGE_RECORDS, None, subject_of(records), progress) as log:
        to_delete = deletable(records, by=by, unlink=unlink, relink_to=relink_to)
        log.hold(HISTORY_KIND, [*to_delete, relink_to.pk] if relink_to else to_delete)
        were_public = public_among(to_delete)
        authorships = Relation.objects.filter(role=AUTHOR, target__in=among(to_delete))
        for work, relation in authorships.exclude(source__in=among(to_delete)).values_list("source", "pk"):
            publish(EditingAuthors(log, work, relation))
        for use in all_uses():
            use.delete_with(log, to_delete)
            use.relink(log, dict.fromkeys(to_delete, relink_to.pk if relink_to else None))
        _raise_narrower_terms(log, to_delete)
        RELATIONS.remove(log, list(Relation.objects.filter(involving(to_delete)).values_list("pk", flat=True)))
        redirects = dict(Redirect.objects.filter(record__in=among(to_delete)).values_list("pk", "former_pk"))
        REDIRECTS.remove(log, redirects)
        remove_records(log, to_delete, were_public)
        if relink_to:  # for the links that come back later, from the trash or a draft
            gone = [*to_delete, *redirects.values()]
            REDIRECTS.save(log, *(Redirect(former_pk=pk, record_id=relink_to.pk) for pk in gone))


def deletable(
    records: Sequence[Record], *, by: By, unlink: bool = False, relink_to: Record | None = None
) -> dict[int, Record]:
    """The records as they are now, or a refusal."""
    to_delete = {record.pk: record for record in all_reloaded_for(by, records)}
    _check_others(by, to_delete, keeps_links=relink_to is not None)
    if relink_to:
        _check_heir(reloaded_for(by, relink_to), to_delete)
    elif not unlink:
        _check_unused(to_delete)
    return to_delete


def _check_others(by: By, to_delete: dict[int, Record], *, keeps_links: bool) -> None:
    """No institution loses a link, or a relation that it keeps to itself, by another's deletion."""
    for record in to_delete.values():
        check_removal(by, record, is_merged=False)
    if not keeps_links and (used := used_by_others(to_delete, by)):
        raise needed_by_others(to_delete[min(used)].name)
    unreadable = Relation.objects.filter(involving(to_delete)).exclude(pk__in=relations_for(by).values("pk"))
    if ends := unreadable.values_list("source", "target").first():
        raise needed_by_others(next(to_delete[pk].name for pk in ends if pk in to_delete))


def _check_unused(to_delete: dict[int, Record]) -> None:
    for use in all_uses():
        for pk, count in use.counts(to_delete, SYSTEM).items():
            message = _("“%(name)s” is in use (%(uses)s). Say what is to become of these links.")
            raise Refused(message % {"name": to_delete[pk], "uses": use.counted(count)})


def _check_heir(heir: Record, to_delete: dict[int, Record]) -> None:
    is_same_kind = all(interchangeable(heir.kind, record.kind) for record in to_delete.values())
    if heir.pk in to_delete or not heir.is_linkable or not is_same_kind:
        message = _("“%(name)s” cannot take over the links. Choose a linkable record of the same kind that stays.")
        raise Refused(message % {"name": heir})
    for record in to_delete.values():
        if heir.is_publishable and not record.is_publishable:
            message = _("“%(name)s” is not publishable, but “%(other)s” is: the links would become public.")
            raise Refused(message % {"name": record, "other": heir})


def _raise_narrower_terms(log: Log, to_delete: dict[int, Record]) -> None:
    below = Record.objects.filter(parent__in=among(to_delete))
    drafts = [record.draft() for record in below if record.pk not in to_delete]
    for draft in drafts:
        while draft.parent_id in to_delete:
            draft.parent_id = to_delete[draft.parent_id].parent_id
    save_records(log, drafts)
