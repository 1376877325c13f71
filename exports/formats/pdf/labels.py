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
from cataloguing.stacks.box_names import BOX, BoxName, is_box_kind, names_in
from cataloguing.stacks.inventory import units_in
from cataloguing.stacks.numbering import name_of
from cataloguing.stacks.places import Places
from cataloguing.tracked.boxes import BOXES
from cataloguing.tracked.storage_places import STORAGE_PLACES
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.bulk import among, chunks
from core.elements.declaration import Statement
from core.models import Institution
from core.text.folding import clean_line, sort_key
from core.text.shortening import shortened
from core.web.http import site_url
from exports.formats.common import wording
from exports.formats.common.addresses import permalink
from exports.formats.pdf.binding import bind
from exports.formats.pdf.typesetting import breakable, typeset

_LONGEST_CODE = 300
SHEETS_A_PART = 50


def boxes_named_by(unit: UnitInContext) -> list[str]:
    return [box["text"] for box in _boxes(unit)]


def _boxes(unit: UnitInContext) -> list[Statement]:
    return [box for box in unit.get("containers") if is_box_kind(box.get("kind", ""))]


def _containers(unit: UnitInContext) -> list[Statement]:
    """Its own, after the box of the nearest unit above if it names none itself."""
    inherited = [] if _boxes(unit) else next(filter(None, map(_boxes, reversed(unit.ancestors))), [])
    return [*inherited, *unit.get("containers")]


def boxes_of(units: Sequence[UnitInContext]) -> dict[str, list[UnitInContext]]:
    """The units in each box, by its number."""
    boxes: dict[str, list[UnitInContext]] = {}
    numbers: dict[int, list[str]] = {}
    for unit in units:
        numbers[unit.pk] = boxes_named_by(unit) or (numbers.get(unit.parent.pk, []) if unit.parent else [])
        for number in numbers[unit.pk]:
            boxes.setdefault(number, []).append(unit)
    return dict(sorted(boxes.items(), key=lambda box: sort_key(box[0])))


def folders_of(units: Sequence[UnitInContext]) -> list[UnitInContext]:
    """Files, and items that lie in no file."""
    return [
        unit
        for unit in units
        if unit.level == "file" or (unit.level == "item" and unit.parent and unit.parent.level not in DOCUMENT_LEVELS)
    ]


def write_box_labels(units: Sequence[UnitInContext], base_url: str, *, for_staff: bool = False) -> bytes:
    top, labels = units[0], []
    known = Box.objects.filter(collection=top.collection.pk) if for_staff and site_url() else ()
    pages = {name_of(box).key: site_url() + BOXES.url(box.pk) for box in known}
    for number, inside in (boxes_of(units) or {"": list(units)}).items():
        code = _code(pages.get(BoxName(BOX, number).key) or _address_in_code(top, base_url, for_staff))
        labels.append(_box_label(f"Kasten {number or '_____'}", top.shelfmark, wording.title_of(top), inside, code))
    return _sheets(top.institution, labels, _("Box labels"), rows=4)


def write_labels_of(boxes: Sequence[Box], site: str) -> bytes:
    """For boxes of one institution. The code opens the box's page, and the rest is what the public may know."""
    keys = {box.collection for box in boxes}
    tops = {top.pk: top for top in describe(keys, Edition.PUBLIC)}
    identifiers = dict(Unit.objects.filter(pk__in=among(keys)).values_list("pk", "identifier"))
    labels = []
    for batch in chunks(boxes, 50):
        contents = units_in([box.pk for box in batch])
        public = describe({unit.pk for units in contents.values() for unit in units}, Edition.PUBLIC)
        by_pk = {unit.pk: unit for unit in public}
        for box in batch:
            inside = [by_pk[unit.pk] for unit in contents[box.pk] if unit.pk in by_pk]
            inside = [unit for unit in inside if _is_known_to_lie_in(box, unit)]
            top, code = tops.get(box.collection), _code(site + BOXES.url(box.pk))
            mark, title = (top.shelfmark, wording.title_of(top)) if top else (identifiers.get(box.collection, ""), "")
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
    marks = sorted({unit.shelfmark for unit in folders_of(inside) or inside} - {""}, key=sort_key)
    contents = " – ".join(dict.fromkeys(marks[:1] + marks[-1:]))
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
