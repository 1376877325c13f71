"""Sheets of labels for boxes and folders, each with a QR code that leads to the description."""

import io
from collections.abc import Sequence
from typing import Any

import segno
from django.urls import reverse
from django.utils.translation import gettext as _

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.visibility.reading import UnitInContext
from core.db.bulk import chunks
from core.elements.declaration import Statement
from core.text.folding import clean_line, fold, sort_key
from core.text.shortening import shortened
from core.web.http import site_url
from exports.formats.common import wording
from exports.formats.common.addresses import permalink
from exports.formats.pdf.binding import bind
from exports.formats.pdf.typesetting import breakable, typeset

_BOXES = {"kasten", "karton", "box", "kapsel", "schachtel"}
_LONGEST_CODE = 300
SHEETS_A_PART = 50


def boxes_named_by(unit: UnitInContext) -> list[str]:
    return [box["text"] for box in _boxes(unit)]


def _boxes(unit: UnitInContext) -> list[Statement]:
    return [box for box in unit.get("containers") if fold(box.get("kind", "")) in _BOXES]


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
    code = _code(top, base_url, for_staff)
    for number, inside in (boxes_of(units) or {"": list(units)}).items():
        marks = sorted({unit.shelfmark for unit in folders_of(inside) or inside} - {""}, key=sort_key)
        mark = f"{top.shelfmark} · Kasten {number or '_____'}".removeprefix(" · ")
        contents = " – ".join(dict.fromkeys(marks[:1] + marks[-1:]))
        labels.append(_label(mark, wording.title_of(top), contents, wording.years_below(inside), code))
    return _sheets(top, labels, _("Box labels"), rows=4)


def write_folder_labels(units: Sequence[UnitInContext], base_url: str, *, for_staff: bool = False) -> bytes:
    labels = [
        _label(
            unit.shelfmark or unit.identifier,
            unit.title,
            ", ".join(map(wording.container_of, _containers(unit))),
            "; ".join(map(wording.date_of, unit.get("dates"))),
            _code(unit, base_url, for_staff),
        )
        | {"collection": breakable(_collection_named_on(unit))}
        for unit in folders_of(units) or units[:1]
    ]
    return _sheets(units[0], labels, _("Folder labels"), rows=7)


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


def _code(unit: UnitInContext, base_url: str, for_staff: bool) -> str:
    # Any mask is valid, and trying all eight for the best takes most of the time.
    code = segno.make_qr(_address_in_code(unit, base_url, for_staff), error="m", mask=2)
    file = io.BytesIO()
    code.save(file, kind="svg", border=0, xmldecl=False)
    return file.getvalue().decode()


def _label(mark: str, title: str, note: str, dates: str, code: str) -> dict[str, Any]:
    texts = {"mark": shortened(mark, 56), "title": shortened(title, 110), "note": shortened(note, 70)}
    return {name: breakable(text) for name, text in texts.items()} | {"dates": shortened(dates, 40), "code": code}


def _sheets(top: UnitInContext, labels: list[dict[str, Any]], title: str, rows: int) -> bytes:
    owner = shortened(clean_line(top.institution.name), 60)
    first, *others = (
        typeset("labels", {"title": title, "owner": owner, "rows": rows, "labels": part}, tagged=False)
        for part in chunks(labels, 2 * rows * SHEETS_A_PART)
    )
    return bind(first, others) if others else first
