"""Writes the relations to actors, then to resources, then to functions."""

from collections.abc import Iterator

from core.elements.declaration import ORIGIN, Statement
from exports.formats.common_authority.incoming import ENTITY_TYPES
from exports.formats.eac import mapping
from exports.formats.eac.source import Outgoing, Tie
from exports.formats.eac.writing.builder import EacBuilder
from exports.formats.xml import Node

_ACTORS = ("agent", *ENTITY_TYPES.values())
_TAGS = {"resource": "resourceRelation", "function": "functionRelation"}


def write_relations(xml: EacBuilder, parent: Node, actor: Outgoing) -> None:
    relations = xml.add(parent, "relations")
    for tie in (tie for tie in actor.ties if tie.target in _ACTORS):
        kind = mapping.relation_type(tie.role)
        if tie.origin.get("role") == tie.role.code and tie.origin.get("type") in mapping.UNDIRECTED:
            kind = tie.origin["type"]
        english = actor.words.english.side(tie.role.code, tie.role.is_inverse).label.replace(" ", "_")
        _relation(xml, relations, tie.target, kind, _statement(tie) | ({"kind": english} if xml.is_2010 else {}))
    for kind, statement in _resources(actor):
        _relation(xml, relations, "resource", kind, statement)
    for tie in (tie for tie in actor.ties if tie.target == "function"):
        kind = tie.origin["type"] if tie.origin.get("type") in mapping.FUNCTION_TYPES else mapping.PERFORMS
        _relation(xml, relations, "function", kind, _statement(tie) | _function_role(tie))
    if not len(relations):
        parent.remove(relations)


def _statement(tie: Tie) -> Statement:
    said: Statement = {
        "text": tie.name,
        "url": tie.address,
        "kind": tie.role.label,
        "dates": tie.dates,
        "note": tie.note,
    }
    return said | {ORIGIN: tie.origin, "as_found": tie.as_found, "mark": mapping.FROM_GND * tie.is_from_gnd}


def _resources(actor: Outgoing) -> Iterator[tuple[str, Statement]]:
    yield from actor.resources()
    for statement in actor.get("resources"):
        first, _comma, rest = statement.get("kind", "").partition(", ")
        yield (first, statement | {"kind": rest}) if first in mapping.RESOURCE_TYPES else ("other", statement)
    yield from (("other", statement | {"mark": mapping.WEB_LINK}) for statement in actor.get("web_links"))
    for tie in (tie for tie in actor.ties if tie.target not in (*_ACTORS, "place", "function")):
        yield "other", _statement(tie) | {"mark": mapping.RECORD + tie.target}


def _function_role(tie: Tie) -> Statement:
    return {"kind": ""} if tie.role.key == mapping.PERFORMS else {"mark": f"{mapping.RECORD}function"}


def _relation(xml: EacBuilder, relations: Node, target: str, kind: str, said: Statement) -> None:
    address, role = said.get("url") or said.get(ORIGIN, {}).get("address", ""), said.get("kind", "")
    if xml.is_2010:
        tag, entity_type = _TAGS.get(target, "cpfRelation"), target if target in _ACTORS[1:] else ""
        node = names = xml.add(relations, tag, href=address, arcrole=role, role=entity_type, **{f"{tag}Type": kind})
    else:
        node = xml.add(relations, "relation")
        names = xml.add(node, "targetEntity", targetType=target, valueURI=address)
    entry = "relationEntry" if xml.is_2010 else "part"
    xml.add(names, entry, said.get("text") or address or "?", localType=said.get("mark", ""))
    xml.filled(names, entry, said.get("as_found", ""), localType=mapping.AS_FOUND)
    xml.dated(node, said)
    if not xml.is_2010:
        xml.add(node, "relationType", kind)
        xml.filled(node, "targetRole", role)
    xml.note(node, said)
