"""Giving a record a GND number with what the GND says, and taking it away."""

from contextlib import suppress

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.gnd.entities import Entity
from authority.gnd.lookup import get_entity, require_kind
from authority.gnd.numbers import clean_number
from authority.gnd.transport import Unavailable
from authority.kinds import RecordKind
from authority.models import Record, RecordDraft
from authority.store import reloaded, save_records
from core.elements.declaration import INTERNAL, ORIGIN, Statement
from core.errors import Conflict
from core.history.recording import changing
from core.rights import By, Right, require

_PEOPLE = {RecordKind.PERSON.value, RecordKind.FAMILY.value}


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


def is_other_kind(kind: str, entity: Entity) -> bool:
    """Finer differences are no fault: archives enter as a corporate body what the GND calls a place or an event."""
    return (kind in _PEOPLE) != (entity.kinds[0] in _PEOPLE)


def linked(record: Record, entity: Entity) -> RecordDraft:
    draft = record.draft()
    draft.gnd_id, draft.from_gnd = entity.number, entity.description
    # A file's name and years stand in for the GND's until these are fetched, unless someone has edited the record.
    if record.gnd_id and record.version == 1:
        for name in ("name", "existence"):
            if name in entity.description and (stand_in := _imported(draft, name)):
                del draft.description[name]
                if name == "name" and stand_in["text"] not in entity.names:
                    _keep_as_variant(draft, stand_in)
    return draft


def _imported(draft: RecordDraft, name: str) -> Statement | None:
    statements = draft.description.get(name, [])
    return statements[0] if len(statements) == 1 and "import" in statements[0].get(ORIGIN, {}) else None


def _keep_as_variant(draft: RecordDraft, name: Statement) -> None:
    variant = {"text": name["text"]} | ({INTERNAL: True} if name[ORIGIN]["import"] == "internal" else {})
    draft.description["variant_names"] = [*draft.description.get("variant_names", ()), variant]
