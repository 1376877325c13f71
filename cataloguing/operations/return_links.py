"""Gives a record that comes back the links which the history had meanwhile handed to its successor."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from authority.models import Redirect
from authority.models.record import HISTORY_KIND as RECORD
from authority.tracked.relations import REDIRECTS
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.models import Link
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.store.units import rewrite_units
from core.elements.declaration import Description, Statement
from core.history.kinds import State
from core.history.recording import BroughtBack, open_log
from core.models import Change, ChangeSet


class _Detour(NamedTuple):
    """Since a change set, links to a record have led to its successor. From now on they lead to `target`."""

    record: int
    successor: int
    target: int
    since: int


def return_redirected_links(event: BroughtBack) -> None:
    """A link that the trash or an undo gave back during a merge went to the survivor, which no undo knows of."""
    if (log := open_log()) is None:
        return
    for detour in _ended_detours(event.change_set):
        changes = _replayed_during(detour) | _redone_with(detour, event.change_set)
        strayed = changes.filter(object_id__in=Link.objects.filter(record=detour.successor).values("unit"))
        for pk, former in strayed.order_by("-pk").values_list("object_id", "before"):
            with log.as_system():
                rewrite_units(log, [pk], partial(_returned, detour, former or {}))


def _ended_detours(change_set: ChangeSet) -> Iterator[_Detour]:
    """After a chain of merges, a redirect only goes one record back."""
    back = change_set.changes.filter(kind=RECORD, action=Change.Action.CREATE)
    for change in list(change_set.changes.filter(kind=REDIRECTS.name).exclude(action=Change.Action.CREATE)):
        redirect = Redirect.objects.filter(pk=change.object_id).first()
        record = redirect.former_pk if redirect else change.before.get("former_pk")
        target = redirect.record_id if redirect else record
        made = Change.objects.filter(kind=REDIRECTS.name, object_id=change.object_id, action=Change.Action.CREATE)
        since = made.order_by("pk").values_list("change_set", flat=True).last()
        if since and "record_id" in change.before and back.filter(object_id=target).exists():
            yield _Detour(record, change.before["record_id"], target, since)


def _replayed_during(detour: _Detour) -> QuerySet[Change]:
    """The earlier deletions and edits of units that were taken back meanwhile."""
    earlier = Change.objects.filter(kind=UNIT, change_set__lt=detour.since)
    was_back = Exists(earlier.filter(object_id=OuterRef("object_id"), pk__gt=OuterRef("pk")))
    undone = ChangeSet.objects.filter(pk__gt=detour.since, undoes__is_undone=True).values("undoes")
    return earlier.filter(
        Q(~was_back, action=Change.Action.DELETE) | Q(action=Change.Action.UPDATE, change_set__in=undone)
    )


def _redone_with(detour: _Detour, undoing: ChangeSet) -> QuerySet[Change]:
    """A redo takes the returned links along again. The next undo replays the merge itself, which lacks them."""
    if undoing.undoes_id is None:
        return Change.objects.none()
    replayed = Change.objects.filter(kind=UNIT, change_set=undoing.undoes_id).values("object_id")
    redone = Change.objects.filter(kind=UNIT, change_set=detour.since, action=Change.Action.UPDATE)
    return redone.exclude(object_id__in=replayed)


def _returned(detour: _Detour, former: State, description: Description) -> Description:
    names = former.keys() & LINK_ELEMENTS & description.keys()
    return {name: _returned_links(detour, former[name] or [], description[name]) for name in names}


def _returned_links(detour: _Detour, former: list[Statement], now: list[Statement]) -> list[Statement]:
    """They are told apart by their other parts. Where one alone leads to the successor, it may have been edited."""
    links = list(now)
    arrived = [link for link in former if link["record"] in (detour.record, detour.successor)]
    places = [index for index, link in enumerate(now) if link["record"] == detour.successor]
    is_plain = len(arrived) == len(places) == 1
    for old in arrived:
        index = next((i for i in places if is_plain or now[i] == old | {"record": detour.successor}), None)
        if index is not None:
            places.remove(index)
            if old["record"] == detour.record:
                links[index] = now[index] | {"record": detour.target}
    return links
