"""Tells from the history when objects came and went.

An object's life begins with its first creation, and ends with a deletion that has not been taken back. One that is
gone because its creation was undone has never lived.

The history is read once and sorted out here. Joined with itself, it takes PostgreSQL quadratic time after an import,
until the tables have been analysed.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from django.utils import timezone

from core.accounts.rights import Right
from core.db.bulk import among
from core.history.kinds import State
from core.history.trash import RESTORED
from core.models import Change, ChangeSet
from exports.figures.years import Year

_TO_IMPORT = (Right.IMPORT_EXPORT, Right.IMPORT_NEW, Right.MANAGE_RECORDS, Right.MANAGE_INSTALLATION)
"""Every import, in any release, runs under one of these rights, and describing under none of them.

An authority editor imports with the right to curate, and the demo is loaded with that to manage the installation.
"""


class Deed(NamedTuple):
    """What the figures need to know of a change set."""

    year: int
    is_import: bool
    is_first_doing: bool
    """An undo, a redo and a restore bring back what has been there before."""
    takes_back_creation: bool


class Gone(NamedTuple):
    """An object that has been deleted, as it last was."""

    pk: int
    scope: int | None
    state: State


class Survey:
    """What is counted: some years, at some institutions together. Use it within one snapshot."""

    def __init__(self, years: Sequence[Year], institutions: Collection[int]) -> None:
        self.years, self.institutions = years, institutions
        deeds = _deeds_since(years[0])
        self.lives_of: Callable[[str], Lives] = cache(lambda kind: Lives(kind, years[0], institutions, deeds))


class Lives:
    """Of the objects of one kind, from the start of a year until today. The others have been there all along."""

    def __init__(self, kind: str, since: Year, institutions: Collection[int], deeds: Mapping[int, Deed]) -> None:
        changes = Change.objects.filter(kind=kind, change_set__at__gte=since.start).exclude(action=Change.Action.UPDATE)
        self._beginnings: dict[int, Deed] = {}
        deletions: dict[int, tuple[int, int]] = {}
        rows = changes.order_by("pk").values_list("pk", "object_id", "action", "owner", "change_set")
        for change, pk, action, owner, change_set in rows.iterator():
            deed = deeds[change_set]
            deletions.pop(pk, None)
            if action == Change.Action.CREATE and deed.is_first_doing:
                self._beginnings.setdefault(pk, deed)
            elif action == Change.Action.DELETE and owner in institutions and not deed.takes_back_creation:
                deletions[pk] = change, deed.year
        self._years_of_deletions = dict(deletions.values())

    def begun_in(self, year: Year, *, imported: bool | None = None) -> set[int]:
        begun = self._beginnings.items()
        return {pk for pk, deed in begun if deed.year == year.number and imported in (None, deed.is_import)}

    def begun_after(self, year: Year) -> set[int]:
        return {pk for pk, deed in self._beginnings.items() if deed.year > year.number}

    def ended_after(self, year: Year, keys: Sequence[str]) -> list[Gone]:
        """What was there at the year's end and is gone today, with these keys of its last state."""
        later = self.begun_after(year)
        return [gone for gone in self._deleted_after(year, keys) if gone.pk not in later]

    def _deleted_after(self, year: Year, keys: Sequence[str]) -> Iterator[Gone]:
        wanted = [change for change, number in self._years_of_deletions.items() if number > year.number]
        rows = Change.objects.filter(pk__in=among(wanted)).values_list("object_id", "scope", "before")
        for pk, scope, state in rows.iterator():
            yield Gone(pk, scope, {key: (state or {}).get(key) for key in keys})


def _deeds_since(year: Year) -> dict[int, Deed]:
    rows = ChangeSet.objects.filter(at__gte=year.start).values_list(
        "pk", "at", "right", "action", "undoes", "is_reversal"
    )
    return {
        pk: Deed(
            timezone.localdate(at).year,
            is_import=right in _TO_IMPORT,
            is_first_doing=not undoes and action != RESTORED,
            takes_back_creation=is_reversal and action != RESTORED,
        )
        for pk, at, right, action, undoes, is_reversal in rows.iterator()
    }
