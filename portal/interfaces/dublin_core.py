"""Writes units and authority records in simple Dublin Core."""

from collections.abc import Iterator

from authority.description.elements import ELEMENTS as RECORD_ELEMENTS
from authority.gnd.numbers import uri_of
from authority.models import Record
from cataloguing.description.elements import ELEMENTS, RESTRICTING_ELEMENTS
from cataloguing.description.levels import Level
from cataloguing.visibility import gate
from cataloguing.visibility.reading import UnitInContext
from core.elements.display import main_text
from core.text.folding import clean_line
from core.vocabularies.actor_roles import CREATORS, SUBJECTS, WRITERS, has_role
from exports.formats.common.own_copy import own_copy_of
from exports.formats.common.wording import named
from exports.formats.xml import Node, add, new_root
from portal.addresses import record_url, unit_url

DC = "http://purl.org/dc/elements/1.1/"
_MAPPING = {
    "title": ("further_titles",),
    "subject": ("subjects", "works"),
    "description": ("contents", "enclosure_notes", "biography", "notes"),
    "type": ("resource_types", "genres", "holding_type"),
    "format": ("extent", "dimensions"),
    "identifier": ("shelfmark",),
    "relation": ("digital_copies",),
    "coverage": ("places",),
}
_OF_RECORDS = {"title": ("parallel_names", "variant_names"), "description": ("history", "scope_note", "occupations")}


def document(namespace: str, prefix: str, schema: str, base: str, hit: UnitInContext | Record) -> Node:
    """OAI-PMH and SRU put the same elements into a `dc` of their own namespace."""
    root = new_root(namespace, "dc", schema, prefix, dc=DC)
    for name, text in dict.fromkeys(_of_record(hit, base) if isinstance(hit, Record) else _of_unit(hit, base)):
        if text:
            add(root, f"{{{DC}}}{name}", clean_line(text))
    return root


def _of_unit(unit: UnitInContext, base: str) -> Iterator[tuple[str, str]]:
    yield "title", str(unit)
    yield "identifier", unit_url(base, unit.identifier)
    for heading, link in unit.links("actors"):
        roles = link.get("roles", ())
        if has_role(roles, WRITERS | CREATORS):
            yield "creator", str(heading)
        else:
            yield "subject" if has_role(roles, SUBJECTS) else "contributor", str(heading)
    for name, elements in _MAPPING.items():
        yield from ((name, main_text(ELEMENTS[e], s, unit.headings)) for e in elements for s in named(unit, e))
    yield from (("date", date.get("normal") or date["text"]) for date in unit.get("dates"))
    yield from (("language", language.get("code") or language["text"]) for language in unit.get("languages"))
    for element in RESTRICTING_ELEMENTS:
        yield from (("rights", main_text(ELEMENTS[element], s, {})) for s in unit.inherited(element))
    yield "type", "" if unit.level == Level.ITEM else "Collection"
    yield "publisher", unit.holder.name
    yield "relation", unit_url(base, unit.parent.identifier) if unit.parent else ""
    yield from (("relation", unit_url(base, related.other.identifier)) for related in unit.related)
    if own := own_copy_of(unit, base):
        yield from (("relation", url) for url in (own.viewer, *(link.url for link in own.further_links)))
        yield from (("rights", url) for url in own.rights)


def _of_record(record: Record, base: str) -> Iterator[tuple[str, str]]:
    description = gate.public_record_description(record.combined)
    yield "title", record.name
    yield "identifier", record_url(base, record.identifier)
    yield "identifier", uri_of(record.gnd_id) if record.gnd_id else ""
    yield "type", record.kind
    yield "date", record.dates
    for name, elements in _OF_RECORDS.items():
        yield from ((name, main_text(RECORD_ELEMENTS[e], s, {})) for e in elements for s in description.get(e, ()))
