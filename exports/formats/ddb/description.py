"""Writes what follows a unit's `did`: introduction, restrictions, index, digital copies, and `odd` for the rest."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import urlsplit

from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from core.models import StoredFile
from exports.formats.common import wording
from exports.formats.common.addresses import web_address
from exports.formats.common.code_lists import RECORD_TYPES
from exports.formats.common.copies import DigitalCopy, copies_of
from exports.formats.common.own_copy import PAGE, OwnCopy, own_copy_of
from exports.formats.common.paragraphs import plain_paragraphs
from exports.formats.ddb.frame import add_licence
from exports.formats.ddb.identification import FORM_DETAILS, add_paragraphs, date_with_kind, unit_dates
from exports.formats.ead.identifiers import unused_id
from exports.formats.ead.values import HREF, LINK_ROLE, gnd_attributes
from exports.formats.xml import Node, add

NO_PLACE = frozenset({"bookkeeping", "tectonics"})
_INTRODUCTION = ("contents", "biography", "custody", "acquisition", "arrangement")
_RELATED = ("related_material", "literature", "editions")
_INDEXED = ("actors", "places", "subjects")
_PLACED = NO_PLACE | {
    *("shelfmark", "title", "dates", "contents", "enclosure_notes", "enclosures", "resource_types", "extent"),
    *("dimensions", "material", "languages", "scripts", "notes", "access", "closure", "use_conditions"),
    "related_units",
    *FORM_DETAILS,
    *_INDEXED,
}
_PLACED_AT = {
    "collection": _PLACED | {*_INTRODUCTION, *_RELATED, "finding_aid_title"},
    "class": _PLACED | {"identifiers", "notation"},
    "file": _PLACED | {"identifiers", "digital_copies"},
    "item": _PLACED | {"identifiers", "digital_copies"},
}
_INDEX_TAGS = {"person": "persname", "family": "persname", "body": "corpname", "place": "geogname"}
_IMAGE = re.compile(r"\.(jpe?g|png|gif|tiff?|jp2|webp)$")
_AUDIO = re.compile(r"\.(mp3|wav|ogg|flac|m4a)$")
_VIDEO = re.compile(r"\.(mp4|webm|mov|mpe?g|avi)$")
_MEDIA = {
    **dict.fromkeys(("Bilder", "Karten und Pläne", "Plakate und Flugblätter", "Siegel"), "BILD"),
    "Audio-Visuelle Medien": "SONSTIGES",
}


class _Group(NamedTuple):
    name: str
    title: str
    media_type: str
    links: dict[str, str]
    """By their roles."""


def add_description(c: Node, unit: UnitInContext, level: str) -> None:
    if level == "collection":
        for name in _INTRODUCTION:
            _sections(c, "scopecontent", name, unit.get(name), {"encodinganalog": "Einleitung"})
        for name in _RELATED:
            _sections(c, "relatedmaterial", name, unit.get(name))
    _sections(c, "accessrestrict", "access", unit.get("access"))
    if last_day := wording.closure_end(unit):
        _lines(c, "accessrestrict", wording.german_labels()["closure"], [wording.closure_text(last_day)])
    _odds(c, unit, level)
    _index(c, unit)


def add_conditions(parent: Node, unit: UnitInContext) -> None:
    """One element for them all, whose paragraphs take no markup."""
    if conditions := unit.get("use_conditions"):
        texts = (text for c in conditions for text in (c.get("heading", ""), *plain_paragraphs(c["text"])))
        _lines(parent, "userestrict", "", [line for text in texts for line in text.split("\n") if line])


def add_copies(c: Node, unit: UnitInContext, taken_ids: set[str], base_url: str) -> None:
    copies, own = copies_of(unit), own_copy_of(unit, base_url)
    usual = web_address(unit.institution.copy_licence)
    stated = [*(copy.rights for copy in copies), *(own.rights if own else ())]
    for rights in dict.fromkeys(stated):
        if rights != usual or (own and len(set(stated)) > 1):  # alone, the others would seem to hold for all files
            add_licence(c, "dao", rights)
    groups = [*(_group_of(unit, copy) for copy in copies), *(_own_groups(unit, own) if own else ())]
    for number, (name, title, media_type, links) in enumerate(groups, 1):
        group = add(c, "daogrp", None, {"id": unused_id(f"{c.get('id')}-dao{number}", taken_ids)})
        item = add(add(add(group, "daodesc"), "list"), "item")
        if name:
            add(item, "name", name)
        if title:
            add(item, "title", title)
        add(item, "genreform", media_type)
        for role, url in links.items():
            if url:
                add(group, "daoloc", None, {LINK_ROLE: role, HREF: url})


def _group_of(unit: UnitInContext, copy: DigitalCopy) -> _Group:
    path = urlsplit(copy.url).path.lower()
    role = "image_full" if _IMAGE.search(path) else "METS" if "mets" in path else "externer_viewer"
    return _Group(copy.kind, copy.text, _media_type(unit, copy, path), {role: copy.url})


def _own_groups(unit: UnitInContext, own: OwnCopy) -> Iterator[_Group]:
    """One for the pages, and one for each other form of file. METS describes the first."""
    for number, form in enumerate(own.counts):
        picture = own.preview if form == PAGE and own.has_large_preview else ""
        links = {"image_full": picture, "externer_viewer": own.viewer, "METS": "" if number else own.mets}
        if form == PAGE:
            media_type = "BILD" if _by_resource_type(unit) == "BILD" else "TEXT"
        else:
            media_type = "AUDIO" if form == StoredFile.Form.SOUND else "SONSTIGES"
        yield _Group("Digitalisat", own.counted(form), media_type, links)


def _media_type(unit: UnitInContext, copy: DigitalCopy, path: str) -> str:
    """The schema has no value for video."""
    if copy.is_transcript:
        return "VOLLTEXT"
    if _AUDIO.search(path) or "tonaufnahme" in _resource_types(unit):
        return "AUDIO"
    if _VIDEO.search(path):
        return "SONSTIGES"
    return _by_resource_type(unit) or ("BILD" if _IMAGE.search(path) else "TEXT")


def _by_resource_type(unit: UnitInContext) -> str:
    types = _resource_types(unit)
    return _MEDIA.get(RECORD_TYPES.get(types[0], ""), "TEXT") if types else ""


def _resource_types(unit: UnitInContext) -> list[str]:
    return [heading.name.lower() for heading, _link in unit.links("resource_types")]


def _sections(
    c: Node, tag: str, name: str, statements: Sequence[Statement], attributes: dict[str, str] | None = None
) -> None:
    for statement in statements:
        section = add(c, tag, None, attributes)
        add(section, "head", statement.get("heading") or wording.german_labels()[name])
        add_paragraphs(section, statement["text"])


def _lines(parent: Node, tag: str, head: str, lines: Iterable[str]) -> None:
    section = add(parent, tag)
    if head:
        add(section, "head", head)
    for line in lines:
        add(section, "p", line)


def _odds(c: Node, unit: UnitInContext, level: str) -> None:
    placed, labels = _PLACED_AT[level], wording.german_labels()
    for name, statements in unit.description.items():
        if name in placed:
            continue
        if name in wording.PROSE_ELEMENTS:
            _sections(c, "odd", name, statements)
        else:
            for statement in statements:
                _lines(c, "odd", labels[name], [wording.text_of(unit, name, statement)])
    in_did = unit_dates(unit)
    for date in (date for date in unit.get("dates") if date not in in_did):
        _lines(c, "odd", labels["dates"], [date_with_kind(date)])
    for title in unit.get("title")[1:]:
        _lines(c, "odd", labels["further_titles"], [wording.text_of(unit, "title", title)])
    if level == "collection":
        for shelfmark in unit.get("shelfmark")[1:]:
            _lines(c, "odd", labels["identifiers"], [shelfmark["text"]])
    if unit.enclosed_in:
        _lines(c, "odd", "Enthalten in", [reference.title for reference in unit.enclosed_in])
    if unit.related:
        _lines(c, "odd", labels["related_units"], [wording.relation_line(related, unit) for related in unit.related])
    if notes := list(wording.link_notes(unit)):
        _lines(c, "odd", "Zu den Indexbegriffen", notes)


def _index(c: Node, unit: UnitInContext) -> None:
    index = None
    for name in _INDEXED:
        for heading, link in wording.named_links(unit, name):
            if index is None:
                index = add(c, "index")
            tag, number = _INDEX_TAGS.get(heading.kind, "subject"), gnd_attributes(heading.gnd_id)
            text = wording.remarked(str(heading), link)
            # EAD 2002 allows no role on a subject.
            for role in (link.get("roles") if tag != "subject" else None) or ("",):
                add(add(index, "indexentry"), tag, text, {"role": role, **number} if role else number)
