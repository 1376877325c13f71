"""Reads relations. Those to actors and functions become relations, and those to resources become statements."""

import re
from urllib.parse import unquote

from authority.relations.roles import RelationRole
from core.text.folding import clean_line
from exports.formats.common_authority.incoming import ENTITY_TYPES, Incoming, Stated, is_address, joined
from exports.formats.common_authority.roles import RoleWords, plain_word
from exports.formats.eac import mapping
from exports.formats.eac.reading.description import keep, keep_others
from exports.formats.eac.reading.nodes import (
    WRAPS,
    child,
    children,
    dated,
    local_type,
    loose_text,
    note,
    record_kind,
    text,
    texts,
)
from exports.formats.eac.texts import name_from
from exports.formats.xml import Node, attribute, link_attribute, local_name

_TARGETS = {"cpfRelation": "agent", "resourceRelation": "resource", "functionRelation": "function"}
_TYPES = ("cpfRelationType", "resourceRelationType", "functionRelationType")
_READ = ("targetEntity", "relationEntry", "componentEntry", "relationType", "targetRole", "placeEntry", "place", *WRAPS)
_ENTITY_TYPES = {name.lower(): name for name in ENTITY_TYPES.values()}
_REMARK = re.compile(r"\[([^\[\]]+)\]$")


def read_relation(node: Node, record: Incoming, words: RoleWords) -> None:
    entity = child(node, "targetEntity")
    target = attribute(entity, "targetType") or _TARGETS.get(local_name(node), "agent")
    if target == "agent":
        target = _ENTITY_TYPES.get(plain_word(link_attribute(node, "role")).lower(), target)
    entries = children(node, "relationEntry", "componentEntry") or children(entity, "part")
    main = [entry for entry in entries if text(entry) and local_type(entry) != mapping.AS_FOUND]
    name = name_from([[local_type(entry), text(entry)] for entry in main]) or loose_text(node)
    address = link_attribute(node, "href") or attribute(entity, "valueURI")
    name = "" if name == address else name or link_attribute(node, "title", "linkTitle")
    types = ["identity"] if local_name(node) == "setComponent" else texts(node, "relationType")
    labels = [attribute(node, *_TYPES), *types, *texts(node, "targetRole"), unquote(link_attribute(node, "arcrole"))]
    labels = [label for label in labels if label]
    remark = joined(*texts(node, "placeEntry", "place"), note(node))
    keep_others(node, record, *_READ)
    for wrap in children(node, *WRAPS):
        if not len(wrap) or local_name(wrap[0]) not in mapping.ROOTS.values():
            keep(wrap, record)
    if not (name or address):
        name, remark = clean_line(remark) or joined(*texts(node, WRAPS[0])) or dated(node)["dates"], ""
    if not (name or address):
        return
    if target == "resource" and mapping.WEB_LINK in map(local_type, entries) and is_address(address):
        record.add("web_links", url=address, text=name)
        return
    if kind := next(filter(None, map(record_kind, entries)), ""):
        target, labels = kind, [label for label in labels if label not in ("other", *mapping.FUNCTION_TYPES)]
    if target == "resource":
        kind = joined(*(plain_word(label) for label in labels if label != "other"), by=", ")
        parts, url = dated(node), address if is_address(address) else ""
        parts["origin"] |= {"address": address} if address != url else {}
        record.add("resources", text=name or address, url=url, kind=kind, note=remark, **parts)
        return
    stated = Stated(mapping.PERFORMS, name=name, address=address, note=remark, **dated(node))
    stated.origin["target"] = target
    if mapping.FROM_GND in map(local_type, entries):
        stated.origin["from_gnd"] = True
    if found := [text(entry) for entry in entries if local_type(entry) == mapping.AS_FOUND]:
        stated.name = found[0]
    if target == "function" and not kind:
        stated.origin["type"] = next((label for label in labels if label in mapping.FUNCTION_TYPES), "")
    else:
        _cast(stated, labels, [local_type(entry) for entry in entries], words)
    record.relate(stated)


def read_related_place(node: Node, record: Incoming, words: RoleWords) -> None:
    entry = child(node, "placeEntry")
    address = attribute(entry, "valueURI", "vocabularySource")
    stated = Stated("", name=text(entry), address=address, note=note(node), **dated(node))
    stated.origin["target"] = "place"
    _cast(stated, texts(node, "placeRole"), [], words)
    if stated.name or address:
        record.relate(stated)


def _cast(stated: Stated, labels: list[str], hints: list[str], words: RoleWords) -> None:
    """The most precise word gives the role, unless the type points another way. Unknown words go to the note."""
    kind = next((label.lower() for label in labels if label.lower() in mapping.RELATION_TYPES), "")
    labels = [label for label in labels if label.lower() != kind]
    remarks = _REMARK.findall(stated.name)
    known = [role for word in (*remarks, *labels, *hints) if (role := words.role(word)) and _agrees(role, kind)]
    general = words.german.side(*mapping.RELATION_TYPES[kind or "associative"])
    role = min(known, key=lambda role: role.code in ("associate", "relative"), default=general)
    role = general if role.code == "associate" else role
    stated.role, stated.is_inverse = role.code, role.is_inverse
    if kind in mapping.UNDIRECTED and not mapping.relation_type(role).startswith(kind):
        stated.origin |= {"type": kind, "role": role.code}
    unknown = (plain_word(label) for label in labels if words.role(label) not in known)
    stated.note = joined(joined(*unknown, by=", "), stated.note, by=": ")


def _agrees(role: RelationRole, kind: str) -> bool:
    return kind in ("", "associative", *mapping.UNDIRECTED) or mapping.relation_type(role) == kind
