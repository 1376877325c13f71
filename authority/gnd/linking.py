"""Giving a record a GND number by hand, and taking it away."""

from contextlib import suppress

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.gnd.entities import Entity
from authority.gnd.lookup import get_entity, require_kind
from authority.gnd.numbers import clean_number
from authority.gnd.refresh import is_other_kind, linked
from authority.gnd.transport import Unavailable
from authority.models import Record
from authority.store import reloaded, save_records
from core.errors import Conflict
from core.history.recording import changing
from core.rights import By, Right, require


def link_record(record: Record, typed: str, *, by: By) -> Record:
    require(by, Right.ADD_NAMES)
    return link_entity(record, entity_for(typed, record.kind), by=by)


def entity_for(typed: str, kind: str) -> Entity:
    """Where the GND cannot be asked, this is the number alone, and a later refresh takes over the rest."""
    number = clean_number(typed)
    entity = Entity(number, (kind,), {})
    with suppress(Unavailable):
        entity = get_entity(number)
    if not entity.kinds or is_other_kind(kind, entity):
        require_kind(entity, [kind])
    return entity


def link_entity(record: Record, entity: Entity, *, by: By) -> Record:
    with changing(by, gettext_noop("Matched with the GND"), Right.ADD_NAMES, subject=record.name) as log:
        save_records(log, [linked(still_unlinked(record), entity)])
    return reloaded(record)


def still_unlinked(record: Record) -> Record:
    record = reloaded(record)
    if record.gnd_id:
        raise Conflict(_("“%(name)s” has been given a GND number in the meantime.") % {"name": record})
    return record


def unlink_record(record: Record, *, by: By) -> None:
    """All that came from the GND goes, except the name if the record has no other."""
    with changing(by, gettext_noop("GND number removed"), Right.ADD_NAMES, subject=record.name) as log:
        draft = reloaded(record).draft()
        draft.description.setdefault("name", [{"text": draft.name}])
        draft.gnd_id, draft.from_gnd = None, {}
        save_records(log, [draft])
