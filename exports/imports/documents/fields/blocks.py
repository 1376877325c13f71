"""A paragraph or a cell of an entry as running text, which knows where its words stand in the document."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field

from exports.imports.documents.fields.columns import Head
from exports.imports.documents.fields.labels import Label, label_of
from exports.imports.documents.fields.parts import Part
from exports.imports.documents.fields.wrapping import joint
from exports.imports.documents.outline import Span

BULLET = re.compile(r"[-–•*·] ")


@dataclass(eq=False)
class Block:
    parts: list[Part]
    is_aside: bool = False
    """It stands in a column beside the entry's first."""
    is_listed: bool = False
    """It is a whole row of a list within the entry."""
    text: str = ""
    starts: list[int] = field(default_factory=list)
    """Where each part begins in the text."""
    label: Label | None = None

    @property
    def head(self) -> Head | None:
        return self.parts[0].head

    def close(self) -> None:
        texts, length = [], 0
        for part, following in zip(self.parts, [*self.parts[1:], None], strict=True):
            dropped, between = 0, ""
            if following and following.line is part.line:
                between = "\t" if part is self.parts[0] else " "
            elif following:
                ends_line = part.span.end == len(part.line.text)
                dropped, between = joint(part.text, following.text, part.line.is_hyphenated if ends_line else None)
            self.starts.append(length)
            texts.append(part.text[: len(part.text) - dropped] + between)
            length += len(texts[-1])
        self.text = "".join(texts)
        self.label = label_of(self.text)

    def spans(self, start: int, end: int) -> list[Span]:
        """Where a stretch of the text stands in the document."""
        if not start and end == len(self.text):
            return [part.span for part in self.parts]
        spans = []
        for place in range(bisect_right(self.starts, start) - 1, bisect_right(self.starts, end - 1)):
            part, offset = self.parts[place], self.starts[place]
            is_passed = place + 1 < len(self.parts) and end >= self.starts[place + 1]
            first = max(start - offset, 0)
            words = part.text[first : None if is_passed else end - offset]
            if bare := words.strip():
                first += part.span.start + len(words) - len(words.lstrip())
                spans.append(Span(part.span.line, first, first + len(bare)))
        return spans

    def stretch_of(self, span: Span) -> tuple[int, int] | None:
        """Where some words of the document stand in the text."""
        stretches = [
            (offset + max(span.start - own.start, 0), min(offset + min(span.end, own.end) - own.start, len(self.text)))
            for (own, *_rest), offset in zip(self.parts, self.starts, strict=True)
            if own.line == span.line and own.start < span.end and span.start < own.end
        ]
        return (stretches[0][0], stretches[-1][1]) if stretches else None
