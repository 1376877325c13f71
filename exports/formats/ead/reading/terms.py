"""Reads the names and terms of `origination`, `controlaccess` and `index` as links."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

from authority.description.kinds import ACTORS, RecordKind
from authority.gnd.numbers import valid_number
from authority.resolving.life_dates import split_life_dates
from authority.resolving.several import only_describes
from authority.resolving.written import names_nobody
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.works import Author, with_authors
from core.elements.declaration import ORIGIN, Statement
from core.elements.statements import filled
from core.fields import dump
from core.text.folding import clean_line
from core.text.prose import prose_from_text
from core.vocabularies.actor_roles import CREATOR, CREATORS, has_role, role_key
from exports.formats.common.dittos import is_ditto
from exports.formats.ead.mapping import GENRE, LINKS, TERMS, WITH_ROLE
from exports.formats.ead.reading import names, report
from exports.formats.ead.reading.dialects import CREATOR_LABEL
from exports.formats.ead.reading.mentions import StatedName, nameless, split_dates, split_remark
from exports.formats.ead.reading.nodes import LABELS, has_loose_words
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.text import Text, line_of, lines_of, plain_text
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node, attribute, child, is_internal, local_name

_GROUPS = frozenset({"controlaccess", "index", "indexentry", "namegrp"})
_GND_ADDRESS = re.compile(r"\(DE-588\)|https?://(?:www\.)?(?:d-nb\.info|lobid\.org)/gnd/", re.IGNORECASE)
_GND_SOURCES = ("gnd", "de-588", "pnd")
_RELATOR = re.compile(r"(?:/relators/|(?<=\w) \()([a-z]{3})\)?$")
"""The code in `http://id.loc.gov/vocabulary/relators/pht` or `Photographer (pht)`."""
_DATE_PARTS = ("d", "date", "dates", "existdates")
_JOINTS = {"persname": ", ", "famname": ", ", "name": ", ", "corpname": ". "}
_AUTHORS = ("persname", "corpname", "famname")
_MOST_REMEMBERED = 50_000
_GUESSES = {RecordKind.PERSON.value: report.AS_PERSON, RecordKind.FAMILY.value: report.AS_FAMILY}

_Doubt: TypeAlias = tuple[str, str]


class _Link(NamedTuple):
    element: str
    statement: Statement
    is_untyped: bool
    doubts: list[_Doubt]
    """Kinds and values for the report. A link is made once, and they concern each unit that has it."""


def read_index(unit: PartialUnit, node: Node, internal: bool) -> None:
    """`controlaccess`, `index` and the groups within them."""
    read = []
    for inner in node:
        tag, hidden = local_name(inner), internal or is_internal(inner)
        if tag in TERMS:
            read_term(unit, inner, hidden)
        elif tag in _GROUPS:
            read_index(unit, inner, hidden)
        elif tag == "head":
            if not unit.context.is_ours:
                unit.repaired(report.GROUP_HEAD, None)
        elif not (tag == "p" and _read_works(unit, inner, hidden)):
            continue
        read.append(inner)
    if len(read) < len(node) or has_loose_words(node):
        unit.keep(node, internal, read, tag="controlaccess")


def read_origination(unit: PartialUnit, node: Node, internal: bool) -> None:
    label = attribute(node, "label", "localtype").rstrip(":")
    role = CREATOR if not label or CREATOR_LABEL.match(label) else unit.context.roles.get(label.lower(), label)
    actors = [inner for inner in node if local_name(inner) in TERMS]
    if label and any(attribute(actor, "role", "relator") for actor in actors):
        unit.leave_out(node, *LABELS)
    for actor in actors:
        read_term(unit, actor, internal or is_internal(actor), role)
    if actors:
        unit.keep(node, internal, actors, tag="controlaccess")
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
        if (found := context.seen.get(key)) is None:
            unit.drop_filler(node)
            if not (text := line_of(node.text)) and not attribute(node, "normal", "authfilenumber", "identifier"):
                return
            if _is_no_name(node, text) and not context.is_ours:
                _keep_as_note(unit, node, Text(text, internal), role)
                return
            found = _links(unit, node, Text(text, internal), role, parts)
            if len(context.seen) < _MOST_REMEMBERED and node.text == key[1]:
                context.seen[key] = found
        links = [(link, internal) for link in found]
    for link, hidden in links:
        unit.add(link.element, statement := link.statement.copy(), hidden)
        if link.is_untyped:
            unit.untyped.append((statement, node))
        for kind, value in link.doubts:
            unit.repaired(kind, node, value)


def type_actors(unit: PartialUnit) -> None:
    """Where the index names an untyped actor again, as the DDB's files do, it tells the kind. Else it is a guess."""
    mentions = unit.context.mentions.by_key
    untyped = {id(link) for link, _node in unit.untyped}
    typed = {
        mentions[link["record"]][1:]: link["record"] for link in unit.description["actors"] if id(link) not in untyped
    }
    for link, node in unit.untyped:
        mention = mentions[link["record"]]
        if mention[1:] in typed:
            link["record"] = typed[mention[1:]]
        elif not names_nobody(mention.name):
            unit.repaired(_GUESSES.get(mention.kind, report.AS_BODY), node, mention.text or mention.name)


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


