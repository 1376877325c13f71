"""Reads prose, and the notes that stand for enclosures, bookkeeping or closure periods."""

from contextlib import suppress
from functools import cache

from cataloguing.description.elements import ELEMENTS
from cataloguing.visibility.closure import closed_until
from core.dates.span import normal_span
from core.elements.cleaning import clean_statements
from core.elements.declaration import as_statement
from core.errors import Invalid
from core.text.prose import prose_from_text
from exports.formats.common.wording import closure_text, german_labels
from exports.formats.ead import mapping
from exports.formats.ead.mapping import IN_PHYSDESC, PROSE, PROSE_BY_TAG
from exports.formats.ead.reading import dialects, relations, report
from exports.formats.ead.reading.nodes import LABELS, field_name, has_loose_words, has_words, label_key, target_of
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.text import FLATTENED, Text, line_of, lines_of, plain_text, prose_of
from exports.formats.ead.values import Mark, extras_of, normal_of
from exports.formats.xml import Node, attribute, is_internal, local_name

_OWN_HEADS = {name: {place.label.lower(), *dialects.OTHER_HEADS.get(name, ())} for name, place in PROSE.items()}
_BY_PLACE = {(place.tag, place.label.lower()): name for name, place in PROSE.items()}
_FLATTENED = tuple(f"{{*}}{tag}" for tag in FLATTENED)
_LABELLED_LINES = (IN_PHYSDESC.keys() - {"scripts"}) | {"further_titles", "notation", "containers", *mapping.IN_HEADER}


def read_note(unit: PartialUnit, node: Node, internal: bool) -> None:
    tag = local_name(node)
    head = node[0] if len(node) and local_name(node[0]) == _tag_of_head(unit, node) else None
    if head is not None and any(_is_more_than_a_heading(part, internal) for part in head.iter() if part.keys()):
        head = None
    heading = _heading(head) if head is not None else _label(node, tag)
    without = [] if head is None else [head]
    if unit.context.is_ours and _read_own_form(unit, node, internal, without):
        return
    if head is not None and _label(node, tag):
        unit.leave_out(node, *LABELS)
    if not internal and "audience" not in node.attrib and _is_called_internal(unit, heading):
        unit.repaired(report.INTERNAL_NOTE, node, heading)
        internal = True
    if tag == "odd" and heading in dialects.BOOKKEEPING_HEADS and not extras_of(node):
        _read_bookkeeping(unit, node, internal, without)
    elif (tag, heading) == mapping.TECHNIQUE and not unit.context.is_ours:
        _read_as_lines(unit, "technique", node, internal, without)
    elif tag == "odd" and (name := _by_label().get(heading, "")) in _LABELLED_LINES and not extras_of(node):
        _read_as_lines(unit, name, node, internal, without, None if name in mapping.IN_HEADER else {"tag": tag})
    else:
        for part in node.iterchildren("{*}bibliography") if tag == "bibliography" else ():
            read_note(unit, part, internal or is_internal(part))
            without.append(part)
        _read_prose(unit, node, internal, without, heading)


def _tag_of_head(unit: PartialUnit, node: Node) -> str:
    """A paragraph that was taken as a heading goes out as a paragraph again."""
    return (extras_of(node) if unit.context.is_ours else node.attrib).get("head", "head")


def read_dates_of_creator(unit: PartialUnit, node: Node, internal: bool) -> bool:
    """Whether a `unitdate` gives the life span of whoever made the papers, which is no date of theirs."""
    label = attribute(node, "label", "type", "datechar") or field_name(node)
    if not label or unit.context.is_ours or not dialects.DATES_OF_CREATOR.fullmatch(label_key(label)):
        return False
    normal = attribute(node, "normal")
    for text in lines_of(node, internal) or ([Text(normal, internal)] if normal else []):
        attributes = {"normal": normal_of(normal)} if normal_of(normal) and not len(node) else {}
        mark = Mark(0, "".join(text.text.split()), "unitdate", attributes)
        unit.repaired(report.CREATOR_DATES, node, f"{label}: {text.text}")
        unit.add_texts("biography", [Text(prose_from_text(text.text), text.is_internal, [mark])], heading=label)
    return True


def read_abstract(unit: PartialUnit, node: Node, internal: bool) -> None:
    kind = attribute(node, "type", "localtype")
    if not (kind.lower().startswith("darin") or kind == mapping.ENCLOSED_IN):
        _read_prose(unit, node, internal, [], kind or attribute(node, "label").rstrip(":"))
        return
    references = []
    for reference in node.iterchildren("{*}ref"):
        target, hidden = target_of(reference)[1:], internal or is_internal(reference)
        if not target_of(reference).startswith("#") or unit.context.by_id.get(target, unit.entry) is unit.entry:
            unit.repaired(report.LOOSE_REFERENCE, reference, target_of(reference))
            continue
        references.append(reference)
        if kind == mapping.ENCLOSED_IN:
            unit.enclosed_in.append((target, hidden))
        else:
            unit.add("enclosures", {"unit": target}, hidden)
    if kind == mapping.ENCLOSED_IN:
        _read_prose(unit, node, internal, references, kind)
    else:
        texts = lines_of(node, internal, references)
        unit.add_texts("enclosure_notes", [text for text in texts if not references or has_words(text.text)])


