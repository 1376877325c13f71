"""Adds an authority record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_noop

from authority.description.elements import ELEMENTS
from authority.description.kinds import ACTORS
from authority.models import Record
from authority.models.relation import AUTHOR, TAKEN_FROM
from authority.operations.link_to_gnd import mark_unchecked
from authority.review.records import own_version, propose_new_record
from authority.sharing.access import records_for
from authority.sharing.rights import home_of, may_publish
from authority.store.records import new_records, save_records
from authority.store.uses import unit_counts
from core.accounts.rights import SYSTEM, By, Right
from core.elements.cleaning import clean_description
from core.elements.declaration import Description, Statement
from core.history.recording import changing
from core.models import Institution

_ADDED = gettext_noop("Authority record added")


def add_record(
    kind: str,
    description: Mapping[str, Sequence[Statement]],
    *,
    by: By,
    gnd_id: str | None = None,
    from_gnd: Description | None = None,
    parent: Record | None = None,
    institution: Institution | None = None,
    is_linkable: bool = True,
    is_publishable: bool = True,
    is_controlled: bool = False,
    is_incidental: bool = False,
) -> Record:
    """A record made by someone who may not publish is incidental: it waits for review, or for a public unit."""
    with changing(by, _ADDED, Right.ADD_NAMES) as log:
        stand_in = _stand_in(gnd_id, by) if gnd_id and kind in ACTORS else None
        (draft,) = (
            [replace(stand_in.draft(), kind=kind)] if stand_in else new_records([kind], institution or home_of(by))
        )
        draft.description = clean_description(ELEMENTS, description)
        draft.gnd_id, draft.parent_id = gnd_id or None, parent.pk if parent else None
        draft.from_gnd = from_gnd or {}
        draft.is_linkable, draft.is_publishable = is_linkable, is_publishable
        draft.is_controlled, draft.is_incidental = is_controlled, is_incidental or not may_publish(by)
        save_records(log, [draft])
        if is_publishable and not is_incidental and not may_publish(by):
            propose_new_record(log, draft)
        log.change_set.subject = log.change_set.subject or draft.name[:200]
    return own_version(by, Record.objects.get(pk=draft.pk))


def add_record_unchecked(kind: str, description: Mapping[str, Sequence[Statement]], *, by: By, **fields: Any) -> Record:
    """For programs, whose GND numbers are taken as given and checked afterwards."""
    with changing(by, _ADDED, Right.ADD_NAMES):
        record = add_record(kind, description, by=by, **fields)
        if record.gnd_id:
            mark_unchecked(record.pk, record.gnd_id)
    return record


def _stand_in(gnd_id: str, by: By) -> Record | None:
    """A record that was only made for the author of a work, and that nobody has touched, becomes the new one."""
    untouched = records_for(by).filter(gnd_id=gnd_id, version=1, is_incidental=True, is_publishable=True).first()
    if untouched is None or untouched.from_gnd or untouched.description.keys() != {"name"}:
        return None
    is_taken_over = any(TAKEN_FROM in one.origin for one in untouched.inverse_relations.filter(role=AUTHOR))
    return untouched if is_taken_over and not unit_counts([untouched.pk], SYSTEM) else None
