"""Taking the names of withdrawn records out of public texts, in one change."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Record, Relation
from authority.operations.edit_record import edit_record
from authority.tracked.relations import RELATIONS
from cataloguing.description.cleaning import describe_draft
from cataloguing.mentions.mention import Mention
from cataloguing.mentions.search import Mentions
from cataloguing.models import Unit
from cataloguing.store.units import save_units
from core.accounts.rights import By, Right
from core.elements.declaration import INTERNAL, Description, Statement
from core.errors import Refused
from core.history.recording import Log, changing
from core.text.folding import clean_line

LONGEST_WORDING = 200


def hide_mentions(records: QuerySet[Record], keys: Collection[str], *, by: By) -> int:
    """Make the statements with these keys internal. Gives their number; one that has changed since stays as it is."""
    with changing(by, gettext_noop("Texts with a withdrawn name hidden"), Right.ADD_NAMES) as log:
        chosen = [mention for mention in _chosen(Mentions(records, by), keys) if mention.can_be_hidden]
        _save(log, chosen, lambda mention: mention.statement | {INTERNAL: True})
    return len(chosen)


def reword_mentions(records: QuerySet[Record], keys: Collection[str], wording: str, *, by: By) -> int:
    """Put `wording` in place of the names in the statements with these keys. Gives their number."""
    wording = clean_line(wording)
    if not 0 < len(wording) <= LONGEST_WORDING:
        message = _("Type what is to stand in place of the name, in at most %(count)s characters.")
        raise Refused(message % {"count": LONGEST_WORDING})
    with changing(by, gettext_noop("Withdrawn name replaced in texts"), Right.ADD_NAMES) as log:
        mentions = Mentions(records, by)
        chosen = [mention for mention in _chosen(mentions, keys) if mention.can_be_reworded]
        _save(log, chosen, lambda mention: mention.reworded(mentions.spotter, wording))
    return len(chosen)


def _chosen(mentions: Mentions, keys: Collection[str]) -> list[Mention]:
    if not keys:
        raise Refused(_("Tick at least one text."))
    return [mention for mention in mentions.all() if mention.may_change and mention.key in keys]


def _save(log: Log, mentions: Iterable[Mention], changed: Callable[[Mention], Statement]) -> None:
    by_place = defaultdict(list)
    for mention in mentions:
        by_place[mention.place].append((mention, changed(mention)))
    units, drafts = {}, []
    for place, changes in by_place.items():
        if isinstance(place, Unit):
            units[place.pk], draft = place, place.draft()
            describe_draft(draft, _edited(place.description, changes), by=log.by)
            drafts.append(draft)
        elif isinstance(place, Relation):
            for mention, statement in changes:
                setattr(place, mention.element.name, statement["text"])
            place.adopt()
            RELATIONS.save(log, place)
        else:
            edit_record(place, _edited(place.description, changes), by=log.by)
    save_units(log, drafts, units)


def _edited(description: Description, changes: Sequence[tuple[Mention, Statement]]) -> Description:
    edited: Description = {}
    for mention, new in changes:
        name = mention.element.name
        edited[name] = [new if old == mention.statement else old for old in edited.get(name, description[name])]
    return edited
