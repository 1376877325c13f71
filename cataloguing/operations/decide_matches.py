"""Accepts or rejects an entity of the GND as the match for a record."""

from django.utils.translation import gettext_noop

from authority.gnd.entities import Entity
from authority.gnd.lookup import record_numbered_as, require_kind
from authority.models import Record
from authority.operations.confirm_merges import merge_as_shown
from authority.operations.link_to_gnd import (
    draft_with_entity,
    number_taken,
    prepare_to_identify,
    refuse_a_mistaken_holder,
    still_unlinked,
)
from authority.sharing.access import records_for
from authority.store.records import save_records
from cataloguing.models.matching import Rejection
from cataloguing.tracked.matches import REJECTIONS
from core.accounts.rights import By, Right
from core.history.recording import changing
from core.models import ChangeSet


def accept_match(record: Record, entity: Entity, *, by: By, merge_into: int | None = None) -> ChangeSet:
    """If another record has the number, the two are merged, but only if `merge_into` shows that this was meant.

    A merge that changes what is public is left to the page that shows this: it raises `UnseenChange`.
    """
    right = Right.MANAGE_RECORDS if merge_into else Right.ADD_NAMES
    with changing(by, gettext_noop("Matched with the GND"), right, subject=record.name) as log:
        record = still_unlinked(record, by)
        require_kind(entity, [record.kind])
        if (holder := record_numbered_as(entity)) and holder != record:
            if holder.pk != merge_into or not records_for(by).filter(pk=holder.pk).exists():
                raise number_taken(entity, holder, by)
            refuse_a_mistaken_holder(holder, entity, by)
            if holder.kind != record.kind and holder.kind in entity.kinds:  # it may yet have to learn that it is a town
                save_records(log, [draft_with_entity(holder, entity)])
            record = merge_as_shown(record, into=holder, by=by)
        save_records(log, [draft_with_entity(prepare_to_identify(log, record), entity)])
    return log.change_set


def reject_match(record: Record, number: str, *, by: By) -> ChangeSet | None:
    """Without a number, the record is set aside as one that the GND does not have."""
    action = gettext_noop("GND match rejected") if number else gettext_noop("Set aside as not in the GND")
    with changing(by, action, Right.ADD_NAMES, subject=record.name) as log:
        if not Rejection.objects.filter(record_pk=record.pk, number=number).exists():
            REJECTIONS.save(log, Rejection(record_pk=record.pk, number=number, name=record.name))
    return None if log.is_empty else log.change_set
