"""Which boxes an address asks for. A list hands its parameters on to the dialogs for moving, sizes and labels."""

import re

from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, StoragePlace
from cataloguing.operations.move_boxes import refuse_too_many
from cataloguing.stacks.contents import boxes_in, boxes_of
from cataloguing.stacks.places import Places
from cataloguing.stacks.shelf_list import ListedBox, listed
from core.accounts.rights import By, institutions_for
from core.db.bulk import among
from core.errors import Refused
from core.text.folding import fold, sort_key
from core.web.http import whole_number

FILTERS = ("q", "ort", "bestand", "institution", "ohne")
_LACKS = {"ort": "place", "groesse": "width"}
_PHRASE = re.compile(r"([^\d ]\S*)?((?: ?\d\S*)*)")


def boxes_for(by: By) -> QuerySet[Box]:
    return Box.objects.filter(institution__in=institutions_for(by))


def places_for(by: By) -> QuerySet[StoragePlace]:
    return StoragePlace.objects.filter(institution__in=institutions_for(by))


def find_boxes(by: By, asked: QueryDict) -> list[ListedBox]:
    boxes = boxes_for(by)
    if asked.get("institution"):
        boxes = boxes.filter(institution=whole_number(asked["institution"]))
    if asked.get("bestand"):
        collection = Unit.objects.filter(pk=whole_number(asked["bestand"])).defer("description").first()
        boxes = boxes & boxes_in(collection) if collection else boxes.none()
    if asked.get("ort"):
        place = places_for(by).filter(pk=whole_number(asked["ort"])).first()
        boxes = boxes.filter(place__in=among(Places(place.institution_id).branch(place.pk) if place else []))
    if lacking := _LACKS.get(asked.get("ohne", "")):
        boxes = boxes.filter(**{lacking: None})
    rows, text = listed(boxes, by_place=not asked.get("bestand")), asked.get("q", "")[:200].strip()
    return _matching(rows, text) if text else rows


def chosen_boxes(by: By, asked: QueryDict) -> list[ListedBox]:
    """Those that are ticked, or else the whole list. They are of one institution."""
    ticked = [whole_number(pk) for pk in asked.getlist("kasten")]
    if ticked:
        rows = listed(boxes_for(by).filter(pk__in=among(ticked)), by_place=not asked.get("bestand"))
    else:
        rows = find_boxes(by, asked)
    if not rows:
        raise Refused(_("Choose at least one box."))
    if len({row.institution for row in rows}) > 1:
        raise Refused(_("These boxes belong to several institutions. Choose those of one."))
    refuse_too_many(len(rows))
    return rows


def _matching(rows: list[ListedBox], text: str) -> list[ListedBox]:
    """By the box's name, collection and place, or by the shelfmark of a unit in it."""
    if not (sought := fold(text)):
        return []
    rest, _blank, number = sought.rpartition(" ")
    by_number = _named([row for row in rows if fold(row.box.number) == number], rest)
    named = (_named(rows, sought) or by_number) if rest else (by_number or _named(rows, sought))
    units = Unit.objects.filter(shelfmark_key=sort_key(text)).defer("description")
    pks = {row.box.pk for row in named} | {box.pk for boxes in boxes_of(list(units)).values() for box in boxes}
    return [row for row in rows if row.box.pk in pks]


def _named(rows: list[ListedBox], sought: str) -> list[ListedBox]:
    """A number belongs to the word before it, so “NL 1 Kasten 3” finds neither box 1 of NL 3 nor box 30."""
    patterns = [
        re.compile(rf"\b{re.escape(word)}\w*{re.escape(numbers)}\b" if word else rf"\b{re.escape(numbers.strip())}\b")
        for word, numbers in _PHRASE.findall(sought)
        if word or numbers
    ]
    texts = ((row, _text_of(row)) for row in rows)
    return [row for row, text in texts if all(pattern.search(text) for pattern in patterns)]


def _text_of(row: ListedBox) -> str:
    return " | ".join(map(fold, (str(row.box), row.collection_mark, str(row.collection or ""), row.place)))
