"""Finds the box that a unit means by a name."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.stacks import Box, ChosenBox
from cataloguing.stacks.box_names import BoxName, names_in
from cataloguing.stacks.contents import stating
from cataloguing.store.inherited import DEEPEST
from cataloguing.tree.walking import pks_on
from core.db.bulk import among
from core.text.shortening import some_of


class Naming(NamedTuple):
    """A unit with the boxes that it names."""

    pk: int
    line: list[int]
    """The keys from its collection down to itself."""
    institution_id: int
    names: list[BoxName]

    @property
    def names_a_box(self) -> bool:
        return any(name.is_box for name in self.names)


def namings_of(pks: Iterable[int]) -> list[Naming]:
    """Of those units that name any. A folder counts only where no unit above names a box."""
    namings = _as_stated(pks)
    above = {pk for naming in namings if not naming.names_a_box for pk in naming.line[:-1]}
    boxed = {naming.pk for naming in _as_stated(above) if naming.names_a_box}
    return [naming for naming in namings if naming.names_a_box or boxed.isdisjoint(naming.line)]


def _as_stated(pks: Iterable[int]) -> list[Naming]:
    units = stating("containers", Unit.stored.filter(pk__in=among(pks))).order_by("pk")
    rows = units.values_list("pk", "path", "institution", "description").iterator(2000)
    namings = (Naming(pk, pks_on(path), owner, names_in(description)) for pk, path, owner, description in rows)
    return [naming for naming in namings if naming.names]


def namings_to_come(pks: Iterable[int], drafts: Mapping[int, UnitDraft]) -> dict[int, list[Naming]]:
    """For each of these drafts, itself and then the drafts above it, as they will stand once all are saved."""
    lines = {pk: _line_among(drafts[pk], drafts) for pk in pks}
    parents = Unit.stored.filter(pk__in=among({line[0].parent_id or 0 for line in lines.values()}))
    above = {pk: (path, owner) for pk, path, owner in parents.values_list("pk", "path", "institution")}
    namings = {}
    for pk, line in lines.items():
        path, owner = above.get(line[0].parent_id or 0, ("", line[0].institution_id or 0))
        keys = [*pks_on(path), *(draft.pk for draft in line)]
        namings[pk] = [Naming(draft.pk, keys, owner, names_in(draft.description)) for draft in reversed(line)]
    return namings


def _line_among(draft: UnitDraft, drafts: Mapping[int, UnitDraft]) -> list[UnitDraft]:
    """From the top down: the drafts that it lies in, and itself. A circle is refused later."""
    line = [draft]
    while (parent := drafts.get(line[-1].parent_id or 0)) and len(line) <= DEEPEST:
        line.append(parent)
    return line[::-1]


def name_of(box: Box) -> BoxName:
    return BoxName(box.kind, box.number)


def identity_of(box: Box) -> tuple[int, int, str]:
    """No two boxes have the same at one time."""
    return box.institution_id, box.collection, name_of(box).key


def listed_names(boxes: Iterable[Box]) -> str:
    """The first few, for a message."""
    names = sorted(set(map(name_of, boxes)), key=lambda name: name.key)
    return some_of(names, 5)


class Numbering:
    """The boxes that some units can mean. A unit never means one of another institution."""

    def __init__(self, namings: Sequence[Naming]) -> None:
        boxes = Box.objects.filter(collection__in=among({pk for naming in namings for pk in naming.line}))
        rows = boxes.order_by("-pk").values_list("pk", "institution", "collection", "kind", "number")
        self._numbered = {(owner, top, BoxName(kind, number).key): pk for pk, owner, top, kind, number in rows}
        choices = list(ChosenBox.objects.filter(unit__in=among(naming.pk for naming in namings)).order_by("pk"))
        self._chosen = {(choice.unit_id, choice.name): choice.box for choice in choices}
        self._owners = owners_of({choice.box for choice in choices})

    def add(self, box: Box) -> None:
        self._numbered[identity_of(box)] = box.pk

    def box_for(self, unit: Naming, name: BoxName) -> int | None:
        chosen = self._chosen.get((unit.pk, name.key), 0)
        return chosen if self._owners.get(chosen) == unit.institution_id else self.by_number(unit, name)

    def by_number(self, unit: Naming, name: BoxName) -> int | None:
        """A collection that has become part of another keeps the numbers of its boxes, so the nearest counts."""
        found = (self._numbered.get((unit.institution_id, pk, name.key)) for pk in reversed(unit.line))
        return next(filter(None, found), None)


def owners_of(boxes: Collection[int]) -> dict[int, int]:
    return dict(Box.objects.filter(pk__in=among(boxes)).values_list("pk", "institution"))