def _is_vouched_for(node: Node) -> bool:
    """A number or a normal form says that it is one name."""
    return bool(attribute(node, "normal", "authfilenumber", "identifier"))


def _is_no_name(node: Node, text: str) -> bool:
    """What a ditto mark repeats is not certain, since a finding aid may have been sorted since it was a list."""
    is_of_name = local_name(node) in WITH_ROLE or local_name(node) == "origination"
    return is_of_name and (is_ditto(text) or only_describes(text)) and not _is_vouched_for(node)


def _keep_as_note(unit: PartialUnit, node: Node, text: Text, outer_role: str) -> None:
    element = TERMS.get(local_name(node), TERMS["name"])[0]
    roles, _spellings = _roles(unit, node, element, outer_role, {})
    heading = roles[-1] if roles else LINKS[element].label
    unit.repaired(report.NO_NAME, node, text.text)
    unit.add_texts("notes", [text._replace(text=prose_from_text(text.text))], heading=heading)


def _links(unit: PartialUnit, node: Node, text: Text, role: str, parts: Statement) -> list[_Link]:
    may_be_split = local_name(node) in ("origination", "name", "persname") and not unit.context.is_ours
    is_one = not may_be_split or _is_vouched_for(node)
    if is_one or not (several := names.several_names(text.text)):
        return [_link(unit, node, text, role, parts)]
    links = [_link(unit, node, text._replace(text=name), role, parts) for name in several]
    links[0].doubts.append((report.NAMES_SPLIT, text.text))
    return links


def _link(unit: PartialUnit, node: Node, text: Text, role: str, parts: Statement) -> _Link:
    tag = local_name(node)
    name, kind = TERMS.get(tag, TERMS["name"])
    name = "genres" if tag == "genreform" and node.get("type") == GENRE else name
    extras = extras_of(node) if unit.context.is_ours else {}
    is_untyped = not kind
    if "kind" in extras and extras["kind"] in RecordKind.values:
        kind = extras["kind"]
    elif is_untyped:
        kind = names.likely_kind(text.text)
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
    doubts = list(_doubts_of_number(mention))
    if not unit.context.is_ours:
        doubts += _doubts_of_name(node, mention)
        doubts += _doubts_of_roles(unit, roles, spellings) if name == "actors" else ()
    if links := [mark for mark in text.marks if "href" in mark.attributes]:  # a link has no place for such an address
        unit.add_texts("unmapped", [text._replace(marks=links)], origin={"tag": "controlaccess"}, kind=tag)
    return _Link(name, filled(statement), is_untyped, doubts)


def _doubts_of_number(mention: StatedName) -> Iterator[_Doubt]:
    if mention.is_nameless:
        yield report.NAMELESS, mention.gnd_id or mention.number
    if mention.source.lower() in _GND_SOURCES:
        yield report.BAD_GND_NUMBER, f"{mention.number} ({mention.name})"


def _doubts_of_name(node: Node, mention: StatedName) -> Iterator[_Doubt]:
    is_numbered = bool(mention.gnd_id or mention.number)
    if mention.life:
        yield report.LIFE_DATES, f"{mention.name} | {mention.life.text}"
    elif mention.kind == RecordKind.PERSON and names.has_years(mention.name) and not mention.is_nameless:
        yield report.YEARS_IN_NAME, mention.name
    if mention.kind in ACTORS and not is_numbered and names.may_be_several(mention.name, mention.kind):
        yield report.MAYBE_SEVERAL, mention.name
    if mention.kind == RecordKind.GENRE and not is_numbered and attribute(node, "normal") not in ("", mention.name):
        yield report.CLASS_OF_GENRE, f"{attribute(node, 'normal')} ({mention.name})"


def _doubts_of_roles(unit: PartialUnit, roles: list[str], spellings: dict[str, str]) -> Iterator[_Doubt]:
    for role in roles:
        if role in spellings:
            yield report.ROLE_MAPPED, f"{spellings[role]} → {role}"
        elif role_key(role) not in unit.context.listed_roles:
            yield report.UNKNOWN_ROLE, role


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
    mention = StatedName(kind, name, dates, bare, gnd_id, source, number, is_withheld="withheld" in extras)
    if dates or kind not in ACTORS or unit.context.is_ours or mention.is_nameless:
        return mention, remark
    return _with_life_dates(mention, remark)


def _with_life_dates(mention: StatedName, remark: str) -> tuple[StatedName, str]:
    """Those that are more than plain years. They may stand in the text alone, or have looked like a remark."""
    is_person = mention.kind == RecordKind.PERSON
    name, life = split_life_dates(mention.name, is_person=is_person)
    if not life and mention.text != mention.name:
        life = split_life_dates(mention.text, is_person=is_person)[1]
    if not life and remark and (life := split_life_dates(f"{name} [{remark}]", is_person=is_person)[1]):
        mention, remark = mention._replace(text=f"{mention.text} [{remark}]"), ""
    return mention._replace(name=name, dates=life.years, life=life) if life else mention, remark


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
