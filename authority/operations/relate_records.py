"""Relations and thesaurus references. Each is entered from one side and stored once."""

from dataclasses import replace

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Record, Relation
from authority.models.relation import AUTHOR, CITED, TAKEN_FROM
from authority.operations.edit_record import edit_record
from authority.relations.kinds import misfit_of
from authority.relations.roles import Roles, is_web_address
from authority.review.records import propose_new_record
from authority.review.relations import needs_review, own_versions, propose_relation
from authority.sharing.access import linkable_for, relations_for
from authority.sharing.rights import may_publish
from authority.store.events import EditingAuthors
from authority.store.loops import loop_through
from authority.store.records import in_use, reloaded, reloaded_for, save_records
from authority.store.uses import public_among
from authority.tracked.relations import RELATIONS
from core.accounts.rights import By, Right, require
from core.dates import parse_date
from core.db.events import publish
from core.elements.cleaning import LONGEST_LINE
from core.errors import Conflict, Invalid, Problem, Refused
from core.history.recording import Log, changing
from core.review.proposing import note_publishing
from core.text.folding import clean_line


def add_relation(
    record: Record,
    role: str,
    other: Record | None = None,
    *,
    by: By,
    is_inverse: bool = False,
    name: str = "",
    url: str = "",
    note: str = "",
    dates: str = "",
    replacing: Relation | None = None,
    publishes_new_party: bool = False,
) -> Relation:
    """Say what `other`, or the outside party with this name and address, is to `record`.

    `role` is a code of the vocabulary, and `is_inverse` picks its second side: `parent`, inverse, adds a child.
    With `replacing`, that relation is changed instead, unless someone has changed it since it was read.
    """
    action = gettext_noop("Relation changed") if replacing else gettext_noop("Relation added")
    with changing(by, action, Right.ADD_NAMES, subject=record.name) as log:
        roles, old = Roles(), _current(replacing, by) if replacing else None
        if old and replacing and sameness(old, roles) != sameness(replacing, roles):
            raise Conflict(_("Someone else has changed “%(title)s” in the meantime.") % {"title": old})
        relation = Relation(pk=old.pk, origin=old.origin, keeper=old.keeper) if old else Relation()
        relation.is_internal = old.is_internal if old else None
        relation.role, relation.note, relation.dates = role, _paragraphs(note), clean_line(dates)
        relation.adopt()
        relation.source, is_inverse = reloaded_for(by, record), roles.side(role, is_inverse).is_inverse
        if other is None:
            relation.target_name, relation.target_url = clean_line(name), clean_line(url)
            relation.is_inverse = is_inverse
        elif is_inverse:
            relation.source, relation.target = _party(other, by), relation.source
        else:
            relation.target = _party(other, by)
        if problems := _problems(relation, old or Relation(), roles, by):
            raise Invalid(problems)
        if loop := loop_through(relation, roles, by):
            raise Invalid([Problem(str(loop), part="other")])
        if other and publishes_new_party and role != AUTHOR:  # an author is public with the work
            _publish_with(log, record, reloaded(other))
        write_relation(log, old, relation)
    return relation


def remove_relation(relation: Relation, *, by: By) -> None:
    with changing(by, gettext_noop("Relation removed"), Right.ADD_NAMES, subject=str(relation)) as log:
        write_relation(log, _current(relation, by), None)


def write_relation(log: Log, old: Relation | None, new: Relation | None) -> None:
    """Add, change or remove it, or propose that."""
    if needs_review(log.by, old, new):
        propose_relation(log, old, new)
        return
    _announce_authors(log, old, new)
    if new:
        RELATIONS.save(log, new)
    elif old:
        RELATIONS.remove(log, [old.pk])
    if old and old.is_internal and not (new and new.is_internal):
        note_publishing(RELATIONS.name, [old.pk])


def publish_relation(relation: Relation, party: Record, *, by: By) -> None:
    """Make a relation public that is internal, or whose other party would wait for a public unit."""
    with changing(by, gettext_noop("Relation changed"), Right.ADD_NAMES, subject=str(relation)) as log:
        relation = _current(relation, by)
        if relation.is_internal:
            if not may_publish(by, relation.keeper):
                require(by, Right.PUBLISH, relation.keeper)
            relation.is_internal = None
            relation.drop_from_origin(TAKEN_FROM)
            RELATIONS.save(log, relation)
            note_publishing(RELATIONS.name, [relation.pk])
        if not (relation.role == AUTHOR and relation.target_id == party.pk):
            edit_record(party, {}, by=by, is_incidental=False)


