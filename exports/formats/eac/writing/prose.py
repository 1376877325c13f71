"""Prose as paragraphs, lists, outlines and chronologies."""

from collections.abc import Iterator, Sequence
from typing import Any

from core.elements.declaration import ORIGIN, Statement
from core.text.prose import Block, Bullets, Paragraph, Run, prose_blocks
from exports.formats.eac.mapping import HEADING
from exports.formats.eac.texts import chronology_prose
from exports.formats.eac.writing.builder import Pen
from exports.formats.xml import Node

_BOLD, _ITALIC = "font-weight:bold", "font-style:italic"


def write_prose(pen: Pen, parent: Node, tag: str, statements: list[Statement]) -> None:
    """In 2010 all statements share one element, since its first edition allows only one biography."""
    node = None
    for statement in statements:
        node = pen.add(parent, tag) if node is None or not pen.is_2010 else node
        if (heading := statement.get("heading")) and pen.is_2010:
            pen.add(pen.add(node, "p"), "span", heading, localType=HEADING, style=_BOLD)
        elif heading:
            pen.add(node, "head", heading)
        items = statement.get(ORIGIN, {}).get("chronology")
        if items and (pen.is_2010 or tag == "biogHist") and chronology_prose(items) == statement["text"]:
            _chronology(pen, pen.add(node, "chronList"), items)
        else:
            for block in prose_blocks(statement["text"]):
                _block(pen, node, block)


def _chronology(pen: Pen, node: Node, items: list[dict[str, Any]]) -> None:
    for item in items:
        periods = item["periods"] or [{"date": {}}]
        for group in [[period] for period in periods] if pen.is_2010 else [periods]:
            entry = pen.add(node, "chronItem")
            pen.dates(entry, group)
            if pen.is_2010:
                pen.filled(entry, "placeEntry", item["place"])
            pen.add(entry, "event", item["event"])
            if item["place"] and not pen.is_2010:
                pen.add(pen.add(entry, "place"), "placeEntry", item["place"])


def _block(pen: Pen, parent: Node, block: Block) -> None:
    """2010 has no links within text, so a citation follows for each."""
    links = list(_links(block)) if pen.is_2010 else []
    if isinstance(block, Bullets):
        _list(pen, parent, block)
    elif list(block.runs) != links[:1]:
        _runs(pen, pen.add(parent, "p"), block.runs)
    for run in links:
        pen.add(parent, "citation", run.text, href=run.href)


def _links(block: Block) -> Iterator[Run]:
    if isinstance(block, Paragraph):
        yield from (run for run in block.runs if run.href)
    else:
        yield from (run for item in block.items for inner in item for run in _links(inner))


def _list(pen: Pen, parent: Node, bullets: Bullets) -> None:
    order = "ordered" if bullets.ordered else ""
    if pen.is_2010 and any(isinstance(block, Bullets) for item in bullets.items for block in item):
        _levels(pen, pen.add(parent, "outline", localType=order), bullets)
        return
    node = pen.add(parent, "list", **{"localType" if pen.is_2010 else "listType": order})
    for item in bullets.items:
        for inner in _item(pen, node, item):
            _list(pen, node, inner)


def _levels(pen: Pen, parent: Node, bullets: Bullets) -> None:
    for item in bullets.items:
        level = pen.add(parent, "level")
        for inner in _item(pen, level, item):
            _levels(pen, level, inner)


def _item(pen: Pen, parent: Node, blocks: Sequence[Block]) -> list[Bullets]:
    """Writes the item's own text, and gives the lists within it."""
    runs = [run for block in blocks if isinstance(block, Paragraph) for run in (Run("\n"), *block.runs)]
    _runs(pen, pen.add(parent, "item"), runs[1:])
    return [block for block in blocks if isinstance(block, Bullets)]


def _runs(pen: Pen, node: Node, runs: Sequence[Run]) -> None:
    node.text, last = "", None  # a text, even an empty one, keeps the indenter out of mixed content
    for run in runs:
        style = ";".join(filter(None, (_ITALIC * run.emphasis, _BOLD * run.strong)))
        if run.href and not pen.is_2010:
            last = pen.add(node, "citation", run.text, href=run.href)
        elif style:
            last = pen.add(node, "span", run.text, style=style)
        elif last is None:
            node.text += run.text
        else:
            last.tail = (last.tail or "") + run.text
