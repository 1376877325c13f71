"""Writes the notes of the full profile: prose, closure periods, bookkeeping, and what an import kept."""

from collections.abc import Iterable

from lxml.etree import Element
from orjson import dumps

from cataloguing.visibility.closure import closed_until
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import INTERNAL, ORIGIN, Statement
from exports.formats.common.wording import closure_text, german_labels
from exports.formats.ead import mapping
from exports.formats.ead.mapping import OWN_FORM, PROSE, PROSE_BY_TAG
from exports.formats.ead.values import normal_of
from exports.formats.ead.writing.output import Output, add_copies
from exports.formats.ead.writing.relations import write_relations
from exports.formats.ead.writing.text import along, element, origin_of, put_line, put_prose, put_prose_as_lines
from exports.formats.xml import Node, add

_WITHOUT_PARAGRAPHS = {
    "list": "item",
    "chronlist": "chronitem/event",
    "table": "tgroup/tbody/row/entry",
    "blockquote": "p",
    "address": "addressline",
}
"""They came from a `dsc` or `descgrp`, and go back into a `descgrp`."""
_AS_LINES = frozenset(mapping.IN_DID.keys() | mapping.IN_PHYSDESC.keys())


def write_notes(output: Output, unit: UnitInContext, did: Node, node: Node) -> None:
    for name in PROSE:
        for statement in unit.description.get(name, ()):
            _write_as_it_came(output, did, node, name, statement)
    if unit.related or "related_units" in unit.description:
        write_relations(output, unit, node)
    _write_own_forms(output, unit, did, node)


def write_bookkeeping(output: Output, unit: UnitInContext, node: Node) -> None:
    if dates := unit.description.get("bookkeeping"):
        add_copies(node, output.shared(dumps(dates).decode(), lambda _output, parent: add_bookkeeping(parent, dates)))


def headed(parent: Node, tag: str, head: str, statement: Statement | None = None) -> Node:
    node = element(parent, tag, statement) if statement else add(parent, tag)
    add(node, "head", head)
    return node


def _write_as_it_came(output: Output, did: Node, node: Node, name: str, statement: Statement) -> None:
    usual, heading = PROSE[name], statement.get("heading")
    tag = origin_of(statement).get("tag", usual.tag)
    if tag == "abstract" and statement["text"].count("<p>") == 1 and "<li>" not in statement["text"]:
        put_prose_as_lines(element(did, tag, statement, {"label": heading} if heading else None), statement)
        return
    if tag in _WITHOUT_PARAGRAPHS and not (tag in ("address", "blockquote") and heading):
        group = add(node, "descgrp")
        part = headed(group, tag, heading, statement) if heading else element(group, tag, statement)
        line = along(part, _WITHOUT_PARAGRAPHS[tag])
        if tag == "chronlist":
            line.addprevious(Element("date"))
        put_prose_as_lines(line, statement)
        return
    if tag in _WITHOUT_PARAGRAPHS or tag in ("abstract", "didnote", "p", "legalstatus", "relations"):
        tag = usual.tag
    if tag == "note":
        audience = "internal" if INTERNAL in statement else "external"
        part = add(did, tag, None, {"label": heading or usual.label, "audience": audience})
    else:
        part = headed(node, tag, heading or usual.label, statement)
    if tag == "odd" and (head := origin_of(statement).get("head")):  # its heading came as a paragraph
        part[0].tag = "p"
        output.extras(part, element=name, head=head)
    elif tag == "odd" or PROSE_BY_TAG[tag][0] != name:
        output.extras(part, element=name)
    put_prose(part, statement)


def _write_own_forms(output: Output, unit: UnitInContext, did: Node, node: Node) -> None:
    for name in sorted(_AS_LINES.intersection(unit.description)):
        for line in unit.description[name]:
            if ORIGIN in line and "tag" in line[ORIGIN]:
                text = f"{line['kind']}: {line['text']}" if "kind" in line else line["text"]
                put_line(add(headed(node, "odd", german_labels()[name], line), "p"), text, line)
    for closure in unit.get("closure"):
        part = headed(node, *OWN_FORM["closure"], closure)
        add(part, "p", closure_text(closed_until([closure])))
        parts = {name: "yes" if value is True else value for name, value in closure.items() if name != INTERNAL}
        output.extras(part, element="closure", **parts)
    for heading in unit.get("tectonics"):
        part = headed(node, *OWN_FORM["tectonics"], heading)
        add(part, "p", heading["text"])
        output.extras(part, element="tectonics", id=heading.get("id"))
    for name, place in mapping.IN_HEADER.items():
        for statement in unit.get(name):
            part = headed(node, "odd", place.label, statement)
            put_line(add(part, "p"), statement["text"], statement)
            output.extras(part, element=name)
    for statement in unit.get("unmapped"):
        _write_unmapped(output, did, node, statement)


def _write_unmapped(output: Output, did: Node, node: Node, statement: Statement) -> None:
    tag = origin_of(statement).get("tag", "odd")
    if tag == "runner" and node.tag == "archdesc":
        line = part = element(node, tag, statement)
        did.addprevious(part)
    elif tag == "thead":
        head = node.find(tag)
        part = element(add(node, tag) if head is None else head, "row", statement)
        line = add(part, "entry")
    else:
        part = element(node, tag if tag in ("dao", "controlaccess") else "odd", statement)
        line = along(part, "daodesc/p" if tag == "dao" else "p")
    put_line(line, statement["text"], statement)
    output.extras(part, element="unmapped", kind=statement.get("kind"))


def add_bookkeeping(node: Node, dates: Iterable[Statement]) -> None:
    item = along(headed(node, *OWN_FORM["bookkeeping"]), "list/item")
    for date in dates:
        attributes = {"type": date.get("kind", ""), "normal": normal_of(date.get("normal", ""), is_compact=True)}
        element(item, "date", date, {name: value for name, value in attributes.items() if value}).text = date["text"]
