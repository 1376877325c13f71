"""What comes back with a record from the trash."""

from collections.abc import Collection

from authority import store
from authority.headings import headings_of, survivors_of
from authority.models import Redirect
from authority.tracked.relations import ENDS, REDIRECTS, RELATIONS
from authority.uses import all_uses
from core.bulk import chunks
from core.history.kinds import Kind
from core.history.recording import Log
from core.models import Change, ChangeSet


def restore_surroundings(log: Log, pk: int) -> None:
    """The links, relations, former identifiers and narrower terms that a record lost when it went to the trash."""
    deletions = Change.objects.filter(kind=store.KIND, object_id=pk, action=Change.Action.DELETE)
    if last := deletions.select_related("change_set").order_by("pk").last():
        for use in all_uses():
            use.restore_links(log, pk, last.change_set)
        _restore_rows(log, pk, last.change_set, RELATIONS, ENDS)
        dropped = last.change_set.changes.filter(kind=REDIRECTS.name, action=Change.Action.DELETE)
        take_back_from_heirs(log, [c.before["former_pk"] for c in dropped if c.before["record_id"] == pk])
        _restore_rows(log, pk, last.change_set, REDIRECTS, ("record_id",))
        _restore_narrower_terms(log, pk, last.change_set)


def take_back_from_heirs(log: Log, pks: Collection[int]) -> None:
    for chunk in chunks(pks):
        if handed_over := Redirect.objects.filter(former_pk__in=chunk, former_identifier=""):
            REDIRECTS.remove(log, [redirect.pk for redirect in handed_over])


def _restore_rows(log: Log, pk: int, deletion: ChangeSet, kind: Kind, ends: tuple[str, ...]) -> None:
    changes = deletion.changes.filter(kind=kind.name, action=Change.Action.DELETE)
    states = {change.object_id: change.before for change in changes if pk in map(change.before.get, ends)}
    parties = {state[end] for state in states.values() for end in ends if end in state}
    present, back = {None, *headings_of(parties), *survivors_of(parties)}, kind.existing(states)
    kind.put(log, {k: s for k, s in states.items() if k not in back and present.issuperset(map(s.get, ends))})


def _restore_narrower_terms(log: Log, pk: int, deletion: ChangeSet) -> None:
    """Those that nobody has moved since."""
    changes = deletion.changes.filter(kind=store.KIND, action=Change.Action.UPDATE)
    raised_to = {c.object_id: c.after["parent_id"] for c in changes if c.before.get("parent_id") == pk}
    drafts = [r.draft() for r in store.load_records(raised_to).values() if r.parent_id == raised_to[r.pk]]
    for draft in drafts:
        draft.parent_id = pk
    store.save_records(log, drafts)
