"""Finds a term's place in the thesaurus after it, or a term above it, has been in the trash.

A deletion raises the narrower terms, and a term that returns before its broader term has to stand elsewhere for now.
Neither is anyone's decision, so the history is read back to the broader term that someone last chose.
"""

from collections.abc import Collection
from dataclasses import replace

from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of, survivors_of
from authority.models import Record
from authority.models.record import HISTORY_KIND
from authority.store import records as store
from authority.store.loops import way_up
from core.history.recording import Log
from core.history.trash import RESTORED
from core.models import Change

DELETED = gettext_noop("Authority record deleted")
_PARENT = "parent_id"


def intended_parent(pk: int, present: int | None, returning: Collection[int] = ()) -> int | None:
    """The chosen broader term or, while that is gone, the nearest one above it. `present` is the one it has or had."""
    parent, seen = _chosen_parent(pk, present), {pk}
    while parent and parent not in seen and parent not in returning and not headings_of([parent]):
        seen.add(parent)
        parent = survivors_of([parent]).get(parent) or _chosen_parent(parent, None)
    return None if parent in seen else parent


def regain_narrower_terms(log: Log, pk: int) -> None:
    """Those that nobody has moved since."""
    term = Record.objects.get(pk=pk)
    displaced = _in_force().filter(change_set__action__in=(DELETED, RESTORED)).values("object_id")
    beside = Record.objects.filter(pk__in=displaced, kind=term.kind, parent=term.parent_id).exclude(pk=pk)
    own = [one for one in beside if intended_parent(one.pk, one.parent_id) == pk and not way_up(pk, one.pk)]
    store.save_records(log, [replace(one.draft(), parent_id=pk) for one in own])


def _chosen_parent(pk: int, present: int | None) -> int | None:
    changes = _in_force().filter(object_id=pk).exclude(action=Change.Action.CREATE).order_by("-pk")
    for action, cause, state in changes.values_list("action", "change_set__action", "before"):
        before = state or {}
        if action == Change.Action.DELETE or (_PARENT in before and cause in (DELETED, RESTORED)):
            present = before.get(_PARENT)
        elif _PARENT in before:
            break
    return present


def _in_force() -> QuerySet[Change]:
    return Change.objects.filter(kind=HISTORY_KIND, change_set__undoes=None, change_set__is_undone=False)
