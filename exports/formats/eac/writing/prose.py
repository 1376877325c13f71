"""Writes prose as paragraphs, lists, outlines and chronologies."""

from collections.abc import Iterator, Sequence

from core.elements.declaration import ORIGIN, Statement
from core.text.prose import Block, Bullets, Paragraph, TextRun, prose_blocks
from exports.formats.eac.mapping import HEADING
from exports.formats.eac.texts import ChronologyItem, chronology_prose
from exports.formats.eac.writing.builder import EacBuilder
from exports.formats.xml import Node, add_text

_BOLD, _ITALIC = "font-weight:bold", "font-style:italic"


def write_prose(xml: EacBuilder, parent: Node, tag: str, statements: list[Statement]) -> None:
    """In 2010 all statements share one element, since its first edition allows only one biography."""
    node = None
    for statement in statements:
        node = xml.add(parent, tag) if node is None or not xml.is_2010 else node
        if (heading := statement.get("heading")) and xml.is_2010:
            xml.add(xml.add(node, "p"), "span", heading, localType=HEADING, style=_BOLD)
        elif heading:
            xml.add(node, "head", heading)
        items = statement.get(ORIGIN, {}).get("chronology")
        if items and (xml.is_2010 or tag == "biogHist") and chronology_prose(items) == statement["text"]:
            _chronology(xml, xml.add(node, "chronList"), items)
        else:
            for block in prose_blocks(statement["text"]):
                _block(xml, node, block)


def _chronology(xml: EacBuilder, node: Node, items: list[ChronologyItem]) -> None:
    for item in items:
        periods = item["periods"] or [{"date": {}}]
        for group in [[period] for period in periods] if xml.is_2010 else [periods]:
            entry = xml.add(node, "chronItem")
            xml.dates(entry, group)
            if xml.is_2010:
                xml.filled(entry, "placeEntry", item["place"])
            xml.add(entry, "event", item["event"])
            if item["place"] and not xml.is_2010:
                xml.add(xml.add(entry, "place"), "placeEntry", item["place"])


def _block(xml: EacBuilder, parent: Node, block: Block) -> None:
    """2010 has no links within text, so a citation follows for each."""
    links = list(_links(block)) if xml.is_2010 else []
    if isinstance(block, Bullets):
        _list(xml, parent, block)
    elif list(block.runs) != links[:1]:
        _runs(xml, xml.add(parent, "p"), block.runs)
    for run in links:
        xml.add(parent, "citation", run.text, href=run.href)


def _links(block: Block) -> Iterator[TextRun]:
    if isinstance(block, Paragraph):
        yield from (run for run in block.runs if run.href)
    else:
        yield from (run for item in block.items for inner in item for run in _links(inner))


def _list(xml: EacBuilder, parent: Node, bullets: Bullets) -> None:
    order = "ordered" if bullets.ordered else ""
    if xml.is_2010 and any(isinstance(block, Bullets) for item in bullets.items for block in item):
        _levels(xml, xml.add(parent, "outline", localType=order), bullets)
        return
    node = xml.add(parent, "list", **{"localType" if xml.is_2010 else "listType": order})
    for item in bullets.items:
        for inner in _item(xml, node, item):
            _list(xml, node, inner)


def _levels(xml: EacBuilder, parent: Node, bullets: Bullets) -> None:
    for item in bullets.items:
        level = xml.add(parent, "level")
        for inner in _item(xml, level, item):
            _levels(xml, level, inner)


def _item(xml: EacBuilder, parent: Node, blocks: Sequence[Block]) -> list[Bullets]:
    """Writes the item's own text, and gives the lists within it."""
    runs = [run for block in blocks if isinstance(block, Paragraph) for run in (TextRun("\n"), *block.runs)]
    _runs(xml, xml.add(parent, "item"), runs[1:])
    return [block for block in blocks if isinstance(block, Bullets)]


def _runs(xml: EacBuilder, node: Node, runs: Sequence[TextRun]) -> None:
    node.text = ""  # a text, even an empty one, keeps the indenter out of mixed content
    for run in runs:
        style = ";".join(filter(None, (_ITALIC * run.emphasis, _BOLD * run.strong)))
        if run.href and not xml.is_2010:
            xml.add(node, "citation", run.text, href=run.href)
        elif style:
            xml.add(node, "span", run.text, style=style)
        else:
            add_text(node, run.text)
