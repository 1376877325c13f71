"""Boxes in the history, with the rules that undo keeps too."""

from collections.abc import Collection, Mapping, Sequence

from django.db.models import F
from django.urls import ResolverMatch
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, Shelving, StoragePlace
from cataloguing.stacks.box_names import BoxName
from cataloguing.stacks.numbering import name_of
from cataloguing.stacks.shelving import wrongly_shelved
from cataloguing.tracked.by_rule import has_followed_units
from cataloguing.tree.walking import path_step
from core.accounts.rights import By, Right
from core.db.bulk import among, update_rows
from core.db.events import publish
from core.errors import Refused
from core.history.dependants import still_needed
from core.history.kinds import CLASH, State
from core.history.recording import Log
from core.history.rows import RowsChanged, TrackedModel
from core.models import Change
from core.web.addresses import address_of


class _Boxes(TrackedModel[Box]):
    write_right = Right.DESCRIBE
    follows_turns = True
    reaches_outputs = False

    def owner(self, row: Box) -> int:
        return row.institution_id

    def scope(self, row: Box) -> int:
        return row.collection

    def url(self, pk: int) -> str:
        return address_of("cataloguing:box", pk)

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        return {key: value for key, value in state.items() if key not in ("institution_id", "collection")}

    def shown_on(self, page: ResolverMatch) -> list[int]:
        return [page.kwargs["pk"]] if page.view_name == "cataloguing:box" else []

    def check(self, log: Log, row: Box) -> None:
        if row.place_id and not StoragePlace.objects.filter(pk=row.place_id, institution=row.institution_id).exists():
            raise Refused(gettext("A box can only stand in a place of its own institution."))

    def record_new(self, log: Log, boxes: Sequence[Box]) -> None:
        """For those that were made all at once, since an import may name thousands."""
        log.record(self.name, [self._entry(box, None, self._columns(box)) for box in boxes])
        publish(RowsChanged(boxes))

    def gone(self, institutions: Collection[int]) -> list[Box]:
        """The deleted ones as they last were, the latest last. Printed labels may still lead to their keys."""
        deletions = Change.objects.filter(head=F("object_id"), kind=self.name, owner__in=among(institutions))
        states = dict(deletions.order_by("pk").values_list("object_id", "before"))
        back = set(Box.objects.filter(pk__in=among(states)).values_list("pk", flat=True))
        return [self._row(pk, state or {}) for pk, state in states.items() if pk not in back]

    def remove(self, log: Log, pks: Collection[int]) -> None:
        if shelving := Shelving.objects.filter(box__in=among(pks)).first():
            raise still_needed(shelving.box, shelving.unit)
        super().remove(log, pks)

    def spared(self, pks: Collection[int]) -> set[int]:
        """One that has only followed its units goes when the last of them has left it."""
        return set(Shelving.objects.filter(box__in=among(pks)).values_list("box", flat=True))

    def taken_back(self, by: By, update: Change, state: State) -> State:
        """A place that a unit's `location` gave never bars undoing that edit once the box has moved on."""
        former = super().taken_back(by, update, state)
        if CLASH in former.values() and has_followed_units(update):
            return {}
        return former

    def _write(self, log: Log, rows: Sequence[Box], given: Mapping[int, State]) -> None:
        """Units are only looked at where a name changes, so a full box moves as quickly as an empty one."""
        stored = {box.pk: box for box in self.rows([row.pk for row in rows if row.pk])}
        keeping = {row.pk: row for row in rows if row.pk in stored and _naming(row) == _naming(stored[row.pk])}
        self._update(log, list(keeping.values()), stored)
        if not (named := [row for row in rows if row.pk not in keeping]):
            return
        _refuse_twins(named)
        super()._write(log, named, given)
        inside = Shelving.objects.filter(box__in=among(row.pk for row in named if row.pk in stored))
        if lost := wrongly_shelved(list(inside.values_list("unit", flat=True))):
            message = gettext(
                "“%(title)s” still names this box by its present number. To give the box its former number in all its "
                "units, use “Change the number …” on its page."
            )
            raise Refused(message % {"title": Unit.stored.get(pk=min(lost))})
        for row in (row for row in named if row.pk in stored):
            _refuse_to_shadow(row)

    def _update(self, log: Log, rows: Sequence[Box], stored: Mapping[int, Box]) -> None:
        """In a few queries for any number, since renaming a room reaches every box in it."""
        before = {row.pk: self._columns(stored[row.pk]) for row in rows}
        if not (changed := [row for row in rows if self._columns(row) != before[row.pk]]):
            return
        self._require(log, changed)
        for row in {(row.institution_id, row.place_id, row.width): row for row in changed}.values():
            self._validate(row, is_new=False)
            self.check(log, row)
            self._refuse_links_to_held(log, self._columns(row))
        update_rows(Box, list(self.fields), [self._values(row) for row in changed])
        log.record(self.name, [self._entry(row, before[row.pk], self._columns(row)) for row in changed])
        publish(RowsChanged(changed))


def _naming(box: Box) -> tuple[int, int, str, str]:
    return box.institution_id, box.collection, box.kind, box.number


def _refuse_to_shadow(box: Box) -> None:
    """In a collection that has become part of another, a unit may mean the outer one's box by this number."""
    others = Box.objects.filter(institution=box.institution_id).exclude(pk=box.pk)
    near = Shelving.objects.filter(box__in=others, unit__path__contains=f"/{path_step(box.collection)}")
    if wrongly_shelved(set(near.values_list("unit", flat=True))):
        raise Refused(gettext("This collection already has “%(box)s”.") % {"box": box})


def _refuse_twins(boxes: Sequence[Box]) -> None:
    others = Box.objects.filter(collection__in=among({box.collection for box in boxes}))
    others = others.exclude(pk__in=among(box.pk for box in boxes if box.pk))
    rows = others.values_list("institution", "collection", "kind", "number")
    taken = {(owner, collection, BoxName(kind, number).key) for owner, collection, kind, number in rows}
    for box in boxes:
        if (name := (box.institution_id, box.collection, name_of(box).key)) in taken:
            raise Refused(gettext("This collection already has “%(box)s”.") % {"box": box})
        taken.add(name)


BOXES = _Boxes("box", _("Box"), Box)