def _is_more_than_a_heading(part: Node, internal: bool) -> bool:
    """Such a head is read with the text, which keeps links and sets internal words apart."""
    return bool(target_of(part)) or (is_internal(part) and not internal)


def _label(node: Node, tag: str) -> str:
    """The heading of a note that has no `head`."""
    if tag in ("note", "didnote") and (label := attribute(node, "label")):
        return label
    kind = attribute(node, "type", "localtype") if tag not in ("list", "chronlist") else ""
    return dialects.NOTE_TYPES.get(kind, kind)


def _is_called_internal(unit: PartialUnit, heading: str) -> bool:
    return not unit.context.is_ours and dialects.INTERNAL_HEAD.fullmatch(heading) is not None


def _heading(head: Node) -> str:
    return " ".join(text.text for text in lines_of(head, True)) if len(head) else line_of(head.text)


@cache
def _by_label() -> dict[str, str]:
    """A file for the DDB names in its heads the elements that it has no place for."""
    return {label: name for name, label in german_labels().items()}


def _read_prose(unit: PartialUnit, node: Node, internal: bool, without: list[Node], heading: str) -> None:
    tag = local_name(node)
    name, usual_heading = PROSE_BY_TAG[tag]
    key = heading.lower()
    if unit.context.is_ours:
        name, usual_heading = given if (given := extras_of(node).get("element", "")) in PROSE else name, ""
    elif (tag, key) in _BY_PLACE:
        name = _BY_PLACE[tag, key]
    elif tag == "custodhist" and key in _OWN_HEADS["acquisition"]:
        name = "acquisition"
    elif tag == "bibliography" and key.startswith("edition"):
        name = "editions"
    elif heading and tag in ("odd", "scopecontent", "relatedmaterial") and _by_label().get(heading) in PROSE:
        name, heading = _by_label()[heading], ""
    texts = prose_of(node, internal, without)
    if len(node) > len(without) and any("<li>" in text.text or text.text.count("<p>") > 1 for text in texts):
        for layout in node.iter(*_FLATTENED):
            unit.repaired(report.FLATTENED, layout, f"{local_name(layout)}: {plain_text(layout)}")
    elif tag == "abstract" and without:
        texts = [text for text in texts if has_words(text.text[3:-4])]
    if not texts and heading and not without[1:] and tag == "odd":
        texts, heading = prose_of(without[0], internal), ""
    origin = {"tag": tag} if tag != PROSE[name].tag else {}
    if without and local_name(without[0]) == "p":
        origin["head"] = "p"
    unit.add_texts(name, texts, None, origin, heading="" if key in _OWN_HEADS[name] else heading or usual_heading)


def _read_as_lines(
    unit: PartialUnit, name: str, node: Node, internal: bool, without: list[Node], origin: dict[str, str] | None = None
) -> None:
    paragraphs = list(node.iterchildren("{*}p"))
    for paragraph in paragraphs:
        unit.add_texts(name, lines_of(paragraph, internal or is_internal(paragraph)), None, origin)
    if len(node) > len(paragraphs) + len(without) or has_loose_words(node):
        unit.add_texts(name, lines_of(node, internal, without + paragraphs), None, origin)


def _read_bookkeeping(unit: PartialUnit, node: Node, internal: bool, without: list[Node]) -> None:
    for inner in node:
        tag, hidden = local_name(inner), internal or is_internal(inner)
        if tag == "date":
            span = normal_span(attribute(inner, "normal"))
            kind, normal = attribute(inner, "type", "localtype"), span.normal if span else ""
            texts = lines_of(inner, hidden) or ([Text(normal, hidden)] if normal else [])
            unit.add_texts("bookkeeping", texts, kind=kind, normal=normal)
        elif inner not in without:
            _read_bookkeeping(unit, inner, hidden, [])
    if has_loose_words(node):
        unit.add_texts("bookkeeping", lines_of(node, internal, list(node)))


def _read_own_form(unit: PartialUnit, node: Node, internal: bool, without: list[Node]) -> bool:
    """What the full profile wrote as a note for want of a better place."""
    extras = extras_of(node)
    name = extras.get("element")
    if relations.is_relation(node):
        return relations.read_relation(unit, node, internal)
    if name == "closure":
        with suppress(Invalid):
            parts = {part: value for part, value in extras.items() if part in ELEMENTS[name].by_name}
            for closure in clean_statements(ELEMENTS[name], [as_statement(parts)]):
                said = " ".join(text.text for text in lines_of(node, True, without))
                if said != closure_text(closed_until([closure])):
                    unit.repaired(report.CLOSURE_REWORDED, node, said)
                unit.add(name, closure, internal)
                return True
    elif name == "tectonics":
        unit.add_texts(name, lines_of(node, internal, without), id=extras.get("id", ""))
        return True
    elif name in mapping.IN_HEADER:
        unit.add_texts(name, lines_of(node, internal, without))
        return True
    return False
