"""Turning what was picked into a local record."""

from collections.abc import Collection

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.gnd.entities import Entity
from authority.gnd.lookup import holder_of, require_kind
from authority.gnd.numbers import valid_number
from authority.kinds import DATED, RecordKind
from authority.models import Record
from authority.models.names import RecentPick
from authority.operations.add_record import add_record
from authority.picker.typed import LONGEST_NAME, split_dates
from authority.store import new_records, save_records
from core.errors import Refused
from core.folding import clean_line, sort_key
from core.history.recording import changing
from core.models import Term, User
from core.rights import By, Right, institutions_for

REMEMBERED = 200
_ADDED = gettext_noop("Authority record added")


def record_for_entity(entity: Entity, kinds: Collection[str], *, by: By) -> Record:
    with changing(by, gettext_noop("Taken over from the GND"), Right.ADD_NAMES, subject=entity.name) as log:
        if record := holder_of(entity):
            return record
        (draft,) = new_records([require_kind(entity, kinds)], institutions_for(by, Right.ADD_NAMES).first())
        draft.gnd_id, draft.from_gnd, draft.is_incidental = entity.number, entity.description, True
        save_records(log, [draft])
    return Record.objects.get(pk=draft.pk)


def record_for_term(term: Term, *, by: By) -> Record:
    """A resource type of the pick list has one record, known by its GND number or else by the term."""
    number = valid_number(term.code)
    namesakes = Record.objects.filter(kind=RecordKind.GENRE, name_key=sort_key(term.label), name=term.label)
    with changing(by, _ADDED, Right.ADD_NAMES):
        known = (Record.objects.filter(gnd_id=number) if number else namesakes).order_by("pk").first()
        description = {"name": [{"text": term.label}]}
        return known or add_record(RecordKind.GENRE.value, description, by=by, gnd_id=number, is_incidental=True)


def record_for_name(text: str, kind: str, *, by: By) -> Record:
    if len(text) > LONGEST_NAME:
        raise Refused(_("A name can have at most %(count)s characters.") % {"count": LONGEST_NAME})
    name, dates = split_dates(text) if kind in DATED else (clean_line(text), "")
    return add_record(kind, {"name": [{"text": name}], "existence": [{"text": dates}]}, by=by, is_incidental=True)


def require_linkable(record: Record, kinds: Collection[str]) -> None:
    if record.kind not in kinds:
        raise Refused(_("“%(name)s” is of a kind that does not belong here.") % {"name": record})
    if not record.is_linkable:
        raise Refused(
            _("“%(name)s” is a placeholder or a mere heading. Choose a narrower term, or link nothing.")
            % {"name": record}
        )


@transaction.atomic
def remember(user: User, record: Record) -> None:
    """A convenience of one user's, and so no part of the history."""
    RecentPick.objects.update_or_create(user=user, record=record, defaults={"picked_at": timezone.now()})
    forgotten = RecentPick.objects.filter(user=user).order_by("-picked_at").values_list("pk", flat=True)[REMEMBERED:]
    RecentPick.objects.filter(pk__in=list(forgotten)).delete()
