"""Saves a record's form as one change: its description, options, GND number and relations."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.gnd.entities import Entity
from authority.models import Record, Relation
from authority.models.relation import AUTHOR, FROM_GND, TAKEN_FROM
from authority.operations.add_record import add_record
from authority.operations.edit_record import edit_record
from authority.operations.link_to_gnd import entity_for, link_entity, note_check, unlink_record
from authority.operations.move_records import move_records
from authority.operations.relate_records import add_relation, remove_relation
from authority.review.records import own_version
from authority.sharing.access import as_read_by
from authority.store.records import reloaded
from authority.tracked.relations import RELATIONS
from core.accounts.rights import By, Right, require
from core.elements.declaration import Description, first_text
from core.errors import Invalid, Refused
from core.history.recording import Log, changing


class RelationChanges(NamedTuple):
    entered: Sequence[Mapping[str, Any]] = ()
    """For each new or changed relation, the arguments of `add_relation`."""
    removed: Sequence[Relation] = ()


class InvalidRelation(Invalid):
    def __init__(self, invalid: Invalid, index: int) -> None:
        super().__init__(invalid.problems)
        self.index = index


def describe_record(
    record: Record, description: Description, relations: RelationChanges, *, by: By, **fields: Any
) -> Record:
    """Add the record if it is not saved yet. `fields` are those that change: kind, gnd_id, parent and the flags."""
    require(by, Right.ADD_NAMES)
    entity = entity_for(fields["gnd_id"], fields.get("kind") or record.kind) if fields.get("gnd_id") else None
    action = gettext_noop("Authority record edited") if record.pk else gettext_noop("Authority record added")
    with changing(by, action, Right.ADD_NAMES, subject=record.name) as log:
        record = (_edit if record.pk else _add)(record, description, entity, fields, by)
        if entity and any(row["role"] == AUTHOR and not row.get("replacing") for row in relations.entered):
            _drop_gnd_authors(log, record, relations)
        for relation in relations.removed:
            remove_relation(relation, by=by)
        for index, arguments in enumerate(relations.entered):
            try:
                add_relation(record, by=by, **arguments)
            except Invalid as invalid:
                raise InvalidRelation(invalid, index) from invalid
    return as_read_by(by, own_version(by, reloaded(record)))


def _drop_gnd_authors(log: Log, work: Record, relations: RelationChanges) -> None:
    """The authors in the form take the place of those that its new number has just brought."""
    shown = [*relations.removed, *(row.get("replacing") for row in relations.entered)]
    for relation in work.relations.filter(role=AUTHOR):
        if relation.origin.get(TAKEN_FROM) == FROM_GND and relation not in shown:
            RELATIONS.remove(log, [relation.pk])


def _add(record: Record, description: Description, entity: Entity | None, fields: dict[str, Any], by: By) -> Record:
    if entity and not entity.is_named and not first_text(description, "name"):
        message = _("The GND gives no name for the number %(number)s at present. Enter the name as well.")
        raise Refused(message % {"number": entity.number})
    fields = {"parent": record.parent} | fields
    if entity:
        fields |= {"gnd_id": entity.number, "from_gnd": entity.description}
    added = add_record(record.kind, description, by=by, **fields)
    if entity:
        note_check(added, entity)
    return added


def _edit(record: Record, description: Description, entity: Entity | None, fields: dict[str, Any], by: By) -> Record:
    own = {name: value for name, value in fields.items() if name not in ("gnd_id", "parent")}
    record = edit_record(record, description, by=by, version=record.version, **own)
    if "parent" in fields:
        move_records([record], under=fields["parent"], by=by)
    if "gnd_id" in fields and record.gnd_id != (entity.number if entity else None):
        if record.gnd_id:
            unlink_record(record, by=by)
        if entity:
            link_entity(record, entity, by=by)
    return record
