"""Restores links, relations, redirects and narrower terms when a record comes back from the trash."""

from collections.abc import Collection

from authority.description.headings import headings_of, survivors_of
from authority.models import Redirect
from authority.store.uses import all_uses
from authority.tracked.broader_terms import regain_narrower_terms
from authority.tracked.permissions import last_deletion
from authority.tracked.relations import ENDS, REDIRECTS, RELATIONS
from core.db.bulk import among
from core.history.kinds import TrackedKind
from core.history.recording import Log
from core.models import Change, ChangeSet


def restore_related(log: Log, pk: int) -> None:
    """The links, relations, former identifiers and narrower terms that a record lost when it went to the trash."""
    if last := last_deletion(pk):
        for use in all_uses():
            use.restore_links(log, pk, last.change_set)
        _restore_rows(log, pk, last.change_set, RELATIONS, ENDS)
        dropped = last.change_set.changes.filter(kind=REDIRECTS.name, action=Change.Action.DELETE)
        remove_link_redirects(log, [c.before["former_pk"] for c in dropped if c.before["record_id"] == pk])
        _restore_rows(log, pk, last.change_set, REDIRECTS, ("record_id",))
        regain_narrower_terms(log, pk)


def remove_link_redirects(log: Log, pks: Collection[int]) -> None:
    if handed_over := Redirect.objects.filter(former_pk__in=among(pks), former_identifier=""):
        REDIRECTS.remove(log, [redirect.pk for redirect in handed_over])


def _restore_rows(log: Log, pk: int, deletion: ChangeSet, kind: TrackedKind, ends: tuple[str, ...]) -> None:
    changes = deletion.changes.filter(kind=kind.name, action=Change.Action.DELETE)
    states = {change.object_id: change.before for change in changes if pk in map(change.before.get, ends)}
    parties = {state[end] for state in states.values() for end in ends if end in state}
    present, back = {None, *headings_of(parties), *survivors_of(parties)}, kind.existing(states)
    kind.put(log, {k: s for k, s in states.items() if k not in back and present.issuperset(map(s.get, ends))})
