"""ODT. It is read as it would be printed with all tracked changes accepted."""

import re
from dataclasses import dataclass, field

from core.spreadsheets.opendocument import OFFICE, STYLE, TABLE, TEXT
from exports.formats.documents.limits import MOST_COLUMNS, PARAGRAPHS_OF_A_LINE, check_length, damaged
from exports.formats.documents.lines import Furniture
from exports.formats.documents.pieces import Run
from exports.formats.documents.word_processing import blocks
from exports.formats.documents.word_processing.blocks import Block, Body, Cell, Paragraph, Table, as_furniture, text_of
from exports.formats.documents.word_processing.counting import DEEPEST, Counting
from exports.formats.documents.word_processing.odt_styles import ListStyle, Styles, attributes, inheriting
from exports.formats.documents.word_processing.package import Package, local_name, points, whole
from exports.formats.xml import Node

_DRAWING = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"
_SIGNS = {"tab": blocks.TAB, "line-break": blocks.LINE_BREAK, "soft-page-break": blocks.RENDERED_BREAK}
_GENERATED = {"table-of-content": Furniture.CONTENTS, "alphabetical-index": Furniture.INDEX}
_WHITE = re.compile(r"[ \t\r\n]+")
_NO_LIST = ListStyle({}, {})
_WIDEST_GAP = 200


@dataclass
class _Item:
    """Where in a list the reader is."""

    style: ListStyle = _NO_LIST
    counting: Counting = field(default_factory=Counting)
    depth: int = -1
    is_to_be_numbered: bool = False


def read_odt(package: Package) -> Body:
    content, common = package.root("content.xml"), package.root("styles.xml")
    if content is None or (text := content.find(f"{OFFICE}body/{OFFICE}text")) is None:
        raise damaged()
    reader = _Reader(Styles(*(root for root in (common, content) if root is not None)), text)
    pages = [] if common is None else common.iter(f"{STYLE}master-page")
    around = [block for page in pages for block in reader.blocks_in(page)]
    heads = {paragraph.text: paragraph for paragraph in as_furniture(around, Furniture.RUNNING_HEAD)}
    knows_pages = text.find(f".//{TEXT}soft-page-break") is not None
    return Body([*heads.values(), *reader.blocks_in(text)], reader.styles.width, knows_pages)


def _words_in(node: Node) -> str:
    return " ".join("".join(part.itertext()) for part in node.iter(f"{TEXT}p", f"{TEXT}h")) + " "