def sameness(relation: Relation, roles: Roles) -> tuple[object, ...]:
    """Equal for two relations that say the same, from whichever side they were entered."""
    said = (relation.role, relation.note, relation.dates)
    if relation.target_id is None:
        return (*said, relation.source_id, relation.target_name, relation.target_url, relation.is_inverse)
    ends = (relation.source_id, relation.target_id)[:: -1 if relation.is_inverse else 1]
    return (*said, *(ends if roles.side(relation.role, True).is_inverse else sorted(ends)))


def _announce_authors(log: Log, old: Relation | None, new: Relation | None) -> None:
    """A note or a date changes nothing about who the authors are."""
    if old and new and _parties_of(old) == _parties_of(new):
        return
    if old and old.role == AUTHOR:
        publish(EditingAuthors(log, old.source_id, old.pk))
    if new and new.role == AUTHOR:
        publish(EditingAuthors(log, new.source_id))
    if new and old and AUTHOR in (old.role, new.role):
        new.is_internal = None
        new.drop_from_origin(CITED, TAKEN_FROM)


def _parties_of(relation: Relation) -> tuple[object, ...]:
    return relation.role, relation.source_id, relation.target_id, relation.target_name


def _paragraphs(note: str) -> str:
    return "\n".join(filter(None, map(clean_line, note.splitlines())))


def _publish_with(log: Log, record: Record, party: Record) -> None:
    """A name that was made for this relation alone becomes as public as the record. One in use elsewhere does not."""
    is_waiting = party.is_incidental and party.is_publishable and not party.is_controlled
    if not is_waiting or in_use([party.pk]) or not public_among([record.pk]):
        return
    if may_publish(log.by):
        save_records(log, [replace(party.draft(), is_incidental=False)])
    else:
        propose_new_record(log, party.draft())


def _party(other: Record, by: By) -> Record:
    return linkable_for(by).filter(pk=other.pk).first() or reloaded_for(by, other)


def _current(relation: Relation, by: By) -> Relation:
    for current in own_versions(by, relations_for(by).filter(pk=relation.pk)):
        return current
    raise Refused(_("This relation has been removed in the meantime."))


def _problems(relation: Relation, old: Relation, roles: Roles, by: By) -> list[Problem]:
    """What an import brought passes as long as it stays as it is."""
    causes = {}
    if not relation.role or (relation.role != old.role and not roles.knows(relation.role)):
        causes["role"] = _("Choose a role.")
    if not (relation.target_id or relation.target_name or relation.target_url):
        causes["other"] = _("Choose an authority record, or name a party outside this installation.")
    elif relation.target_id == relation.source_id:
        causes["other"] = _("A record cannot be related to itself.")
    elif _parties_of(relation) != _parties_of(old) and (misfit := misfit_of(relation, roles)):
        causes["other"] = misfit
    elif _is_entered(relation, roles, by):
        causes["other"] = _("This relation has already been entered.")
    if relation.target_url not in ("", old.target_url) and not is_web_address(relation.target_url):
        message = _("“%(url)s” is no web address. It should start with https://.")
        causes["url"] = message % {"url": relation.target_url[:80]}
    if relation.dates not in ("", old.dates):
        try:
            parse_date(relation.dates)
        except Refused as refusal:
            causes["dates"] = str(refusal)
    texts = {"name": relation.target_name, "url": relation.target_url, "note": relation.note, "dates": relation.dates}
    for part in (part for part, text in texts.items() if len(text) > LONGEST_LINE):
        causes[part] = _("The text is longer than %(count)s characters. Split it.") % {"count": LONGEST_LINE}
    return [Problem(message, part=part) for part, message in causes.items()]


def _is_entered(relation: Relation, roles: Roles, by: By) -> bool:
    near = relations_for(by).filter(Q(source=relation.source_id) | Q(target=relation.source_id), role=relation.role)
    others = (other for other in own_versions(by, near) if other.pk != relation.pk)
    return any(sameness(other, roles) == sameness(relation, roles) for other in others)
