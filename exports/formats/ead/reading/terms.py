"""Reads the names and terms of `origination`, `controlaccess` and `index` as links."""

import re
from typing import Any

from authority.description.kinds import RecordKind
from authority.gnd.numbers import valid_number
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.works import Author, with_authors
from core.elements.declaration import ORIGIN, Statement
from core.elements.statements import filled
from core.fields import dump
from core.text.folding import clean_line
from core.vocabularies.actor_roles import CREATOR, CREATORS, has_role
from exports.formats.ead.mapping import GENRE, TERMS
from exports.formats.ead.reading import report
from exports.formats.ead.reading.dialects import CREATOR_LABEL
from exports.formats.ead.reading.mentions import StatedName, nameless, split_dates, split_remark
from exports.formats.ead.reading.nodes import has_loose_words
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.text import Text, line_of, lines_of, plain_text
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node, attribute, child, is_internal, local_name

_GROUPS = frozenset({"controlaccess", "index", "indexentry", "namegrp"})
_GND_ADDRESS = re.compile(r"\(DE-588\)|https?://(?:www\.)?(?:d-nb\.info|lobid\.org)/gnd/", re.IGNORECASE)
_GND_SOURCES = ("gnd", "de-588", "pnd")
_PERSONAL = re.compile(r"[^,]{2,40}, [^,]{1,40}(,.*)?")
_RELATOR = re.compile(r"(?:/relators/|(?<=\w) \()([a-z]{3})\)?$")
"""The code in `http://id.loc.gov/vocabulary/relators/pht` or `Photographer (pht)`."""
_DATE_PARTS = ("d", "date", "dates", "existdates")
_JOINTS = {"persname": ", ", "famname": ", ", "name": ", ", "corpname": ". "}
_AUTHORS = ("persname", "corpname", "famname")
_MOST_REMEMBERED = 50_000


def read_index(unit: PartialUnit, node: Node, internal: bool) -> None:
    """`controlaccess`, `index` and the groups within them."""
    read = []
    for inner in node:
        tag, hidden = local_name(inner), internal or is_internal(inner)
        if tag in TERMS:
            read_term(unit, inner, hidden)
        elif tag in _GROUPS:
            read_index(unit, inner, hidden)
        elif tag != "head" and not (tag == "p" and _read_works(unit, inner, hidden)):
            continue
        read.append(inner)
    if len(read) < len(node) or has_loose_words(node):
        unit.keep(node, internal, read, tag="controlaccess")


def read_origination(unit: PartialUnit, node: Node, internal: bool) -> None:
    label = attribute(node, "label", "localtype").rstrip(":")
    role = CREATOR if not label or CREATOR_LABEL.match(label) else unit.context.roles.get(label.lower(), label)
    names = [inner for inner in node if local_name(inner) in TERMS]
    for name in names:
        read_term(unit, name, internal or is_internal(name), role)
    if names:
        unit.keep(node, internal, names, tag="controlaccess")
    else:
        read_term(unit, node, internal, role)


def read_term(unit: PartialUnit, node: Node, internal: bool, role: str = "", parts: Statement | None = None) -> None:
    """`role` is that of the `origination` around it."""
    context, parts = unit.context, parts or {}
    if len(node):
        links = [(_link(unit, node, text, role, parts), text.is_internal) for text in _texts(node, internal)]
    else:
        within = role and (role, unit.entry.parent is None)
        key = (node.tag, node.text, within, *node.items(), dump(parts) if parts else "")
        if (link := context.seen.get(key)) is None:
            if not (text := line_of(node.text)) and not attribute(node, "normal", "authfilenumber"):
                return
            link = _link(unit, node, Text(text, internal), role, parts)
            if len(context.seen) < _MOST_REMEMBERED:
                context.seen[key] = link
        links = [(link, internal)]
    for (name, shared, is_untyped), hidden in links:
        unit.add(name, statement := shared.copy(), hidden)
        if is_untyped:
            unit.untyped.append(statement)


def type_actors(unit: PartialUnit) -> None:
    """Where the index names an untyped actor again, as the DDB's files do, it tells the kind."""
    mentions = unit.context.mentions.by_key
    untyped = {link["record"] for link in unit.untyped}
    typed = {mentions[key][1:]: key for link in unit.description["actors"] if (key := link["record"]) not in untyped}
    for link in unit.untyped:
        link["record"] = typed.get(mentions[link["record"]][1:], link["record"])


def is_gnd_name(node: Node) -> bool:
    return local_name(node) in TERMS and bool(_numbers(node)[0])


def _texts(node: Node, internal: bool) -> list[Text]:
    """A name is one thing: if a part of it is internal, the whole is, and the public part stands for itself."""
    parts = [inner for inner in node if local_name(inner) == "part"]
    if not parts or any(map(is_internal, node.iterdescendants())):
        return lines_of(node, internal)
    dates = [part for part in parts if part.get("localtype", "").lower() in _DATE_PARTS]
    texts = [text.rstrip(",") for part in parts if part not in dates and (text := plain_text(part))]
    name = _JOINTS.get(local_name(node), " -- ").join(texts).replace(".. ", ". ")
    years = " ".join(f"({text.strip('(),.')})" for part in dates if (text := plain_text(part)))
    return [Text(whole, internal)] if (whole := clean_line(f"{name} {years}")) else []


