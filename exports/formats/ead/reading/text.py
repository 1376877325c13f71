"""Reads the words of an element as a line or as prose, with what is internal set apart."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

from core.text.folding import clean_characters, clean_line
from core.text.prose import Block, Bullets, Paragraph, TextRun, prose_from_blocks, prose_from_text, prose_text
from exports.formats.ead.mapping import TERMS, WITH_ROLE
from exports.formats.ead.reading.nodes import COMPONENTS, has_words, target_of
from exports.formats.ead.values import Mark, normal_of, token
from exports.formats.xml import Node, attribute, is_internal, link_attribute, local_name

FLATTENED = frozenset({"table", "chronlist", "blockquote", "address"})
"""Layout that prose has no form for."""

_WRITTEN_BREAK = re.compile(r"\(br\)|<lb ?/>")
_LISTS = frozenset({"list", "chronlist", "tbody", "thead", "index"})
_ITEMS = frozenset({"item", "defitem", "chronitem", "row", "listhead", "indexentry"})
_SEPARATORS = {
    **dict.fromkeys(("entry", "head01", "head02", "head03"), " | "),
    **dict.fromkeys(("event", "todate"), " – "),
    **dict.fromkeys(("part", "unittype"), " "),
}
_BLOCKS = frozenset(
    {"p", "head", "blockquote", "address", "addressline", "note", "table", "daodesc", "descriptivenote", "relation"}
    | {"dao", "daogrp", "change", "footnote", "dsc", "descgrp"}
)
_IN_A_CELL = frozenset({"label", "defitem", "chronitem"})
_STYLES = frozenset({"emph", "lb", "part"})
_INDEXING = frozenset({"controlaccess", "indexentry", "origination", "physdesc"})
_MARKED = {
    **{tag: tag for tag in (*TERMS, "date", "num", "unitdate", "bibref")},
    **{tag: f"archref/{tag}" for tag in ("unitid", "container")},
    "physfacet": "archref/physdesc/physfacet",
    "language": "archref/langmaterial/language",
}
_POINTERS = frozenset({"ref", "ptr", "extref", "extptr", "archref"})
_IN_A_SENTENCE = _POINTERS | {*_MARKED, "emph", "abbr", "expan", "quote", "foreign"}
_SENTENCE_GOES_ON = re.compile(r"\s*[a-zäöü.,;:)]")
_LEFT_OUT = "[…]"


class Text(NamedTuple):
    text: str
    is_internal: bool
    marks: Collection[Mark] = ()

    @property
    def origin(self) -> dict[str, Any]:
        """The marks as a statement stores them."""
        return {"marks": [list(mark) for mark in self.marks]} if self.marks else {}


def line_of(text: str | None) -> str:
    if not text:
        return ""
    return clean_line(_WRITTEN_BREAK.sub(" ", text) if "(br" in text or "<lb" in text else text)


def lines_of(node: Node, internal: bool, without: Collection[Node] = ()) -> list[Text]:
    """The public words of an element and its internal ones, each if there are any."""
    if not len(node):
        if text := line_of(node.text):
            return [Text(text, internal)]
        if not link_attribute(node, "href"):
            return []
    return _collected(node, internal, without, is_prose=False)


def plain_text(node: Node | None) -> str:
    """Its public words alone."""
    if node is None or is_internal(node):
        return ""
    return next((line.text for line in lines_of(node, False) if not line.is_internal), "")


def prose_of(node: Node, internal: bool, without: Collection[Node] = ()) -> list[Text]:
    if (html := _plain_paragraphs(node, without)) is not None:
        return [Text(html, internal)] if html else []
    return _collected(node, internal, without, is_prose=True)


def _plain_paragraphs(node: Node, without: Collection[Node]) -> str | None:
    """Most notes are nothing but paragraphs without markup."""
    if (text := node.text) and not text.isspace():
        return None
    html, without = "", set(without)
    for inner in node:
        if (tail := inner.tail) and not tail.isspace():
            return None
        if inner not in without:
            if local_name(inner) != "p" or len(inner) or is_internal(inner):
                return None
            if "(br" in (text := inner.text or "") or "<lb" in text:
                return None
            html += prose_from_text(" ".join(text.split()))
    return html if html or not link_attribute(node, "href") else None


def _collected(node: Node, internal: bool, without: Collection[Node], *, is_prose: bool) -> list[Text]:
    skipped = set(without)
    first = _Collector(internal, is_prose, skipped)
    texts = [first.read(node, internal)]
    if first.passed_over:
        texts.append(_Collector(True, is_prose, skipped).read(node, internal))
    return [text for text in texts if text.text]


class _Collector:
    """Gathers either the public or the internal words below an element."""

    def __init__(self, wants_internal: bool, is_prose: bool, without: Collection[Node]) -> None:
        self.wants_internal, self.is_prose, self.without = wants_internal, is_prose, without
        self.passed_over = False
        self.blocks: list[Block] = []
        self.items: list[list[Block]] | None = None
        self.runs: list[TextRun] = []
        self.letters: list[str] = []
        self.count = 0
        self.marks: list[Mark] = []
        self.links: set[str] = set()
        self.separator = ""
        self.ends_word = False
        """Markup that is not remembered stood here, so the next letter starts another word."""

    def read(self, node: Node, internal: bool) -> Text:
        self._element(node, "list" if local_name(node) in ("list", "chronlist") else "", TextRun(""), internal)
        self._end_paragraph()
        text = prose_from_blocks(self.blocks)
        if not text and self.marks:
            targets = (mark.attributes.get("href", mark.attributes.get("normal", "")) for mark in self.marks)
            text = prose_from_text(" ".join(targets))
        return Text(text if self.is_prose else clean_line(prose_text(text)), self.wants_internal, self.marks)

    def _element(self, node: Node, tag: str, style: TextRun, internal: bool) -> None:
        start, pieces, marks = self.count, len(self.letters), len(self.marks)
        is_wanted = internal == self.wants_internal
        href = target_of(node) if is_wanted and node.keys() else ""
        style = _styled(style, node, tag, href if self.is_prose and _prose_can_link(href) else "")
        if _is_footnote(node, tag):
            self._footnote(node, style, internal)
            return
        outer = self._open(node, tag)
        self.ends_word |= self._parts_words(node, tag) and bool(self.runs) and self.runs[-1].text[-1:].isalnum()
        self._add(node.text, style, internal)
        for inner in node:
            inner_tag, hidden = local_name(inner), internal or is_internal(inner)
            if inner_tag in COMPONENTS or inner in self.without or (hidden and not self.wants_internal):
                self.passed_over |= hidden and inner not in self.without
                if hidden and inner not in self.without and self._leaves_a_gap(inner, inner_tag):
                    self._add(_LEFT_OUT, style, internal)
                else:
                    self.runs.append(TextRun(" "))
            else:
                self._part_from_previous(inner, inner_tag, tag)
                self._element(inner, inner_tag, style, hidden)
            self._add(inner.tail, style, internal)
        if href and style.href == href and self.count == start:
            self._add(f" {link_attribute(node, 'title', 'linktitle') or href} ", style, internal)
        self._close(tag, outer)
        self.ends_word |= self._parts_words(node, tag)
        if is_wanted and (href or tag in _MARKED):
            self._mark(node, tag, href, "".join(self.letters[pieces:]), marks)

    def _leaves_a_gap(self, node: Node, tag: str) -> bool:
        """Whether a public sentence would be broken without this internal part of it: “Siehe .”"""
        if self.wants_internal or tag not in (_IN_A_SENTENCE if self.is_prose else _POINTERS):
            return False
        before = next((text for run in reversed(self.runs) if (text := run.text.strip())), "")
        if before.endswith(_LEFT_OUT):
            return False
        return bool(before and not before.endswith((".", "!", "?"))) or bool(_SENTENCE_GOES_ON.match(node.tail or ""))

    def _footnote(self, node: Node, style: TextRun, internal: bool) -> None:
        """It stays in its sentence, in brackets."""
        self._add(" [", style, internal)
        for paragraph in node:
            self._element(paragraph, "", style, internal)
        self.ends_word, self.runs[-1:] = False, [replace(run, text=run.text.rstrip()) for run in self.runs[-1:]]
        self._add("]", style, internal)

    def _parts_words(self, node: Node, tag: str) -> bool:
        if tag in ("emph", "foreign"):
            return False
        return tag not in _MARKED or tag == "unitdate" or any(local_name(inner) not in _STYLES for inner in node)

    def _part_from_previous(self, node: Node, tag: str, above: str) -> None:
        previous = node.getprevious()
        if tag == "lb":
            self.runs.append(TextRun("\n"))
        elif previous is not None and (tag in _SEPARATORS or above in _IN_A_CELL):
            self.separator = _SEPARATORS.get(tag, " – ")
        elif previous is not None and tag != "emph" and not previous.tail and local_name(previous) != "emph":
            self.separator = self.separator or " "

    def _open(self, node: Node, tag: str) -> Any:
        outer = self.blocks, self.items
        if tag in _LISTS:
            self._end_paragraph()
            self.items = []
            self.blocks.append(Bullets(self.items, attribute(node, "type", "listtype") == "ordered"))
        elif tag in _ITEMS and self.items is not None:
            self._end_paragraph()
            self.items.append([])
            self.blocks, self.items = self.items[-1], None
        elif tag in _BLOCKS or (tag == "bibref" and not _has_text_around(node)):
            self._end_paragraph()
        return outer

    def _close(self, tag: str, outer: Any) -> None:
        if tag == "head" and self.items == [] and self.runs:  # the head of a list stands before it
            self.blocks.insert(-1, Paragraph(self.runs))
            self.runs = []
        elif tag in _LISTS or tag in _BLOCKS or self.blocks is not outer[0]:
            self._end_paragraph()
        self.blocks, self.items = outer

    def _add(self, text: str | None, style: TextRun, internal: bool) -> None:
        if not text:
            return
        if internal != self.wants_internal or text.isspace():
            self.runs.append(TextRun(" "))
            return
        text = _WRITTEN_BREAK.sub("\n", clean_characters(text).replace("\n", " ").replace("\r", " "))
        if self.separator and any(run.text.strip() for run in reversed(self.runs)):
            self.letters.append(self.separator.strip())
            self.count += len(self.letters[-1])
            self.runs.append(TextRun(self.separator))
        elif self.ends_word and text[:1].isalnum():
            self.runs.append(TextRun(" "))
        self.separator, self.ends_word = "", False
        self.runs.append(TextRun(text, style.emphasis, style.strong, style.href))
        self.letters.append(letters := "".join(text.split()))
        self.count += len(letters)
        self.links.add(style.href)

    def _end_paragraph(self) -> None:
        if self.runs:
            self.blocks.append(Paragraph(self.runs))
        self.runs, self.separator = [], ""

    def _mark(self, node: Node, tag: str, href: str, letters: str, first_inner: int) -> None:
        """Marks do not nest. A date or a numbered name wins over those within it; one without text is a pointer."""
        place, attributes = self.count - len(letters), _kept_attributes(node, tag)
        is_weighty = tag == "unitdate" or "authfilenumber" in attributes
        inner = self.marks[first_inner:]
        if is_weighty:
            self.marks[first_inner:] = [mark._replace(place=place, letters="") for mark in inner if mark.attributes]
        elif any(mark.letters for mark in inner):
            letters = ""
        if href and href not in self.links:
            self.marks.append(Mark(place, letters, "ref" if href.startswith("#") else "extref", {"href": href}))
        elif tag in _MARKED and (letters or (is_weighty and attributes)):
            parent = node.getparent()
            is_indexed = tag in TERMS and tag != "title" and parent is not None and local_name(parent) in _INDEXING
            path = f"archref/physdesc/{tag}" if is_indexed else _MARKED[tag]
            self.marks.append(Mark(place, letters, path, attributes))


def _is_footnote(node: Node, tag: str) -> bool:
    """A note of one paragraph within another."""
    if tag not in ("note", "footnote") or len(node) != 1 or (parent := node.getparent()) is None:
        return False
    paragraph = node[0]
    if has_words(node.text) or has_words(paragraph.tail) or is_internal(paragraph):
        return False
    return local_name(paragraph) == local_name(parent) == "p" and has_words(parent.text) and has_words(paragraph.text)


def _has_text_around(node: Node) -> bool:
    parent = node.getparent()
    return parent is None or local_name(parent) in ("p", "item", "entry", "event") or bool((node.tail or "").strip())


def _styled(style: TextRun, node: Node, tag: str, href: str) -> TextRun:
    if tag == "head":
        return replace(style, strong=True)
    if tag == "emph" or (tag == "title" and node.get("render")):
        render = node.get("render", "")
        is_bold = "bold" in render
        is_slanted = "italic" in render or not (is_bold or render in ("super", "sub", "nonproport"))
        style = replace(style, emphasis=style.emphasis or is_slanted, strong=style.strong or is_bold)
    return replace(style, href=href) if href else style


def _prose_can_link(href: str) -> bool:
    return bool(href) and "<a " in prose_from_blocks([Paragraph([TextRun("x", href=href)])])


def _kept_attributes(node: Node, tag: str) -> dict[str, str]:
    kept = {}
    if tag in TERMS:
        kept["source"] = token(attribute(node, "source"))
        kept["authfilenumber"] = attribute(node, "authfilenumber", "identifier")
        kept["normal"] = attribute(node, "normal")
        kept["role"] = attribute(node, "role", "relator") if tag in WITH_ROLE else ""
    elif tag in ("date", "unitdate"):
        kept["normal"] = normal_of(attribute(node, "normal"))
        kept |= {name: token(attribute(node, name)) for name in ("era", "calendar")}
    elif tag == "language":
        kept["langcode"] = token(attribute(node, "langcode"))
    elif tag in ("unitid", "container", "physfacet"):
        kept["label"] = attribute(node, "type", "localtype", "label")
    return {name: value for name, value in kept.items() if value}
