"""The places in the stacks in the history, with the rules that undo keeps too."""

from collections.abc import Collection, Mapping
from graphlib import TopologicalSorter

from django.urls import ResolverMatch, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.models.stacks import StoragePlace
from cataloguing.tracked.by_rule import touched_by_hand
from core.accounts.rights import Right
from core.db.events import publish
from core.errors import Invalid, Problem
from core.history.kinds import State
from core.history.recording import Log, LogEntry
from core.history.rows import RowsChanged, TrackedModel


class _StoragePlaces(TrackedModel[StoragePlace]):
    goes_to_trash = True
    reaches_outputs = False
    write_right = Right.DESCRIBE

    def owner(self, row: StoragePlace) -> int:
        return row.institution_id

    def check(self, log: Log, row: StoragePlace) -> None:
        above = row.parent_id
        while above:
            if above == row.pk:
                message = gettext("“%(name)s” cannot lie in itself, or in a place within it.")
                raise Invalid([Problem(message % {"name": row}, part="parent")])
            above, owner = StoragePlace.objects.values_list("parent", "institution").get(pk=above)
            if owner != row.institution_id:
                raise Invalid([Problem(gettext("That place belongs to another institution."), part="parent")])
        twins = StoragePlace.objects.filter(institution=row.institution_id, parent=row.parent_id, name=row.name)
        if twins.exclude(pk=row.pk).exists():
            raise name_is_taken(row)

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        """Each after the one in which it lies."""
        for pk in _from_the_top({pk: state.get("parent_id") for pk, state in states.items()}):
            super().put(log, {pk: states[pk]})

    def remove(self, log: Log, pks: Collection[int]) -> None:
        """A place and those within it make one entry in the trash."""
        rows = {row.pk: row for row in self.rows(pks)}
        self._require(log, list(rows.values()))
        order, entries = _from_the_top({pk: row.parent_id for pk, row in rows.items()}), dict[int | None, LogEntry]()
        for row in (rows[pk] for pk in order):
            head = entries[row.parent_id].head if row.parent_id in entries else row.pk
            entries[row.pk] = self._entry(row, self._state(row), None)._replace(head=head)
        log.record(self.name, entries.values())
        for pk in reversed(order):
            self._delete(rows[pk])
        publish(RowsChanged(list(rows.values())))

    def spared(self, pks: Collection[int]) -> set[int]:
        """One that a unit's `location` has made goes with its last box."""
        in_use = StoragePlace.objects.filter(pk__in=pks).exclude(boxes=None, children=None)
        return set(in_use.values_list("pk", flat=True)) - touched_by_hand(self.name, pks)

    def shown_on(self, page: ResolverMatch) -> list[int]:
        return [page.kwargs["pk"]] if page.view_name == "cataloguing:storage_place" else []

    def url(self, pk: int) -> str:
        return reverse("cataloguing:storage_place", args=[pk])


def name_is_taken(place: StoragePlace) -> Invalid:
    message = gettext("There is a place called “%(name)s” there already. Rename one, or merge the two.")
    return Invalid([Problem(message % {"name": place}, part="name")])


def _from_the_top(parents: Mapping[int, int | None]) -> list[int]:
    order = TopologicalSorter({pk: [parent] if parent and parent in parents else [] for pk, parent in parents.items()})
    return list(order.static_order())


STORAGE_PLACES = _StoragePlaces("storage_place", _("Place in the stacks"), StoragePlace)