class _Reader:
    def __init__(self, styles: Styles, text: Node) -> None:
        self.styles, self.headings, self.count = styles, Counting(), 0
        self.deletions = {attributes(region).get("id"): region for region in text.iter(f"{TEXT}changed-region")}
        self.countings: dict[str, Counting] = {}
        """By the identifier of a list, and by the name of its style."""

    def blocks_in(self, node: Node, item: _Item | None = None) -> list[Block]:
        found: list[Block] = []
        for child in node:
            name = local_name(child)
            if name in ("p", "h"):
                found += self._paragraph(child, item or _Item())
            elif name == "table":
                found.append(self._table(child))
            elif name == "list":
                found += self._list(child, item or _Item())
            elif name in _GENERATED:
                found += as_furniture(self.blocks_in(child), _GENERATED[name])
            elif name in ("soft-page-break", "change", "annotation", "image", "object"):
                found.append(paragraph := Paragraph())
                self._add_part(paragraph, child, {}, found)
            elif name == "section" and child.get(f"{TEXT}display") == "none":
                found.append(Paragraph(passed_over={blocks.HIDDEN: [_words_in(child)]}))
            elif name != "tracked-changes":
                found += self.blocks_in(child, item)
        return found

    def _list(self, node: Node, outer: _Item) -> list[Block]:
        own, counting = attributes(node), outer.counting
        if outer.depth < 0:
            style_key = f"style {own.get('style-name')}"
            continued = own.get("continue-list") or style_key * (own.get("continue-numbering") == "true")
            counting = self.countings.get(continued) or Counting()
            self.countings |= dict.fromkeys((style_key, own.get("id", style_key)), counting)
        style, depth = self.styles.lists.get(own.get("style-name", ""), outer.style), min(outer.depth + 1, DEEPEST - 1)
        found: list[Block] = []
        for child in node:
            if start := child.get(f"{TEXT}start-value"):
                counting.start_at(depth, whole(start, 1))
            found += self.blocks_in(child, _Item(style, counting, depth, local_name(child) == "list-item"))
        return found

    def _paragraph(self, node: Node, item: _Item) -> list[Block]:
        """With the content of the frames that hang on it."""
        self.count += 1
        check_length(lines=self.count // PARAGRAPHS_OF_A_LINE)
        own = attributes(node)
        name = own.get("style-name", "")
        level = min(whole(own.get("outline-level"), 1), DEEPEST) if local_name(node) == "h" else 0
        if level and item.depth < 0 and own.get("is-list-header") != "true":
            item = _Item(self.styles.lists.get(None, _NO_LIST), self.headings, level - 1, is_to_be_numbered=True)
            if "start-value" in own:
                item.counting.start_at(item.depth, whole(own["start-value"], 1))
        paragraph = self.styles.paragraph(name, item.style.indents.get(item.depth, {}))
        paragraph.outline_level = level
        if item.is_to_be_numbered:
            paragraph.numbering, item.is_to_be_numbered = item.counting.following(item.style.levels, item.depth), False
        look = self.styles.named("paragraph", name)
        found: list[Block] = [paragraph]
        paragraph.runs += [Run(blocks.RENDERED_BREAK)] * (look.get("break-before") == "page")
        self._add_content(paragraph, node, look, found)
        paragraph.runs += [Run(blocks.RENDERED_BREAK)] * (look.get("break-after") == "page")
        return found

    def _add_content(self, paragraph: Paragraph, node: Node, look: dict[str, str], frames: list[Block]) -> None:
        _add_text(paragraph, _WHITE.sub(" ", node.text or ""), look)
        for child in node:
            self._add_part(paragraph, child, look, frames)
            _add_text(paragraph, _WHITE.sub(" ", child.tail or ""), look)

    def _add_part(self, paragraph: Paragraph, node: Node, look: dict[str, str], frames: list[Block]) -> None:
        name = local_name(node)
        if name in _SIGNS:
            _add_text(paragraph, _SIGNS[name], look)
        elif name == "s":
            _add_text(paragraph, " " * min(whole(node.get(f"{TEXT}c"), 1), _WIDEST_GAP), look)
        elif name == "annotation":
            paragraph.pass_over(blocks.COMMENT, _words_in(node))
        elif name == "hidden-text":
            paragraph.pass_over(blocks.HIDDEN, node.get(f"{TEXT}string-value") or node.text or "")
        elif name == "change":
            if (region := self.deletions.pop(node.get(f"{TEXT}change-id"), None)) is not None:
                paragraph.pass_over(blocks.DELETED, _words_in(region))
        elif name == "note":
            if footnote := as_furniture(self.blocks_in(node), Furniture.FOOTNOTE):
                footnote[0].runs.insert(0, Run(f"{node.findtext(f'{TEXT}note-citation', '')} "))
                paragraph.footnotes += footnote
        elif str(node.tag).startswith(_DRAWING):
            inner = self.blocks_in(node)
            frames += inner
            if not inner and name in ("image", "object"):
                paragraph.pass_over(blocks.OBJECT)
        elif name != "number":
            own = self.styles.named("text", node.get(f"{TEXT}style-name", ""))
            self._add_content(paragraph, node, inheriting(look, own), frames)

    def _table(self, node: Node) -> Table:
        table = Table([], [])
        for part in node.xpath("* | *[not(self::t:table-row)]/*", namespaces={"t": TABLE[1:-1]}):
            own = attributes(part)
            if part.tag == f"{TABLE}table-column" and len(table.widths) < MOST_COLUMNS:
                width = points(self.styles.named("table-column", own.get("style-name", "")).get("column-width", ""))
                table.widths += [width] * min(whole(own.get("number-columns-repeated"), 1), MOST_COLUMNS)
            elif part.tag == f"{TABLE}table-row":
                table.rows.append(self._row(part))
            elif part.tag == f"{TEXT}soft-page-break":
                table.rows.append([Cell([Paragraph([Run(blocks.RENDERED_BREAK)])], 0)])
        return table if all(table.widths) else Table([], table.rows)

    def _row(self, node: Node) -> list[Cell]:
        cells, column = [], 0
        for part in node:
            own = attributes(part)
            width, height = (
                min(whole(own.get(f"number-{way}-spanned"), 1), MOST_COLUMNS) for way in ("columns", "rows")
            )
            content = self.blocks_in(part)
            if part.tag == f"{TABLE}table-cell" or text_of(content).strip():
                cells.append(Cell(content, column, max(width, 1), max(height, 1)))
            column += whole(own.get("number-columns-repeated"), 1)
        return cells


def _add_text(paragraph: Paragraph, text: str, look: dict[str, str]) -> None:
    if look.get("display") == "none":
        paragraph.pass_over(blocks.HIDDEN, text)
    elif text:
        if look.get("text-line-through-style", "none") != "none":
            paragraph.pass_over(blocks.STRUCK, text)
        weight = look.get("font-weight", "")
        is_italic = look.get("font-style") in ("italic", "oblique")
        paragraph.runs.append(
            Run(text, weight == "bold" or whole(weight) >= 600, is_italic, points(look.get("font-size", "")))
        )
