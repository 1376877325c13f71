"""DOCX. It is read as it would be printed with all tracked changes accepted."""

import posixpath
from collections.abc import Iterator
from itertools import count

from exports.formats.documents.limits import MOST_COLUMNS, PARAGRAPHS_OF_A_LINE, check_length, damaged
from exports.formats.documents.lines import Furniture
from exports.formats.documents.pieces import Run
from exports.formats.documents.word_processing import blocks
from exports.formats.documents.word_processing.blocks import Block, Body, Cell, Paragraph, Table, as_furniture, text_of
from exports.formats.documents.word_processing.docx_styles import (
    Properties,
    Styles,
    length,
    properties_of,
    value,
)
from exports.formats.documents.word_processing.package import Package, local_name, whole
from exports.formats.xml import Node

_SIGNS = {
    "tab": blocks.TAB,
    "ptab": blocks.TAB,
    "cr": blocks.LINE_BREAK,
    "br": blocks.LINE_BREAK,
    "lastRenderedPageBreak": blocks.RENDERED_BREAK,
    "noBreakHyphen": "-",
}
_MADE_BY_FIELD = {"TOC": Furniture.CONTENTS, "INDEX": Furniture.INDEX}
_USUAL_WIDTH = 453


def read_docx(package: Package) -> Body:
    part = next(iter(_related(package, "").get("officeDocument", [])), "word/document.xml")
    if (root := package.root(part)) is None or (body := root.find("{*}body")) is None:
        raise damaged()
    parts = {
        kind: [root for name in dict.fromkeys(names) if (root := package.root(name)) is not None]
        for kind, names in _related(package, part).items()
        if kind in ("styles", "numbering", "header", "footer", "footnotes", "endnotes", "comments")
    }
    reader = _Reader(parts)
    around = [block for root in parts.get("header", []) + parts.get("footer", []) for block in reader.blocks_in(root)]
    heads = {paragraph.text: paragraph for paragraph in as_furniture(around, Furniture.RUNNING_HEAD)}
    content = reader.blocks_in(body)
    reader.end_section(body.find("{*}sectPr"), None)
    knows_pages = body.find(".//{*}lastRenderedPageBreak") is not None
    return Body([*heads.values(), *content], _width(body), knows_pages)


def _related(package: Package, part: str) -> dict[str, list[str]]:
    folder, name = posixpath.split(part)
    root = package.root(posixpath.join(folder, "_rels", f"{name}.rels"))
    targets: dict[str, list[str]] = {}
    for link in () if root is None else root:
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        targets.setdefault(link.get("Type", "").rpartition("/")[2], []).append(target)
    return targets


def _width(body: Node) -> float:
    margins = body.find("{*}sectPr/{*}pgMar")
    paper = length(value(body.find("{*}sectPr/{*}pgSz"), "w"))
    return max(paper - length(value(margins, "left")) - length(value(margins, "right")), 0) or _USUAL_WIDTH


def _inside(node: Node, *names: str) -> Iterator[Node]:
    """Through whatever wraps them. Of two ways to say the same, the file gives the better one first."""
    for child in node[:1] if local_name(node) == "AlternateContent" else node:
        if (name := local_name(child)) in names:
            yield child
        elif not name.endswith("Pr"):
            yield from _inside(child, *names)


