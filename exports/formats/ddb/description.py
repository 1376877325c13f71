"""Writes what follows a unit's `did`: introduction, restrictions, index, digital copies, and `odd` for the rest."""

import re
from collections.abc import Iterable, Sequence
from urllib.parse import urlsplit

from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from exports.formats.common import wording
from exports.formats.common.addresses import web_address
from exports.formats.common.code_lists import RECORD_TYPES
from exports.formats.common.copies import DigitalCopy, copies_of
from exports.formats.common.paragraphs import plain_paragraphs
from exports.formats.ddb.frame import add_licence
from exports.formats.ddb.identification import FORM_DETAILS, add_paragraphs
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


def add_copies(c: Node, unit: UnitInContext, taken_ids: set[str]) -> None:
    copies = copies_of(unit)
    own_rights = [copy.rights for copy in copies if copy.rights != web_address(unit.institution.copy_licence)]
    for rights in dict.fromkeys(own_rights):
        add_licence(c, "dao", rights)
    for number, copy in enumerate(copies, 1):
        group = add(c, "daogrp", None, {"id": unused_id(f"{c.get('id')}-dao{number}", taken_ids)})
        item = add(add(add(group, "daodesc"), "list"), "item")
        if copy.kind:
            add(item, "name", copy.kind)
        if copy.text:
            add(item, "title", copy.text)
        path = urlsplit(copy.url).path.lower()
        add(item, "genreform", _media_type(unit, copy, path))
        role = "image_full" if _IMAGE.search(path) else "METS" if "mets" in path else "externer_viewer"
        add(group, "daoloc", None, {LINK_ROLE: role, HREF: copy.url})


def _media_type(unit: UnitInContext, copy: DigitalCopy, path: str) -> str:
    """The schema has no value for video."""
    types = [heading.name.lower() for heading, _link in unit.links("resource_types")]
    if copy.is_transcript:
        return "VOLLTEXT"
    if _AUDIO.search(path) or "tonaufnahme" in types:
        return "AUDIO"
    if _VIDEO.search(path):
        return "SONSTIGES"
    if not types:
        return "BILD" if _IMAGE.search(path) else "TEXT"
    return _MEDIA.get(RECORD_TYPES.get(types[0], ""), "TEXT")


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
    for title in unit.get("title")[1:]:
        _lines(c, "odd", labels["further_titles"], [wording.text_of(unit, "title", title)])
    if level == "collection":
        for shelfmark in unit.get("shelfmark")[1:]:
            _lines(c, "odd", labels["identifiers"], [shelfmark["text"]])
    if unit.enclosed_in:
        _lines(c, "odd", "Enthalten in", [reference.title for reference in unit.enclosed_in])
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
