"""Writes lines and prose as mixed content, with the marks that an import remembered."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from core.elements.declaration import INTERNAL, ORIGIN, Statement
from core.text.prose import Block, Paragraph, TextRun, prose_blocks, prose_text
from exports.formats.common.paragraphs import is_plain
from exports.formats.ead.values import HREF, Mark
from exports.formats.xml import Node, add, add_text
from exports.formats.xml.schemas import as_uri

_RENDER = {(True, False): "italic", (False, True): "bold", (True, True): "bolditalic"}
_ANYWHERE = frozenset({"ref", "extref", "archref", "bibref", "title"})
_BARE = frozenset({"addressline", "runner"})
_TAKING_NAMES = frozenset({"p", "item", "entry", "event", "unittitle", "ref", "extref"})


def element(parent: Node, tag: str, statement: Statement, attributes: dict[str, str] | None = None) -> Node:
    node = add(parent, tag, None, attributes)
    if INTERNAL in statement:
        node.set("audience", "internal")
    return node


def along(parent: Node, path: str) -> Node:
    for tag in filter(None, path.split("/")):
        parent = add(parent, tag, None, {"cols": "1"} if tag == "tgroup" else None)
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
        writer.finish(parent[-1] if parent[-1].tag == "p" else add(parent, "p"))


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


class _OpenMark(NamedTuple):
    mark: Mark
    holder: Node
    node: Node


class _Inline:
    """Writes one statement. A mark whose text has been edited since is left out."""

    def __init__(self, statement: Statement, text: str) -> None:
        marks, letters = [Mark(*mark) for mark in origin_of(statement).get("marks", ())], "".join(text.split())
        self.marks = deque(mark for mark in marks if mark.letters and letters.startswith(mark.letters, mark.place))
        self.pointers = [mark for mark in marks if not mark.letters]
        self.count = 0
        self.open: _OpenMark | None = None

    def write_blocks(self, parent: Node, blocks: Sequence[Block]) -> None:
        for block in blocks:
            if isinstance(block, Paragraph):
                self.write(parent if parent.tag == "item" else add(parent, "p"), block.runs)
            else:
                listed = add(parent, "list", None, {"type": "ordered" if block.ordered else "marked"})
                for item in block.items:
                    self.write_blocks(add(listed, "item"), item)

    def write(self, parent: Node, runs: Sequence[TextRun]) -> None:
        holder, href = parent, ""
        for run in runs:
            if run.href != href:
                holder, href = parent, run.href
                if href and parent.tag in _BARE:
                    add(parent, "extptr", None, {HREF: as_uri(href)})
                elif href:
                    holder = add(parent, "extref", None, {HREF: as_uri(href)})
            for text, mark in self._cut(run.text) if self.marks else [(run.text, None)]:
                _append(self._marked(holder, mark) if mark else holder, text, run)

    def finish(self, node: Node) -> None:
        for mark in self.pointers:
            self._marked(node, mark)

    def _cut(self, text: str) -> Iterator[tuple[str, Mark | None]]:
        places = [place for place, character in enumerate(text) if not character.isspace()]
        first, done = self.count, 0
        self.count += len(places)
        while self.marks and self.marks[0].place < self.count:
            mark = self.marks[0]
            end = mark.place + len(mark.letters)
            start = places[mark.place - first] if mark.place >= first else 0
            stop = places[end - first - 1] + 1 if end <= self.count else len(text)
            yield text[done:start], None
            yield text[start:stop], mark
            done = stop
            if end > self.count:
                break
            self.marks.popleft()
        yield text[done:], None

    def _marked(self, holder: Node, mark: Mark) -> Node:
        if self.open and self.open.mark is mark and self.open.holder is holder:
            return self.open.node
        path, attributes = mark.path, dict(mark.attributes)
        if holder.tag in _BARE or path == holder.tag:
            if "href" in attributes and not (self.open and self.open.mark is mark):
                add(holder, "extptr", None, {HREF: as_uri(attributes["href"])})
            self.open = _OpenMark(mark, holder, holder)
            return holder
        if holder.tag not in _TAKING_NAMES and path.partition("/")[0] not in _ANYWHERE:
            path = f"ref/{path}"
        if "href" in attributes:
            attributes[HREF] = as_uri(attributes.pop("href"))
        node = along(holder, path)
        node.attrib.update(attributes)
        self.open = _OpenMark(mark, holder, node)
        return node


def _append(node: Node, text: str, style: TextRun) -> None:
    if text and (render := _RENDER.get((style.emphasis, style.strong))):
        node = add(node, "emph", None, {"render": render})
    for number, line in enumerate(text.split("\n")):
        if number:
            add(node, "lb")
        if line:
            add_text(node, line)
