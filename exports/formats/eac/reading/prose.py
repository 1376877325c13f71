"""Reads biographies and other running text. A heading or a chronology starts a statement of its own."""

import re
from collections.abc import Iterator
from dataclasses import replace

from core.elements.declaration import ORIGIN, Statement
from core.text.prose import Block, Bullets, Paragraph, TextRun, prose_from_blocks
from exports.formats.common_authority.incoming import joined
from exports.formats.eac.mapping import HEADING
from exports.formats.eac.reading.nodes import (
    BREAKS,
    INLINE,
    child,
    children,
    link,
    local_type,
    own_date,
    periods,
    text,
    texts,
)
from exports.formats.eac.texts import ChronologyItem, chronology_prose
from exports.formats.xml import Node, attribute, local_name

_SPACE = re.compile(r"[ \t\r\n]+")
_LISTS = ("list", "outline")


def read_prose(node: Node) -> Iterator[Statement]:
    heading, blocks = "", _loose(node.text)
    if all(local_name(one) in (*INLINE, *BREAKS) for one in node):
        blocks = [Paragraph(list(_runs(node, TextRun(""))))]
    else:
        for one in node:
            if local_name(one) in ("chronList", local_name(node)) or _is_heading(one):
                if prose := prose_from_blocks(blocks):
                    yield {"text": prose, "heading": heading}
                    heading, blocks = "", []
                if _is_heading(one):
                    heading = joined(heading, text(one), by=": ")
                elif local_name(one) == local_name(node):
                    yield from read_prose(one)
                elif items := list(_chronology(one)):
                    yield {"text": chronology_prose(items), "heading": heading, ORIGIN: {"chronology": items}}
                    heading = ""
            else:
                blocks += _blocks(one)
            blocks += _loose(one.tail)
    if prose := prose_from_blocks(blocks):
        yield {"text": prose, "heading": heading}
    elif heading:
        yield {"text": prose_from_blocks(_loose(heading))}


def _is_heading(node: Node) -> bool:
    return local_name(node) == "head" or (len(node) == 1 and local_type(node[0]) == HEADING and not node.text)


def _loose(content: str | None) -> list[Block]:
    return [Paragraph([TextRun(_SPACE.sub(" ", content))])] if content and content.strip() else []


def _blocks(node: Node) -> list[Block]:
    if local_name(node) in _LISTS:
        heads = [block for head in children(node, "head") for block in _blocks(head)]
        is_ordered = "ordered" in (attribute(node, "listType"), local_type(node))
        return [*heads, Bullets(_items(node), is_ordered)]
    if any(local_name(one) in ("p", "chronItem", *_LISTS) for one in node):
        return [*_loose(node.text), *(block for one in node for block in (*_blocks(one), *_loose(one.tail)))]
    if local_name(node) == "chronItem":
        return _loose(text(node))
    address, label = link(node), local_type(node) if local_name(node) == "item" else ""
    runs = list(_runs(node, TextRun("", href=address))) if text(node) else [TextRun(address, href=address)]
    return [Paragraph([TextRun(f"{label}: "), *runs] if label and text(node) else runs)]


def _items(node: Node) -> list[list[Block]]:
    items: list[list[Block]] = []
    for one in node:
        name = local_name(one)
        if name == "level":
            items.append(_level(one))
        elif name in _LISTS and items:
            items[-1] += _blocks(one)
        elif name != "head":
            items.append(_blocks(one))
    return items


def _level(level: Node) -> list[Block]:
    own = [block for item in children(level, "item") for block in _blocks(item)]
    return [*own, Bullets([_level(one) for one in children(level, "level")])]


def _runs(node: Node, style: TextRun) -> Iterator[TextRun]:
    yield replace(style, text=_SPACE.sub(" ", node.text or ""))
    for one in node:
        if local_name(one) in BREAKS:
            yield replace(style, text="\n")
        look = f"{attribute(one, 'style', 'render')} {local_type(one)}".lower()
        emphasis, strong = style.emphasis or "italic" in look, style.strong or "bold" in look
        yield from _runs(one, TextRun("", emphasis, strong, link(one) or style.href))
        yield replace(style, text=_SPACE.sub(" ", one.tail or ""))


def _chronology(node: Node) -> Iterator[ChronologyItem]:
    for item in children(node, "chronItem"):
        for group in children(item, "chronItemSet") or [item]:
            references = texts(item, "reference") + texts(group, "reference")
            event = joined(*texts(group, "event"), *references)
            place = joined(*texts(group, "placeEntry", "place"), text(child(item, "placeEntry")))
            if (when := periods(item) or own_date(item)) or event or place:
                yield {"periods": when, "event": event, "place": place}