class _Reader:
    def __init__(self, parts: dict[str, list[Node]]) -> None:
        self.styles = Styles(*(next(iter(parts.get(kind, [])), None) for kind in ("styles", "numbering")))
        self.notes = {
            (f"{local_name(note)}Reference", value(note, "id")): note
            for kind in ("footnotes", "endnotes", "comments")
            for root in parts.get(kind, [])
            for note in root
        }
        self.note_numbers = {"footnoteReference": count(1), "endnoteReference": count(1)}
        self.paragraphs: list[Paragraph] = []
        self.open_fields: list[tuple[int, list[str]]] = []
        """The paragraph in which each began, and its instruction."""
        self.end_of_section: Paragraph | None = None

    def blocks_in(self, node: Node) -> list[Block]:
        found: list[Block] = []
        joined: Paragraph | None = None
        for child in _inside(node, "p", "tbl", "altChunk"):
            if local_name(child) == "tbl":
                found.append(self._table(child))
                joined = None
                continue
            mark = child.find("{*}pPr/{*}rPr")
            is_mark_gone = mark is not None and any(local_name(part) in ("del", "moveFrom") for part in mark)
            paragraph, boxes = self._paragraph(child, is_counted=not is_mark_gone)
            if joined:
                joined.runs += paragraph.runs
                paragraph.runs, joined.runs = joined.runs, []
            joined = paragraph if is_mark_gone else None
            found += [paragraph, *boxes]
        return found

    def end_section(self, section: Node | None, last: Paragraph | None) -> None:
        """A section says at its end how it began."""
        kind = "" if section is None else value(section.find("{*}type"))
        if self.end_of_section and kind not in ("continuous", "nextColumn"):
            self.end_of_section.runs.append(Run(blocks.RENDERED_BREAK))
        self.end_of_section = last

    def _paragraph(self, node: Node, *, is_counted: bool) -> tuple[Paragraph, list[Block]]:
        """With the content of the text boxes that hang on it."""
        paragraph, inherited = self.styles.paragraph(node.find("{*}pPr"), is_counted=is_counted)
        self.paragraphs.append(paragraph)
        check_length(lines=len(self.paragraphs) // PARAGRAPHS_OF_A_LINE)
        if inherited.get("pageBreakBefore"):
            paragraph.runs.append(Run(blocks.RENDERED_BREAK))
        if local_name(node) == "altChunk":
            paragraph.pass_over(blocks.OBJECT)
        boxes: list[Block] = []
        for child in _inside(node, "r", "del", "moveFrom"):
            if local_name(child) == "r":
                boxes += self._add_run(paragraph, child, inherited)
            else:
                paragraph.pass_over(
                    blocks.DELETED, "".join(part.text or "" for part in child.iter("{*}delText", "{*}t")) + " "
                )
        if (section := node.find("{*}pPr/{*}sectPr")) is not None:
            self.end_section(section, paragraph)
        return paragraph, boxes

    def _add_run(self, paragraph: Paragraph, node: Node, inherited: Properties) -> list[Block]:
        own = properties_of(node.find("{*}rPr"))
        look = inherited | self.styles.named(own.get("rStyle", "")) | own
        boxes: list[Block] = []
        for part in node:
            name = local_name(part)
            if name == "t" or name in _SIGNS or name == "sym":
                _add_text(paragraph, _text_of(part), look)
            elif name in ("fldChar", "instrText"):
                self._follow_field(part)
            elif (note := self.notes.pop((name, value(part, "id")), None)) is not None:
                self._add_note(paragraph, name, self.blocks_in(note))
            elif name in ("drawing", "pict", "object", "AlternateContent", "ruby"):
                inner = [block for box in _inside(part, "txbxContent", "rubyBase") for block in self.blocks_in(box)]
                boxes += inner
                if not inner:
                    paragraph.pass_over(blocks.OBJECT)
        return boxes

    def _add_note(self, paragraph: Paragraph, kind: str, content: list[Block]) -> None:
        if kind == "commentReference":
            paragraph.pass_over(blocks.COMMENT, f"{text_of(content)} ")
        elif footnote := as_furniture(content, Furniture.FOOTNOTE):
            footnote[0].runs.insert(0, Run(f"{next(self.note_numbers[kind])} "))
            paragraph.footnotes += footnote

    def _follow_field(self, part: Node) -> None:
        kind = value(part, "fldCharType")
        if kind == "begin":
            self.open_fields.append((len(self.paragraphs) - 1, []))
        elif self.open_fields and not kind:
            self.open_fields[-1][1].append(part.text or "")
        elif self.open_fields and kind == "end":
            start, instruction = self.open_fields.pop()
            if furniture := _MADE_BY_FIELD.get("".join(instruction).strip().partition(" ")[0].upper()):
                # The end often stands at the start of the paragraph that follows.
                end = len(self.paragraphs) - (not self.paragraphs[-1].text.strip())
                for paragraph in self.paragraphs[start:end] if not self.open_fields else []:
                    paragraph.furniture = paragraph.furniture or furniture

    def _table(self, node: Node) -> Table:
        widths = [length(value(column, "w")) for column in node.iterfind("{*}tblGrid/{*}gridCol")]
        rows = []
        above: dict[int, Cell] = {}
        for row in _inside(node, "tr"):
            cells, column = [], whole(value(row.find("{*}trPr/{*}gridBefore")))
            for part in _inside(row, "tc"):
                width = min(max(whole(value(part.find("{*}tcPr/{*}gridSpan"))), 1), MOST_COLUMNS)
                cell, merge = Cell(self.blocks_in(part), column, width), part.find("{*}tcPr/{*}vMerge")
                if (
                    merge is not None
                    and value(merge) != "restart"
                    and column in above
                    and not text_of(cell.blocks).strip()
                ):
                    above[column].height += 1
                else:
                    above[column] = cell
                cells.append(cell)
                column += width
            rows.append(cells)
        return Table(widths if all(widths) else [], rows)


def _text_of(part: Node) -> str:
    name = local_name(part)
    if name == "br" and value(part, "type") == "page":
        return blocks.PAGE_BREAK
    if name == "sym":
        return "•"
    return _SIGNS.get(name) or (part.text or "").replace("\n", " ")


def _add_text(paragraph: Paragraph, text: str, look: Properties) -> None:
    if look.get("vanish") and text != blocks.RENDERED_BREAK:
        paragraph.pass_over(blocks.HIDDEN, text)
        return
    if look.get("strike") or look.get("dstrike"):
        paragraph.pass_over(blocks.STRUCK, text)
    like = Run("", look.get("b", False), look.get("i", False), whole(look.get("sz", "")) / 2)
    for index, part in enumerate(text.split(blocks.TAB)):
        paragraph.runs += [like._replace(text=sign) for sign in (blocks.TAB * bool(index), part) if sign]
