"""Gives a record a GND number with the GND's description, or removes both."""

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.kinds import RecordKind
from authority.gnd.entities import Entity
from authority.gnd.lookup import UnknownNumber, get_entity, record_numbered_as, require_kind
from authority.gnd.numbers import clean_number
from authority.gnd.transport import Unavailable
from authority.models import Record, RecordDraft
from authority.models.gnd import AWAITING, Comparison, NumberProblem
from authority.review.records import is_reviewed, own_version
from authority.sharing.access import as_read_by, knows
from authority.store.checks import not_to_be_given
from authority.store.events import IdentifyingRecord, RecordsChanged
from authority.store.records import own_reloaded, reloaded, save_records
from core.accounts.rights import By, Right, require
from core.db.events import publish
from core.elements.declaration import INTERNAL, ORIGIN, Statement
from core.elements.statements import filled
from core.errors import Conflict, Refused
from core.history.recording import Log, changing

_PEOPLE = {RecordKind.PERSON.value, RecordKind.FAMILY.value}
_ABSTRACT = {RecordKind.WORK.value, RecordKind.SUBJECT.value}
_CONCRETE = {RecordKind.BODY.value, RecordKind.PLACE.value}
_LEFT_BEHIND = "gnd_name"
"""In the `origin` of a name: the text that stayed when a GND number was removed, since a record needs a name."""


def link_record(record: Record, typed: str, *, by: By) -> Record:
    require(by, Right.ADD_NAMES)
    return link_entity(record, entity_for(typed, record.kind), by=by)


def entity_for(typed: str, kind: str) -> Entity:
    """Where the GND cannot be asked or does not have the number yet, this is the number alone, as unchecked."""
    number = clean_number(typed)
    try:
        entity = get_entity(number)
    except (Unavailable, UnknownNumber) as failure:
        finding = NumberProblem.NEW if isinstance(failure, UnknownNumber) else NumberProblem.UNCHECKED
        return Entity(number, (kind,), {}, unchecked=finding.value)
    if not entity.kinds or is_other_kind(kind, entity):
        require_kind(entity, [kind])
    return entity


def link_entity(record: Record, entity: Entity, *, by: By) -> Record:
    with changing(by, gettext_noop("Matched with the GND"), Right.ADD_NAMES, subject=record.name) as log:
        record = still_unlinked(record, by)
        if (holder := record_numbered_as(entity)) and holder != record:
            raise number_taken(entity, holder, by)
        save_records(log, [draft_with_entity(prepare_to_identify(log, record), entity)])
        note_check(record, entity)
    return own_version(by, reloaded(record))


def prepare_to_identify(log: Log, record: Record) -> Record:
    """For a number that is only proposed, this waits until it is accepted."""
    if is_reviewed(log.by, record):
        return own_version(log.by, reloaded(record))
    publish(IdentifyingRecord(log, record))
    return reloaded(record)


def note_check(record: Record, entity: Entity) -> None:
    if entity.unchecked:
        mark_unchecked(record.pk, entity.number, entity.unchecked)
    else:
        Comparison.objects.filter(record=record).delete()


def mark_unchecked(pk: int, number: str, cause: str = NumberProblem.UNVERIFIED) -> None:
    """The number is shown as unchecked until `authority.gnd.rechecking` has had an answer."""
    finding = {"number": number, "compared_at": timezone.now(), "problem": cause, "successor": ""}
    Comparison.objects.update_or_create(record_id=pk, defaults=finding)


def follow_kinds(event: RecordsChanged) -> None:
    """A number that fitted a record's former kind need not fit its new one."""
    for new, old in event.edits():
        if new.gnd_id and new.gnd_id == old.gnd_id and new.kind != old.kind:
            mark_unchecked(new.pk, new.gnd_id)


def pending_check(record: Record) -> str:
    """Why the record's number is unchecked, if it is."""
    awaiting = Comparison.objects.filter(record=record, number=record.gnd_id, problem__in=AWAITING).first()
    return str(NumberProblem(awaiting.problem).label) if awaiting else ""


def number_taken(entity: Entity, holder: Record, by: By) -> Conflict:
    if not knows(by, holder.pk):
        return not_to_be_given()
    message = _("The number %(number)s already belongs to “%(name)s”. If both are the same, merge them.")
    return Conflict(message % {"number": entity.number, "name": as_read_by(by, holder)})


def still_unlinked(record: Record, by: By) -> Record:
    record = own_version(by, reloaded(record))
    if record.gnd_id:
        raise Conflict(_("“%(name)s” has been given a GND number in the meantime.") % {"name": record})
    return record


def unlink_record(record: Record, *, by: By) -> None:
    """All that came from the GND goes, except the name if the record has no other. That gives way to the next."""
    with changing(by, gettext_noop("GND number removed"), Right.ADD_NAMES, subject=record.name) as log:
        draft = own_reloaded(by, record).draft()
        draft.description.setdefault("name", [{"text": draft.name, ORIGIN: {_LEFT_BEHIND: draft.name}}])
        draft.gnd_id, draft.from_gnd = None, {}
        save_records(log, [draft])


def has_a_former_numbers_name(record: Record | RecordDraft) -> bool:
    return bool(record.description.get("name", [{}])[0].get(ORIGIN, {}).get(_LEFT_BEHIND) == record.name)


def is_other_kind(kind: str, entity: Entity) -> bool:
    """Finer differences are no fault: archives enter as a corporate body what the GND calls a place or an event.

    Anything but a person can be a subject.
    """
    theirs = entity.kinds[0]
    if kind in _CONCRETE and theirs in _ABSTRACT:
        return True
    return (kind == RecordKind.WORK and theirs in _CONCRETE) or (kind in _PEOPLE) != (theirs in _PEOPLE)


def refuse_a_mistaken_holder(holder: Record, entity: Entity, by: By) -> None:
    """A person who has been given a town's number by mistake must not be taken for the town."""
    if not is_other_kind(holder.kind, entity):
        return
    if not knows(by, holder.pk):
        raise Refused(_("This number cannot be linked here."))
    message = _("The number of “%(name)s” has been given to “%(other)s”, which is of another kind. Remove it there.")
    raise Refused(message % {"name": entity, "other": as_read_by(by, holder)})


def draft_with_entity(record: Record, entity: Entity) -> RecordDraft:
    draft = record.draft()
    draft.gnd_id, draft.from_gnd = entity.number, entity.description
    if not entity.is_named and "name" in record.from_gnd:
        draft.from_gnd = entity.description | {"name": record.from_gnd["name"]}
    if entity.is_named and has_a_former_numbers_name(record):
        del draft.description["name"]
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
    variant = filled({"text": name["text"], INTERNAL: name[ORIGIN]["import"] == "internal"})
    draft.description["variant_names"] = [*draft.description.get("variant_names", ()), variant]
