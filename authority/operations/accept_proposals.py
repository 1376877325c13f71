"""Writes what was proposed for records and relations. The caller has checked and removed the proposals."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

from authority.operations.link_to_gnd import prepare_to_identify
from authority.operations.relate_records import write_relation
from authority.review.records import ProposedRecord
from authority.review.relations import ProposedRelation
from authority.store.records import save_as_given
from authority.tracked.relations import RELATIONS
from core.history.recording import Log


def accept_records(log: Log, records: Sequence[ProposedRecord]) -> None:
    """A GND number comes last, since a name may have to be tidied before it gets one."""
    drafts = [replace(one.draft, is_incidental=one.draft.is_incidental and not one.proposal.is_new) for one in records]
    numbered = {one.record.pk: one for one in records if one.draft.gnd_id not in (None, one.record.gnd_id)}
    for draft in (draft for draft in drafts if draft.pk in numbered):
        accepted = numbered[draft.pk].record
        draft.gnd_id, draft.from_gnd = accepted.gnd_id, accepted.from_gnd
        if not draft.name:  # it is to come with the number
            draft.description = accepted.description
    save_as_given(log, drafts)
    for one in numbered.values():
        tidied = prepare_to_identify(log, one.record).draft()
        description = tidied.description if "name" in one.draft.description else one.draft.description
        save_as_given(
            log, [replace(tidied, description=description, gnd_id=one.draft.gnd_id, from_gnd=one.draft.from_gnd)]
        )


def accept_relations(log: Log, relations: Sequence[ProposedRelation]) -> None:
    for proposal, accepted, draft in relations:
        if proposal.is_new:
            draft = copy(draft)
            draft.is_internal, draft.keeper = None, RELATIONS.keeper_for(draft, draft.keeper)
        write_relation(log, None if proposal.is_new else accepted, None if proposal.is_removal else draft)