def _link(unit: PartialUnit, node: Node, text: Text, role: str, parts: Statement) -> tuple[str, Statement, bool]:
    tag = local_name(node)
    name, kind = TERMS.get(tag, TERMS["name"])
    name = "genres" if tag == "genreform" and node.get("type") == GENRE else name
    extras = extras_of(node) if unit.context.is_ours else {}
    is_untyped = not kind
    if extras.get("kind") in RecordKind.values:
        kind = extras["kind"]
    elif is_untyped:
        kind = (RecordKind.PERSON if _PERSONAL.fullmatch(text.text) else RecordKind.BODY).value
    mention, remark = _mention(unit, node, kind, text, extras)
    roles, spellings = _roles(unit, node, name, role, extras)
    origin: dict[str, Any] = {"source": mention.source, "number": mention.number, "roles": spellings}
    statement: dict[str, object] = {
        "record": unit.context.mentions.key_of(mention._replace(author=parts.get("author", ""))),
        "roles": roles,
        "remark": remark,
        **parts,
        **{part: extras.get(part) for part in ("note", "dates", "as_found") if part in ELEMENTS[name].by_name},
        ORIGIN: {key: value for key, value in origin.items() if value},
    }
    if mention.source.lower() in _GND_SOURCES:
        unit.repaired(report.BAD_GND_NUMBER, node, f"{mention.number} ({mention.name})")
    if links := [mark for mark in text.marks if "href" in mark.attributes]:  # a link has no place for such an address
        unit.add_texts("unmapped", [text._replace(marks=links)], origin={"tag": "controlaccess"}, kind=tag)
    return name, filled(statement), is_untyped


def _mention(unit: PartialUnit, node: Node, kind: str, text: Text, extras: dict[str, str]) -> tuple[StatedName, str]:
    gnd_id, source, number = _numbers(node)
    normal = attribute(node, "normal")
    if len(node) and not text.is_internal and any(map(is_internal, node.iterdescendants())):
        gnd_id = source = number = normal = ""  # they would give the internal part away
    if local_name(node) == "genreform" and text.text and not (gnd_id or number):
        normal = ""  # the DDB puts a class of its own here
    bare, remark = (text.text, "") if text.text == normal else split_remark(text.text)
    if "remark" in extras:
        bare, remark = text.text.removesuffix(f" [{extras['remark']}]"), extras["remark"]
    name, dates = (bare, "") if bare == normal and unit.context.is_ours else split_dates(bare, kind)
    if "as_found" in extras:
        name, dates = split_dates(extras.get("heading", normal), kind)
        bare, remark = "", extras.get("remark", "")
    if normal and (unit.context.is_ours or kind != RecordKind.PERSON):
        name, dates = normal, "" if bare == normal else dates
    elif normal:
        name, normal_dates = split_dates(normal, kind)
        dates = normal_dates or dates
    if not name and (gnd_id or number):
        name = nameless(gnd_id, number)
        unit.repaired(report.NAMELESS, node, gnd_id or number)
    return StatedName(kind, name, dates, bare, gnd_id, source, number, is_withheld="withheld" in extras), remark


def _numbers(node: Node) -> tuple[str, str, str]:
    """The GND number, or else the source and number in another file."""
    if not (number := attribute(node, "authfilenumber", "identifier")):
        return "", "", ""
    source = attribute(node, "source")
    if source.lower() in _GND_SOURCES or _GND_ADDRESS.match(number):
        return (gnd_id, "", "") if (gnd_id := valid_number(number)) else ("", "GND", number)
    return "", source, number


def _roles(
    unit: PartialUnit, node: Node, name: str, outer: str, extras: dict[str, str]
) -> tuple[list[str], dict[str, str]]:
    """The roles, and for one that was translated, how the file spelt it."""
    given = attribute(node, "role", "relator")
    if not given:
        return [outer] if outer else [role for role in extras.get("roles", "").split("|") if role], {}
    key = coded[1] if (coded := _RELATOR.search(given)) else given
    role = unit.context.roles.get(key.lower(), given) if name == "actors" else given
    roles = [role]
    if outer == CREATOR and unit.entry.parent is None and not has_role(roles, CREATORS):
        roles.insert(0, CREATOR)
    return roles, {role: given} if role != given else {}


def _read_works(unit: PartialUnit, paragraph: Node, internal: bool) -> bool:
    """Kalliope cites a work as a paragraph of nothing but `bibref`."""
    citations = list(paragraph)
    if not citations or any(local_name(citation) != "bibref" for citation in citations) or has_loose_words(paragraph):
        return False
    for citation in citations:
        _read_work(unit, citation, internal or is_internal(citation))
    return True


def _read_work(unit: PartialUnit, citation: Node, internal: bool) -> None:
    title = child(citation, "title")
    if title is None or not lines_of(title, internal):
        for text in lines_of(citation, internal):
            key = unit.context.mentions.key_of(StatedName(RecordKind.WORK.value, text.text))
            unit.add("works", {"record": key}, text.is_internal)
        if len(citation) or citation.keys():
            unit.keep(citation, internal, tag="controlaccess")
        return
    authors, read = [], [title]
    for node in citation:
        if local_name(node) in _AUTHORS and (author := _read_author(unit, node, internal)):
            authors.append(author)
            read.append(node)
    parts = with_authors({}, authors)
    read_term(unit, title, internal or is_internal(title), parts=parts)
    unit.keep(citation, internal, read, tag="controlaccess")


def _read_author(unit: PartialUnit, node: Node, internal: bool) -> Author | None:
    """Nothing for a name that a link has no room for: one with another number than the GND's, or an internal one."""
    gnd_id, _source, other_number = _numbers(node)
    name = plain_text(node)
    if other_number or not (name or gnd_id) or (not internal and any(map(is_internal, node.iter()))):
        return None
    if gnd_id and name:
        mention, _remark = _mention(unit, node, TERMS[local_name(node)][1], Text(name, internal), {})
        mentions = unit.context.mentions
        mentions.use(mentions.key_of(mention), is_public=not (internal or unit.entry.is_hidden))
    return Author(name, gnd_id)
