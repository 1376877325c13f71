"""Lines and prose as mixed content, with the marks that an import remembered."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from lxml.etree import SubElement

from core.elements.declaration import INTERNAL, ORIGIN, Statement
from core.text.prose import Block, Paragraph, TextRun, prose_blocks, prose_text
from exports.formats.common.paragraphs import is_plain
from exports.formats.ead.values import HREF
from exports.formats.xml import Node, add, as_uri

_RENDER = {(True, False): "italic", (False, True): "bold", (True, True): "bolditalic"}
_ANYWHERE = frozenset({"ref", "extref", "archref", "bibref", "title"})
_BARE = frozenset({"addressline", "runner"})
_TAKING_NAMES = frozenset({"p", "item", "entry", "event", "unittitle", "ref", "extref"})


def element(parent: Node, tag: str, statement: Statement, attributes: dict[str, str] | None = None) -> Node:
    node = SubElement(parent, tag, attributes)
    if INTERNAL in statement:
        node.set("audience", "internal")
    return node


def along(parent: Node, path: str) -> Node:
    for tag in filter(None, path.split("/")):
        parent = SubElement(parent, tag, {"cols": "1"} if tag == "tgroup" else None)
    return parent


def origin_of(statement: Statement) -> dict[str, Any]:
    """Nothing in a delivery, since the gate takes it away."""
    return statement.get(ORIGIN) or {}


def put_line(node: Node, text: str, statement: Statement) -> Node:
    if ORIGIN in statement and "marks" in statement[ORIGIN]:
        writer = _Inline(statement, text)
        writer.write(node, [TextRun(text)])
        writer.finish(node)
    else:
        node.text = text
    return node


def put_prose(parent: Node, statement: Statement) -> None:
    html = statement["text"]
    if is_plain(html) and ORIGIN not in statement:
        add(parent, "p", prose_text(html))
        return
    writer = _Inline(statement, prose_text(html))
    writer.write_blocks(parent, prose_blocks(html))
    if writer.pointers:
        writer.finish(parent[-1] if parent[-1].tag == "p" else SubElement(parent, "p"))


def put_prose_as_lines(node: Node, statement: Statement) -> None:
    """For elements that take no paragraphs."""
    writer = _Inline(statement, prose_text(statement["text"]))
    for number, runs in enumerate(_lines(prose_blocks(statement["text"]))):
        writer.write(node, [TextRun("\n"), *runs] if number else runs)
    writer.finish(node)


def _lines(blocks: Sequence[Block]) -> Iterator[Sequence[TextRun]]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block.runs
        else:
            for item in block.items:
                yield from _lines(item)


class _Inline:
    """Writes one statement. A mark whose text has been edited since is left out."""

    def __init__(self, statement: Statement, text: str) -> None:
        marks, letters = origin_of(statement).get("marks", ()), "".join(text.split())
        self.marks = deque(mark for mark in marks if mark[1] and letters.startswith(mark[1], mark[0]))
        self.pointers = [mark for mark in marks if not mark[1]]
        self.count = 0
        self.open: tuple[Any, Node, Node] | None = None

    def write_blocks(self, parent: Node, blocks: Sequence[Block]) -> None:
        for block in blocks:
            if isinstance(block, Paragraph):
                self.write(parent if parent.tag == "item" else SubElement(parent, "p"), block.runs)
            else:
                listed = SubElement(parent, "list", type="ordered" if block.ordered else "marked")
                for item in block.items:
                    self.write_blocks(SubElement(listed, "item"), item)

    def write(self, parent: Node, runs: Sequence[TextRun]) -> None:
        holder, href = parent, ""
        for run in runs:
            if run.href != href:
                href = run.href
                link = (
                    SubElement(parent, "extptr" if parent.tag in _BARE else "extref", {HREF: as_uri(href)})
                    if href
                    else None
                )
                holder = parent if link is None or parent.tag in _BARE else link
            for text, mark in self._cut(run.text) if self.marks else [(run.text, None)]:
                _append(self._marked(holder, mark) if mark else holder, text, run)

    def finish(self, node: Node) -> None:
        for mark in self.pointers:
            self._marked(node, mark)

    def _cut(self, text: str) -> Iterator[tuple[str, Any]]:
        places = [place for place, character in enumerate(text) if not character.isspace()]
        first, done = self.count, 0
        self.count += len(places)
        while self.marks and (mark := self.marks[0])[0] < self.count:
            end = mark[0] + len(mark[1])
            start = places[mark[0] - first] if mark[0] >= first else 0
            stop = places[end - first - 1] + 1 if end <= self.count else len(text)
            yield text[done:start], None
            yield text[start:stop], mark
            done = stop
            if end > self.count:
                break
            self.marks.popleft()
        yield text[done:], None

    def _marked(self, holder: Node, mark: Any) -> Node:
        if self.open and self.open[0] is mark and self.open[1] is holder:
            return self.open[2]
        path, attributes = mark[2], dict(mark[3])
        if holder.tag in _BARE or path == holder.tag:
            if "href" in attributes and not (self.open and self.open[0] is mark):
                SubElement(holder, "extptr", {HREF: as_uri(attributes["href"])})
            self.open = mark, holder, holder
            return holder
        if holder.tag not in _TAKING_NAMES and path.partition("/")[0] not in _ANYWHERE:
            path = f"ref/{path}"
        if "href" in attributes:
            attributes[HREF] = as_uri(attributes.pop("href"))
        node = along(holder, path)
        node.attrib.update(attributes)
        self.open = mark, holder, node
        return node


def _append(node: Node, text: str, style: TextRun) -> None:
    if text and (render := _RENDER.get((style.emphasis, style.strong))):
        node = SubElement(node, "emph", render=render)
    for number, line in enumerate(text.split("\n")):
        if number:
            SubElement(node, "lb")
        if (last := next(node.iterchildren(reversed=True), None)) is not None:
            last.tail = (last.tail or "") + line
        elif line:
            node.text = (node.text or "") + line
