"""Sheets of labels for boxes, folders and shelves, each with a QR code."""

import io
from collections.abc import Sequence
from typing import Any

import segno
from django.urls import reverse
from django.utils.translation import gettext as _

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.models import Unit
from cataloguing.models.stacks import Box, StoragePlace
from cataloguing.stacks.box_names import BOX, is_box_kind, names_in
from cataloguing.stacks.contents import shelvings_at
from cataloguing.stacks.inventory import first_to_last, units_in
from cataloguing.stacks.numbering import name_of
from cataloguing.stacks.places import Places
from cataloguing.tracked.boxes import BOXES
from cataloguing.tracked.storage_places import STORAGE_PLACES
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.bulk import among, chunks
from core.elements.declaration import Statement
from core.models import Institution
from core.text.folding import clean_line
from core.text.shortening import shortened
from core.web.http import site_url
from exports.formats.common import wording
from exports.formats.common.addresses import permalink
from exports.formats.pdf.binding import bind
from exports.formats.pdf.typesetting import breakable, typeset

_LONGEST_CODE = 300
SHEETS_A_PART = 50


def _boxes(unit: UnitInContext) -> list[Statement]:
    return [box for box in unit.get("containers") if is_box_kind(box.get("kind", ""))]


def _containers(unit: UnitInContext) -> list[Statement]:
    """Its own, after the box of the nearest unit above if it names none itself."""
    inherited = [] if _boxes(unit) else next(filter(None, map(_boxes, reversed(unit.ancestors))), [])
    return [*inherited, *unit.get("containers")]


def folders_of(units: Sequence[UnitInContext]) -> list[UnitInContext]:
    """Files, and items that lie in no file."""
    return [
        unit
        for unit in units
        if unit.level == "file" or (unit.level == "item" and unit.parent and unit.parent.level not in DOCUMENT_LEVELS)
    ]


def write_box_labels(units: Sequence[UnitInContext], _base_url: str, *, for_staff: bool = False) -> bytes:
    """For the boxes in which a branch lies. Without any, it gives one label whose number is left to be written in."""
    top, shelvings = units[0], shelvings_at({unit.pk: unit.path for unit in units})
    boxes = {one.box for unit in units for one in shelvings[unit.pk] if _is_known_to_lie_in(one.box, unit)}
    if boxes := {box for box in boxes if name_of(box).is_box}:
        in_order = sorted(boxes, key=lambda box: (box.collection, name_of(box).key))
        return write_labels_of(in_order, site_url(), Edition.FULL if for_staff else Edition.PUBLIC)
    blank = _box_label(f"{BOX} _____", top.shelfmark, wording.title_of(top), units, _code(top.identifier))
    return _sheets(top.institution, [blank], _("Box labels"), rows=4)


def write_labels_of(boxes: Sequence[Box], site: str, edition: Edition = Edition.PUBLIC) -> bytes:
    """For boxes of one institution. The code opens the box's page; without a `site` it holds an identifier."""
    collections = Unit.objects.filter(pk__in=among({box.collection for box in boxes}))
    identifiers = dict(collections.filter(institution=boxes[0].institution_id).values_list("pk", "identifier"))
    tops = {top.pk: top for top in describe(identifiers, edition)}
    labels = []
    for batch in chunks(boxes, 50):
        contents = units_in([box.pk for box in batch])
        shown = describe({unit.pk for units in contents.values() for unit in units}, edition)
        by_pk = {unit.pk: unit for unit in shown}
        for box in batch:
            inside = [by_pk[unit.pk] for unit in contents[box.pk] if unit.pk in by_pk]
            inside = [unit for unit in inside if _is_known_to_lie_in(box, unit)]
            top, identifier = tops.get(box.collection), identifiers.get(box.collection, "")
            mark, title = (top.shelfmark, wording.title_of(top)) if top else (identifier, "")
            code = _code(site + BOXES.url(box.pk) if site else identifier or str(box))
            labels.append(_box_label(str(box), mark, title, inside, code))
    return _sheets(boxes[0].institution, labels, _("Box labels"), rows=4)


def write_shelf_labels(shelves: Sequence[StoragePlace], places: Places, site: str) -> bytes:
    labels = []
    for shelf in shelves:
        code = _code(site + STORAGE_PLACES.url(shelf.pk))
        labels.append(_label(shelf.name, places.text(shelf.parent_id), "", "", code) | {"is_shelf": True})
    return _sheets(shelves[0].institution, labels, _("Shelf labels"), rows=7)


def _is_known_to_lie_in(box: Box, unit: UnitInContext) -> bool:
    """The statement that puts a public unit into a box may be internal."""
    named = (name.key for one in (unit, *unit.ancestors) for name in names_in(one.description))
    return name_of(box).key in named


def _box_label(box: str, shelfmark: str, title: str, inside: Sequence[UnitInContext], code: str) -> dict[str, Any]:
    contents = first_to_last(unit.shelfmark for unit in folders_of(inside) or inside)
    mark = " · ".join(filter(None, (shortened(shelfmark, max(20, 53 - len(box))), box)))
    return _label(mark, title, contents, wording.years_below(inside), code)


def write_folder_labels(units: Sequence[UnitInContext], base_url: str, *, for_staff: bool = False) -> bytes:
    labels = [
        _label(
            unit.shelfmark or unit.identifier,
            unit.title,
            ", ".join(map(wording.container_of, _containers(unit))),
            "; ".join(map(wording.date_of, unit.get("dates"))),
            _code(_address_in_code(unit, base_url, for_staff)),
        )
        | {"collection": breakable(_collection_named_on(unit))}
        for unit in folders_of(units) or units[:1]
    ]
    return _sheets(units[0].institution, labels, _("Folder labels"), rows=7)


def _collection_named_on(folder: UnitInContext) -> str:
    """A folder's own shelfmark may be a bare number, so the collection's is given unless it repeats that."""
    top = folder.collection
    mark = "" if folder.shelfmark.startswith(top.shelfmark) else shortened(top.shelfmark, 25)
    return " · ".join(filter(None, (mark, shortened(top.title, 58 - len(mark)))))


def _address_in_code(unit: UnitInContext, base_url: str, for_staff: bool) -> str:
    """The public page; for staff the editor's. Without an address, the identifier, which the search finds."""
    if for_staff and site_url():
        return site_url() + reverse("cataloguing:unit", args=[unit.pk])
    return (permalink(base_url, unit.identifier) or unit.identifier)[:_LONGEST_CODE]


def _code(address: str) -> str:
    # Any mask is valid, and trying all eight for the best takes most of the time.
    code = segno.make_qr(address, error="m", mask=2)
    file = io.BytesIO()
    code.save(file, kind="svg", border=0, xmldecl=False)
    return file.getvalue().decode()


def _label(mark: str, title: str, note: str, dates: str, code: str) -> dict[str, Any]:
    texts = {"mark": shortened(mark, 56), "title": shortened(title, 110), "note": shortened(note, 70)}
    return {name: breakable(text) for name, text in texts.items()} | {"dates": shortened(dates, 40), "code": code}


def _sheets(institution: Institution, labels: list[dict[str, Any]], title: str, rows: int) -> bytes:
    owner = shortened(clean_line(institution.name), 60)
    first, *others = (
        typeset("labels", {"title": title, "owner": owner, "rows": rows, "labels": part}, tagged=False)
        for part in chunks(labels, 2 * rows * SHEETS_A_PART)
    )
    return bind(first, others) if others else first
