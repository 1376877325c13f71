"""Prose, closure periods, bookkeeping, and what an import kept."""

from lxml.etree import Element, SubElement
from orjson import dumps

from cataloguing.closure import closed_until
from cataloguing.levels import Level
from cataloguing.reading import Described
from core.elements.declaration import INTERNAL, ORIGIN, Statement
from exports.ead import mapping
from exports.ead.mapping import LINKS, OWN_FORM, PROSE, PROSE_BY_TAG
from exports.ead.values import normal_of
from exports.ead.writing.output import Component, Output
from exports.ead.writing.terms import has_note_as_found
from exports.ead.writing.text import along, element, origin_of, put_line, put_prose, put_prose_as_lines
from exports.outgoing.wording import closure_end, closure_text, german_labels
from exports.xml import Node, add

_WITHOUT_PARAGRAPHS = {
    "list": "item",
    "chronlist": "chronitem/event",
    "table": "tgroup/tbody/row/entry",
    "blockquote": "p",
    "address": "addressline",
}
"""They came from a `dsc` or `descgrp`, and go back into a `descgrp`."""
_AS_LINES = frozenset(mapping.IN_DID.keys() | mapping.IN_PHYSDESC.keys())
_NOTE = PROSE["notes"]


def write_notes(output: Output, unit: Described, component: Component) -> None:
    description, did, node = unit.description, component.did, component.node
    for name in PROSE:
        for statement in description.get(name, ()):
            if output.is_full:
                _write_as_it_came(output, did, node, name, statement)
            else:
                _write_for_kalliope(unit, did, node, name, statement)
    if output.is_full:
        _write_own_forms(output, unit, did, node)
    else:
        _write_link_notes(unit, did)
        if last_day := closure_end(unit):
            add(_headed(node, *OWN_FORM["closure"]), "p", closure_text(last_day))
    dates, changed = description.get("bookkeeping"), output.day_of(unit.changed_at)
    if dates or not output.is_full:
        key = (dumps(dates) if dates else b"", unit.created, changed)
        component.closing += output.recalled(key, _write_bookkeeping, unit, changed)


def _headed(parent: Node, tag: str, head: str, statement: Statement | None = None) -> Node:
    node = element(parent, tag, statement) if statement else SubElement(parent, tag)
    SubElement(node, "head").text = head
    return node


def _write_for_kalliope(unit: Described, did: Node, node: Node, name: str, statement: Statement) -> None:
    """The heads are fixed, so a statement's own heading opens its text."""
    (tag, head), heading = PROSE[name], statement.get("heading", "")
    if name == "notes":
        label = heading if heading == mapping.AS_FOUND else head
        part, heading = SubElement(did, tag, label=label, audience="external"), "" if heading == label else heading
    elif tag == "bibliography":
        part = _headed(node, tag, PROSE["literature"].label)
        if heading or name == "editions":
            is_telling = heading and (name != "editions" or heading.lower().startswith("edition"))
            part, heading = _headed(part, tag, heading if is_telling else head), "" if is_telling else heading
    elif name in ("custody", "acquisition"):
        is_piece = unit.level in (Level.FILE, Level.ITEM)
        part = _headed(node, PROSE["custody"].tag, PROSE["acquisition" if is_piece else "custody"].label)
    else:
        part = _headed(node, tag, head)
    if heading:
        add(SubElement(part, "p"), "emph", heading, {"render": "bold"})
    put_prose(part, statement)


