"""Taking the names of withdrawn records out of public texts, in one change."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Record, Relation
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import write_relation
from cataloguing.description.cleaning import describe_draft
from cataloguing.mentions.mention import Mention, places_in
from cataloguing.mentions.search import Mentions
from cataloguing.models import Attachment, Portrait, Unit
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.store.turns import hold_units, save_in_turns
from cataloguing.tracked.attachments import ATTACHMENTS
from cataloguing.tracked.portraits import PORTRAITS
from core.accounts.rights import By, Right
from core.elements.declaration import INTERNAL, Description, Statement
from core.errors import Refused
from core.history.recording import Log
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress
from core.text.folding import clean_line

LONGEST_WORDING = 200


def hide_mentions(records: QuerySet[Record], keys: Collection[str], *, by: By, progress: Progress = no_progress) -> int:
    """Make the statements with these keys internal. Gives their number; one that has changed since stays as it is."""
    with _changing_texts(by, gettext_noop("Texts with a withdrawn name hidden"), keys, progress) as log:
        with log.aside():
            chosen = [mention for mention in _chosen(Mentions(records, by), keys) if mention.can_be_hidden]
        _save(log, chosen, lambda mention: mention.statement | {INTERNAL: True})
    return len(chosen)


def reword_mentions(
    records: QuerySet[Record], keys: Collection[str], wording: str, *, by: By, progress: Progress = no_progress
) -> int:
    """Put `wording` in place of the names in the statements with these keys. Gives their number."""
    wording = clean_wording(wording)
    with _changing_texts(by, gettext_noop("Withdrawn name replaced in texts"), keys, progress) as log:
        with log.aside():
            mentions = Mentions(records, by)
            chosen = [mention for mention in _chosen(mentions, keys) if mention.can_be_reworded]
        _save(log, chosen, lambda mention: mention.reworded(mentions.spotter, wording))
    return len(chosen)


def clean_wording(typed: str) -> str:
    if not 0 < len(wording := clean_line(typed)) <= LONGEST_WORDING:
        message = _("Type what is to stand in place of the name, in at most %(count)s characters.")
        raise Refused(message % {"count": LONGEST_WORDING})
    return wording


@contextmanager
def _changing_texts(by: By, action: str, keys: Collection[str], progress: Progress) -> Iterator[Log]:
    with changing_in_turns(by, action, Right.ADD_NAMES, progress=progress) as log:
        if not keys:
            raise Refused(_("Tick at least one text."))
        places = places_in(keys)
        for kind, pks in places.items():
            log.hold(kind, pks)
        hold_units(log, places[HISTORY_KIND])
        yield log


def _chosen(mentions: Mentions, keys: Collection[str]) -> list[Mention]:
    return [mention for mention in mentions.all() if mention.may_change and mention.key in keys]


def _save(log: Log, mentions: Iterable[Mention], changed: Callable[[Mention], Statement]) -> None:
    by_place = defaultdict(list)
    with log.aside():
        for mention in mentions:
            by_place[mention.place].append((mention, changed(mention)))
        units = {place.pk: place for place in by_place if isinstance(place, Unit)}
        drafts = [unit.draft() for unit in units.values()]
        for unit, draft in zip(units.values(), drafts, strict=True):
            describe_draft(draft, _edited(unit.description, by_place.pop(unit)), by=log.by)
    for place, changes in by_place.items():
        if isinstance(place, Relation):
            for mention, statement in changes:
                setattr(place, mention.element.name, statement["text"])
            place.adopt()
            write_relation(log, Relation.objects.get(pk=place.pk), place)
        elif isinstance(place, Record):
            edit_record(place, _edited(place.description, changes), by=log.by)
    files = [(place, *changes[0]) for place, changes in by_place.items() if isinstance(place, Attachment | Portrait)]
    for file, mention, statement in files:
        setattr(file, mention.element.name, statement["text"])
        file.is_public = INTERNAL not in statement
    ATTACHMENTS.save(log, *(place for place in by_place if isinstance(place, Attachment)))
    PORTRAITS.save(log, *(place for place in by_place if isinstance(place, Portrait)))
    save_in_turns(log, drafts, units)


def _edited(description: Description, changes: Sequence[tuple[Mention, Statement]]) -> Description:
    edited: Description = {}
    for mention, new in changes:
        name = mention.element.name
        edited[name] = [new if old == mention.statement else old for old in edited.get(name, description[name])]
    return edited
