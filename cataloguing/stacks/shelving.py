"""The projection `shelving`: the boxes that each unit names. It is kept by `operations.follow_containers`."""

from collections.abc import Collection, Iterator, Sequence

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, Shelving, StoragePlace
from cataloguing.stacks.numbering import Naming, Numbering, namings_of
from cataloguing.stacks.place_texts import could_be_a_place, kind_of, steps_of
from cataloguing.stacks.stated_places import NamedPlaces, locations_of, stated_for
from core.db.bulk import Values, chunks, delete_rows, insert_rows, update_rows
from core.db.projections import Damage, wrong_owners

PROJECTION = "shelving"
_COLUMNS = ("unit_id", "box_id")


def missing_boxes(namings: Sequence[Naming], numbering: Numbering) -> list[Box]:
    """Not saved yet, and each once."""
    missing: dict[tuple[int, str], Box] = {}
    for unit in namings:
        for name in unit.names:
            if not numbering.box_for(unit, name) and (unit.line[0], name.key) not in missing:
                box = Box(institution_id=unit.institution_id, collection=unit.line[0], **name._asdict())
                missing[unit.line[0], name.key] = box
    return list(missing.values())


def write(pks: Collection[int], namings: Sequence[Naming], numbering: Numbering) -> None:
    delete_rows(Shelving, "unit_id", pks)
    insert_rows(Shelving, _COLUMNS, _rows(namings, numbering))


def rebuild() -> None:
    """A box that is missing is made. Nobody knows since when it has been in use."""
    for pks in _batches():
        numbering = Numbering(namings := namings_of(pks))
        boxes = missing_boxes(namings, numbering)
        for box in boxes:
            box.since = None
        for box in Box.objects.bulk_create(boxes):
            numbering.add(box)
        write(pks, namings, numbering)


def verify() -> Iterator[Damage]:
    for pks in _batches():
        for pk in sorted(wrongly_shelved(pks)):
            message = _("%(unit)s: its boxes differ from its description.")
            yield Damage(message % {"unit": Unit.stored.get(pk=pk).identifier})


def wrongly_shelved(pks: Collection[int]) -> set[int]:
    namings = namings_of(pks)
    return wrong_owners(Shelving, _COLUMNS, pks, _rows(namings, Numbering(namings)))


def make_boxes_and_places() -> None:
    """The upgrade from statements alone. It changes no unit and leaves no history."""
    rebuild()
    places = NamedPlaces(StoragePlace.save)
    for boxes in chunks(list(Box.objects.filter(place=None).order_by("pk").values_list("pk", "institution"))):
        stated = stated_for([pk for pk, _owner in boxes])
        rows = [(places.place_for(owner, stated[pk].place), pk) for pk, owner in boxes if pk in stated]
        update_rows(Box, ("place_id",), [(place, pk) for place, pk in rows if place])
    for owner in list(Unit.stored.order_by("institution").values_list("institution", flat=True).distinct()):
        for text in dict.fromkeys(location.text for location in locations_of(Unit.stored.filter(institution=owner))):
            if could_be_a_place(text) and all(map(kind_of, steps_of(text))):
                places.place_for(owner, text)


def _batches() -> Iterator[list[int]]:
    return chunks(list(Unit.stored.order_by("pk").values_list("pk", flat=True)))


def _rows(namings: Sequence[Naming], numbering: Numbering) -> list[Values]:
    return list(dict.fromkeys((unit.pk, numbering.box_for(unit, name)) for unit in namings for name in unit.names))
