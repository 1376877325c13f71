"""Finds or adds the local record for a picked GND entity, listed term or typed name."""

from collections.abc import Collection

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import current_keys
from authority.description.kinds import DATED, RecordKind
from authority.gnd.entities import Entity
from authority.gnd.lookup import record_numbered_as, require_kind
from authority.gnd.numbers import valid_number
from authority.gnd.territories import stands_for, with_territories
from authority.models import Record
from authority.models.names import RecentPick
from authority.models.relation import AUTHOR
from authority.operations.add_record import add_record
from authority.operations.link_to_gnd import draft_with_entity, refuse_a_mistaken_holder
from authority.operations.relate_records import add_relation
from authority.picker.fit import Fit, fit_of
from authority.picker.options import namesakes_of
from authority.resolving.resolver import description_for
from authority.resolving.written import LONGEST_NAME, TypedName, WrittenName, split_dates
from authority.sharing.access import linkable_for, records_for, relations_for
from authority.store.records import reloaded, save_records
from core.accounts.rights import By, Right
from core.elements.declaration import Description
from core.errors import Refused
from core.history.recording import changing
from core.models import Institution, Term, User
from core.text.folding import clean_line, sort_key

REMEMBERED = 200
_ADDED = gettext_noop("Authority record added")


def record_for_entity(
    entity: Entity,
    kinds: Collection[str],
    *,
    by: By,
    institution: Institution | None = None,
    is_incidental: bool = True,
) -> Record:
    """The record that has the number may be one that another institution keeps hidden."""
    with changing(by, gettext_noop("Taken over from the GND"), Right.ADD_NAMES, subject=entity.name) as log:
        kind = require_kind(entity, kinds)
        if record := record_numbered_as(entity):
            refuse_a_mistaken_holder(record, entity, by)
            if not stands_for(record, kinds) and record.kind in set(entity.kinds) & set(with_territories(kinds)):
                with log.as_system():  # the record has yet to learn that it is a territory
                    save_records(log, [draft_with_entity(record, entity)])
            return reloaded(record)
        if not entity.is_named:
            message = _(
                "The GND gives no name for the number %(number)s. "
                "Add the name, and enter the number on its record's page."
            )
            raise Refused(message % {"number": entity.number})
        return add_record(
            kind,
            {},
            by=by,
            gnd_id=entity.number,
            from_gnd=entity.description,
            institution=institution,
            is_incidental=is_incidental,
        )


def record_for_term(term: Term, *, by: By, institution: Institution | None = None) -> Record:
    """A resource type of the pick list has one record, known by its GND number or else by the term."""
    number = valid_number(term.code)
    namesakes = records_for(by).filter(kind=RecordKind.GENRE, name_key=sort_key(term.label), name=term.label)
    with changing(by, _ADDED, Right.ADD_NAMES):
        known = (number and Record.objects.filter(gnd_id=number).first()) or namesakes.order_by("pk").first()
        description: Description = {"name": [{"text": term.label}]}
        return known or add_record(
            RecordKind.GENRE.value, description, by=by, gnd_id=number, institution=institution, is_incidental=True
        )


def record_for_name(
    text: str, kind: str, *, by: By, institution: Institution | None = None, as_namesake: bool = False
) -> Record:
    """A record that has got this name since the user searched is the one meant, unless a namesake is asked for."""
    if len(text) > LONGEST_NAME:
        raise Refused(_("A name can have at most %(count)s characters.") % {"count": LONGEST_NAME})
    typed = split_dates(text) if kind in DATED else TypedName(clean_line(text), "")
    with changing(by, _ADDED, Right.ADD_NAMES):
        known = [] if as_namesake else _named(typed, kind, by)
        if len(known) > 1:
            raise Refused(_("There are several records named “%(name)s”. Choose one from the list.") % {"name": text})
        if known:
            return known[0]
        description = description_for(WrittenName(*typed))
        return add_record(kind, description, by=by, institution=institution, is_incidental=True)


def work_by(author_pk: int, title: str, *, by: By, institution: Institution | None = None) -> Record:
    """This author's work of this title, which is added unless it is there."""
    with changing(by, _ADDED, Right.ADD_NAMES):
        if not (author := linkable_for(by).filter(pk=current_keys([author_pk]).get(author_pk, 0)).first()):
            raise Refused(_("This authority record no longer exists. Choose another."))
        namesakes = _named(TypedName(clean_line(title[:LONGEST_NAME]), ""), RecordKind.WORK, by)
        if known := relations_for(by).filter(role=AUTHOR, target=author, source__in=namesakes).first():
            return known.source
        work = record_for_name(title, RecordKind.WORK.value, by=by, institution=institution, as_namesake=True)
        add_relation(work, AUTHOR, author, by=by)
    return work


def _named(typed: TypedName, kind: str, by: By) -> list[Record]:
    records = [hit.record for hit in namesakes_of(typed.name, [kind], by) if not hit.variant]
    return [record for record in records if fit_of(typed, record.name, kind, record.dates) is Fit.SAME]


def require_linkable(record: Record, kinds: Collection[str]) -> None:
    if not stands_for(record, kinds):
        raise Refused(_("“%(name)s” is of a kind that does not belong here.") % {"name": record})
    if not record.is_linkable:
        message = _("“%(name)s” is a placeholder or a mere heading. Choose a narrower term, or link nothing.")
        raise Refused(message % {"name": record})


@transaction.atomic
def remember(user: User, record: Record) -> None:
    """A convenience of one user's, and so no part of the history."""
    RecentPick.objects.update_or_create(user=user, record=record, defaults={"picked_at": timezone.now()})
    forgotten = RecentPick.objects.filter(user=user).order_by("-picked_at").values_list("pk", flat=True)[REMEMBERED:]
    RecentPick.objects.filter(pk__in=list(forgotten)).delete()