def _write_as_it_came(output: Output, did: Node, node: Node, name: str, statement: Statement) -> None:
    usual, heading = PROSE[name], statement.get("heading")
    tag = origin_of(statement).get("tag", usual.tag)
    if tag == "abstract" and statement["text"].count("<p>") == 1 and "<li>" not in statement["text"]:
        put_prose_as_lines(element(did, tag, statement, {"label": heading} if heading else None), statement)
        return
    if tag in _WITHOUT_PARAGRAPHS and not (tag in ("address", "blockquote") and heading):
        group = SubElement(node, "descgrp")
        part = _headed(group, tag, heading, statement) if heading else element(group, tag, statement)
        line = along(part, _WITHOUT_PARAGRAPHS[tag])
        if tag == "chronlist":
            line.addprevious(Element("date"))
        put_prose_as_lines(line, statement)
        return
    if tag in _WITHOUT_PARAGRAPHS or tag in ("abstract", "didnote", "p", "legalstatus", "relations"):
        tag = usual.tag
    if tag == "note":
        audience = "internal" if INTERNAL in statement else "external"
        part = SubElement(did, tag, label=heading or usual.label, audience=audience)
    else:
        part = _headed(node, tag, heading or usual.label, statement)
    if tag == "odd" or PROSE_BY_TAG[tag][0] != name:
        output.extras(part, element=name)
    put_prose(part, statement)


def _write_link_notes(unit: Described, did: Node) -> None:
    for name in LINKS:
        for link in unit.description.get(name, ()):
            if "as_found" in link and has_note_as_found(name, link, unit.headings[link["record"]]):
                add(SubElement(did, _NOTE.tag, label=mapping.AS_FOUND, audience="external"), "p", link["as_found"])
            if "note" in link or "dates" in link:
                details = "; ".join(link[part] for part in ("dates", "note") if part in link)
                note = SubElement(did, _NOTE.tag, label=_NOTE.label, audience="external")
                add(note, "p", f"{unit.headings[link['record']].name}: {details}")


def _write_own_forms(output: Output, unit: Described, did: Node, node: Node) -> None:
    for name in sorted(_AS_LINES.intersection(unit.description)):
        for line in unit.description[name]:
            if ORIGIN in line and "tag" in line[ORIGIN]:
                text = f"{line['kind']}: {line['text']}" if "kind" in line else line["text"]
                put_line(SubElement(_headed(node, "odd", german_labels()[name], line), "p"), text, line)
    for closure in unit.get("closure"):
        part = _headed(node, *OWN_FORM["closure"], closure)
        add(part, "p", closure_text(closed_until([closure])))
        parts = {name: "yes" if value is True else value for name, value in closure.items() if name != INTERNAL}
        output.extras(part, element="closure", **parts)
    for heading in unit.get("tectonics"):
        part = _headed(node, *OWN_FORM["tectonics"], heading)
        add(part, "p", heading["text"])
        output.extras(part, element="tectonics", id=heading.get("id"))
    for statement in unit.get("unmapped"):
        _write_unmapped(output, did, node, statement)


def _write_unmapped(output: Output, did: Node, node: Node, statement: Statement) -> None:
    tag = origin_of(statement).get("tag", "odd")
    if tag == "runner" and node.tag == "archdesc":
        line = part = element(node, tag, statement)
        did.addprevious(part)
    elif tag == "thead":
        head = node.find(tag)
        part = element(SubElement(node, tag) if head is None else head, "row", statement)
        line = SubElement(part, "entry")
    else:
        part = element(node, tag if tag in ("dao", "controlaccess") else "odd", statement)
        line = along(part, "daodesc/p" if tag == "dao" else "p")
    put_line(line, statement["text"], statement)
    output.extras(part, element="unmapped", kind=statement.get("kind"))


def _write_bookkeeping(output: Output, node: Node, unit: Described, changed: str) -> None:
    """A delivery tells when the description was made, here or in the former system, and when it last changed."""
    dates = unit.get("bookkeeping")
    if not output.is_full:
        former = [date for date in dates if date.get("kind") != mapping.CHANGED]
        is_dated = any(date.get("kind") == mapping.CREATED for date in former)
        created = [] if is_dated else [_dated(mapping.CREATED, unit.created)]
        dates = [*created, *former, _dated(mapping.CHANGED, changed)]
    item = along(_headed(node, *OWN_FORM["bookkeeping"]), "list/item")
    for date in dates:
        attributes = {"type": date.get("kind", ""), "normal": normal_of(date.get("normal", ""), is_compact=True)}
        element(item, "date", date, {name: value for name, value in attributes.items() if value}).text = date["text"]


def _dated(kind: str, day: str) -> Statement:
    return {"kind": kind, "normal": day, "text": ".".join(reversed(day.split("-")))}
